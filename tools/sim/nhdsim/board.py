# SPDX-License-Identifier: GPL-2.0-only
"""The simulated board as tests and tools use it: run things in the guest, look at the glass."""

import functools
import itertools
import os
import re
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
from PIL import Image

from . import SimulatorError, build, parts, wiring
from .boards import record
from .boards.boot import device_tree
from .boards.channel import Channel
from .boards.machine import Setup
from .boards.pi3 import Pi3
from .boards.virt import Virt
from .standins import standin_rom
from .standins.model import Levels, Model, Snapshot

# At warning level or worse. Out-of-tree code and a busy host are announced there too.
COMPLAINT = re.compile(r"^<[0-4]>\[.*?\] (?!.*(?:taints? |tainting|reboot: |hrtimer: ))(.*)",
                       re.MULTILINE)
SPLAT = re.compile("WARNING|BUG|Oops|UBSAN|panic|INFO: ")
# The emulated Pi reads zeros from SPI.
UNREAD_ROM = "the font ROM answers all 00"
# These cat and sleep start several times faster than the usual ones.
KLIBC = "/usr/lib/klibc/bin"
QUICK_TOOLS = f"PATH={KLIBC}:$PATH"
# Maps every console to framebuffer 31, counting on from the character 0.
NO_CONSOLE = "fbcon=map:O"
NO_SPIDEV = "/delete-node/ &spidev0; /delete-node/ &spidev1;"
LOAD_MATCHING = ("cd /sys/bus; modprobe -qa $(cat spi/devices/*/modalias i2c/devices/*/modalias "
                 "platform/devices/[!0-9a]*/modalias 2>/dev/null) || true")
LOAD_ALL = "cd /lib/modules/*/; modprobe -a $(ls nhd-*.ko | sed s/.ko$//)"
# For a slow computer. A guest that panics ends at once.
BOOT_SECONDS = 900


class Panel(Model):
    """A module on a board. `marks` has a snapshot for each "mark" written to /dev/simboard."""

    def __init__(self, board: "Board", wires: wiring.Wiring, now_ns: int) -> None:
        super().__init__(wires, now_ns)
        self.board = board
        self.marks: list[Snapshot] = []
        self.film: list[Snapshot] = []
        self.device = wires.device
        self.sysfs = f"/sys/bus/{wires.subsystem}/devices/{self.device}"
        self.driver = f"/sys/bus/{wires.subsystem}/drivers/nhd-" + \
            ("multifont" if self.part == parts.FONT_ROM else self.part.chip)
        self.brightness = f"/sys/class/backlight/{self.device}/brightness"

    def node(self, pattern: str) -> str:
        """The name of the panel's device that matches, such as "misc/charoled*"."""
        return Path(self.board.run(f"cd {self.sysfs} && cd {pattern} && pwd").strip()).name

    @functools.cached_property
    def card(self) -> str:
        return f"/dev/dri/{self.node('drm/card*')}"

    @functools.cached_property
    def fb(self) -> str:
        return f"/dev/{self.node('graphics/fb*')}"

    def look(self) -> Snapshot:
        self.board.catch_up()
        return self.snapshot()

    def wait_for(self, condition: Callable[[Snapshot], object], timeout: float = 30) -> Snapshot:
        """The first snapshot that meets the condition, or the last one when time is up."""
        deadline = time.monotonic() + timeout
        while not condition(seen := self.look()) and time.monotonic() < deadline:
            self.board.run(f"{KLIBC}/sleep 0.05")
        return seen

    def take_marks(self) -> list[Snapshot]:
        self.board.catch_up()
        marks, self.marks = self.marks, []
        return marks

    def fail(self, skip: int = 0, count: int = 1, percent: int = 0) -> str:
        """The /dev/simboard command that makes this panel's transfers fail."""
        return f"fail {self.wiring.controller} {self.wiring.unit} {skip} {count} {percent}"

    def add_to_film(self, time_ns: int) -> None:
        now = self.snapshot(time_ns=time_ns)
        if not self.film or not np.array_equal(now.light, self.film[-1].light):
            self.film.append(now)


class Board:
    """A booted guest.

    Each of `overlays` is a config.txt line without "dtoverlay=". With none, the board is bare and
    every driver is loaded, ready for attach(). `tree` is more device tree source, and `before` a
    script to run before the drivers load. Without `console`, fbcon stays off the panels. Each
    `film_step_ns` of activity, a glass that has changed is added to its panel's `film`.
    `foreign` modules are wired up for other drivers than ours, and then `before` must load those.

    `packages` are more of Debian's for the guest. With them, or with `writable`, a stock kernel
    keeps changes to the root in memory. A `monitor` is card0 and fb0, and has the console.

    `board` is one of boot.BOARDS. The emulated Pi 3 needs a stock kernel, and /dev/simboard takes
    only marks there. `boot` is a boot partition to use in place of `overlays`, and what the
    firmware skipped in it is in `firmware_log`. `wired` are the modules on the header, if they are
    not to be read from the tree. `modules` and `command` replace this checkout's.
    """

    def __init__(self, *overlays: str, kernel: str = "", root: str = "base",
                 console: bool = False, virtual_time: bool = False, cpus: int = 1, tree: str = "",
                 before: str = "", rom: bytes | None = None, arguments: Sequence[str] = (),
                 work: Path | None = None, film_step_ns: int = 0,
                 foreign: Sequence[wiring.Wiring] = (), packages: Sequence[str] = (),
                 writable: bool = False, monitor: bool = False, board: str = "virt",
                 boot: Path | None = None, wired: Sequence[wiring.Wiring] | None = None,
                 modules: Sequence[Path] = (), command: Path | None = None) -> None:
        is_virt, is_bare = board == "virt", not overlays and not boot
        kernel = kernel or ("debug" if is_virt else "6.12")
        if monitor and (kernel == "debug" or not is_virt):
            raise SimulatorError("a monitor needs the virt board and one of Debian's kernels")
        if rom is not None and not is_virt:
            raise SimulatorError("the emulated Pi 3 cannot read a font ROM")
        self.firmware_log: list[str] = []
        blob = device_tree(board, kernel, overlays, boot, cpus,
                           (NO_SPIDEV if is_bare and is_virt else "") + tree, self.firmware_log)
        wired = [*(wiring.in_tree(blob) if wired is None else wired), *foreign]
        self.film_step_ns = film_step_ns
        self._wired = [Panel(self, wires, 0) for wires in wired]
        self.watchers: list[Callable[[], None]] = []
        self._refusals: list[str] = []
        self._untaken: list[str] = []
        self._log_position = self._now_ns = 0
        self._file_numbers = itertools.count()

        arguments = [*arguments, *(["WRITABLE=1"] if writable or packages else [])]
        if console == monitor:
            arguments.append("fbcon=map:1" if monitor else NO_CONSOLE)
        with ExitStack() as held:
            scratch = Path(held.enter_context(tempfile.TemporaryDirectory(prefix="nhd-oled-")))
            self.work = work or scratch / "work"
            self.work.mkdir(exist_ok=True)
            root_path = build.root_and_drivers(kernel, root, packages)
            files = build.with_replacements(kernel, scratch / "files", modules, command) \
                if modules or command else build.guest_files(kernel)
            self._machine = (Virt if is_virt else Pi3)(Setup(
                kernel, blob, wired, root_path, files, self.work, scratch, cpus, virtual_time,
                monitor, arguments, self.catch_up))
            held.callback(self._machine.close)
            if is_virt:
                self.load_rom(rom)
            self._start(before, "" if foreign else LOAD_ALL if is_bare else LOAD_MATCHING)
            self._held = held.pop_all()

    def _start(self, before: str, load: str) -> None:
        is_virt = isinstance(self._machine, Virt)
        drivers = ["nhd-sim-board"] if is_virt else ["spi-bcm2835", "i2c-bcm2835"]
        if self._machine.setup.monitor:
            drivers.append("virtio-gpu")
        self.run(f"modprobe -a {' '.join(drivers)}; cd /sys/kernel/debug\n"
                 "[ ! -e kmemleak ] || echo scan=off >kmemleak", BOOT_SECONDS)
        # Stock kernels grumble about the virtual machine as they boot.
        self.take_complaints("")
        if is_virt:
            self._place_roms()
        self.run(f"{before}\n{load}", BOOT_SECONDS)

    @property
    def _virt(self) -> Virt:
        if not isinstance(self._machine, Virt):
            raise SimulatorError("the emulated Pi 3 cannot do that")
        return self._machine

    def __enter__(self) -> "Board":
        return self

    def __exit__(self, error: type[BaseException] | None, *details: object) -> None:
        """Raises if anything went wrong that nobody took note of."""
        try:
            if not error:
                self.check()
        finally:
            self.close()

    def close(self) -> None:
        self._held.close()

    @property
    def panels(self) -> list[Panel]:
        return [panel for panel in self._wired if panel.part != parts.FONT_ROM]

    @property
    def roms(self) -> list[Panel]:
        return [panel for panel in self._wired if panel.part == parts.FONT_ROM]

    def look_at_monitor(self) -> Levels:
        """Rows x columns x red, green and blue."""
        path = self._machine.setup.scratch / "monitor.ppm"
        self._virt.save_monitor(path)
        with Image.open(path) as image:
            return np.array(image)

    def load_rom(self, image: bytes | None = None) -> None:
        """What the font ROMs hold; the stand-in by default."""
        image = standin_rom.image_path().read_bytes() if image is None else image
        self._virt.ring.load_rom(image)

    def _place_roms(self) -> None:
        for port in range(3):
            selects = sum(1 << rom.wiring.unit for rom in self.roms if rom.wiring.port == port)
            self.control(f"set spi{port} rom_selects {selects}")

    def _free_channel(self) -> Channel:
        return next(channel for channel in self._machine.channels if not channel.busy)

    @contextmanager
    def _with_last_words(self) -> Iterator[None]:
        try:
            yield
        except (SimulatorError, OSError) as error:
            raise SimulatorError(f"{error}\n{self._machine.last_words()}") from None

    def start(self, script: str) -> Channel:
        """Starts a shell script in /work, with the channel as its standard streams."""
        channel = self._free_channel()
        channel.start(script)
        return channel

    def attempt(self, script: str, timeout: float = 120) -> tuple[int, str]:
        """The exit status and output of a script that stops at its first failure."""
        with self._with_last_words():
            return self.start(f"exec </dev/null; set -e\n{script}").finish(timeout)

    def run(self, script: str, timeout: float = 120) -> str:
        status, output = self.attempt(script, timeout)
        if status:
            raise SimulatorError("\n".join([f"exit status {status} from: {script[:500]}", output,
                                            *self._complaints()]))
        return output

    def control(self, *commands: str | bytes) -> None:
        """Writes each to /dev/simboard; see ../board/control.c."""
        for command in commands:
            content = command.encode() if isinstance(command, str) else command
            with self._with_last_words():
                if error := self._free_channel().tell_board(content):
                    raise SimulatorError(f"the board refused {command[:80]!r}: "
                                         + os.strerror(error))

    def share(self, content: bytes) -> str:
        """Puts a file where the guest can read it, and returns its path there."""
        name = f"shared-{next(self._file_numbers)}"
        (self.work / name).write_bytes(content)
        return f"/work/{name}"

    def draw_command(self, lines: Iterable[str], data: bytes = b"") -> str:
        """The command that runs a script for ../guest/draw."""
        script = [*([f"data {self.share(data)}"] if data else []), *lines, ""]
        return "draw " + self.share("\n".join(script).encode())

    def draw(self, lines: Iterable[str], data: bytes = b"") -> str:
        return self.run(f"exec {self.draw_command(lines, data)}")

    def wire(self, wires: wiring.Wiring) -> Panel:
        """Connects a module, powered from now, and tells the kernel nothing."""
        self.control("mark wired")
        self.catch_up()
        for panel in self._wired:
            panel.marks.pop()
        self._wired.append(Panel(self, wires, self._now_ns))
        return self._wired[-1]

    def apply_overlay(self, source: str) -> None:
        """Only the debug kernel can."""
        self.control(build.compile_tree(source))

    def attach(self, wires: wiring.Wiring, properties: str = "") -> Panel:
        """Connects a module and adds its node, which probes it."""
        panel = self.wire(wires)
        self._place_roms()
        self.apply_overlay(wiring.overlay_source(wires, properties))
        if wires.supply is not None:
            # The node waits for its regulator, and is then probed in the background.
            self.run(f"{KLIBC}/sleep 1")
        return panel

    def detach_all(self) -> None:
        """Removes what attach() added, checks as check() does, and lifts all limits and faults."""
        ports = [f"{bus}{number}" for bus in ("spi", "i2c") for number in range(3)]
        self.control(*(f"fail {port} 0 0 0 0" for port in ports), "undo")
        try:
            self.check()
        finally:
            self._wired.clear()

    def catch_up(self) -> None:
        """Brings the models up to the end of the record, and calls the `watchers`."""
        events = self._machine.take_events()
        for kind, self._now_ns, text in record.play(events, self._wired, self.film_step_ns):
            if kind == record.REFUSAL:
                self._refusals.append(text)
            for panel in self._wired:
                if kind == record.MARK:
                    panel.marks.append(panel.snapshot(text, self._now_ns))
                elif self.film_step_ns:
                    panel.add_to_film(self._now_ns)
        for watcher in self.watchers:
            watcher()

    def _complaints(self) -> list[str]:
        """The kernel's warnings and errors that nobody has taken."""
        log = self._machine.console.read_bytes()[self._log_position:]
        log = log[:log.rfind(b"\n") + 1]
        self._log_position += len(log)
        self._untaken += [line.rstrip() for line in COMPLAINT.findall(log.decode(errors="replace"))
                          if isinstance(self._machine, Virt) or UNREAD_ROM not in line]
        return self._untaken

    def take_complaints(self, expected: str) -> list[str]:
        """The kernel's warnings and errors that match this regular expression. The others stay,
        to fail check(), and so does a splat whatever is expected."""
        def is_expected(line: str) -> bool:
            return bool(re.search(expected, line)) and not SPLAT.search(line)

        lines = self._complaints()
        self._untaken = [line for line in lines if not is_expected(line)]
        return list(filter(is_expected, lines))

    def take_refusal(self, cause: str) -> list[str]:
        """The lines with this text, from a probe that failed. The driver core adds one more."""
        self.take_complaints("probe with driver nhd-")
        return self.take_complaints(re.escape(cause))

    def take_problems(self) -> list[str]:
        """Every kernel complaint, refused transfer and violation not yet taken, for a person to
        read. A test must not call this."""
        problems = [*self._complaints(), *self._refusals,
                    *(text for panel in self._wired for text in panel.take_violations())]
        self._untaken, self._refusals = [], []
        return problems

    def check(self) -> None:
        self.catch_up()
        if problems := self.take_problems():
            raise SimulatorError("\n".join(problems))

    def check_for_leaks(self) -> None:
        """kmemleak reports an object on the second scan that finds it lost, if it is 5 s old."""
        leaks = self.run("cd /sys/kernel/debug; sleep 5; echo scan >kmemleak; echo scan >kmemleak;"
                         "cat kmemleak")
        if leaks:
            raise SimulatorError(f"memory was leaked:\n{leaks[:6000]}")
        self.check()

    def shut_down(self, reboot: bool = False) -> None:
        """Ends the guest in an orderly way. The models can still be read."""
        self.start(f"kill -{'TERM' if reboot else 'USR2'} 1")
        self._machine.wait_for_the_end(120)
