# SPDX-License-Identifier: GPL-2.0-only
"""scripts/simulate: runs a command on a board with one panel, and draws what the glass shows."""

import argparse
import os
import shlex
import signal
import sys
import time
from contextlib import closing, nullcontext, suppress
from pathlib import Path

from . import SimulatorError, parts, wiring
from .board import Board, Panel
from .boards import boot
from .options import ELF_AARCH64, machine_of, parse_arguments
from .views import keyboard, live, picture
from .views.page import Page

FILM_STEP_NS = 15_000_000
# Longer than mmap's flush, a frame on the slowest bus and the first retries together.
SETTLE_SECONDS = 0.4
SHELL = "env PS1='sim:\\w\\$ ' bash --norc"
USAGE_ERROR, RULE_BROKEN, INTERRUPTED = 2, 3, 130


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def guest_command(board: Board, words: list[str]) -> str:
    program = Path(words[0])
    machine = machine_of(program) if "/" in words[0] else None
    if len(words) == 1 and not os.path.isfile(program):
        return words[0]
    in_work = program.resolve().is_relative_to(Path.cwd())
    if machine == ELF_AARCH64:
        content = program.read_bytes()
        sender = board.start(f"head -c {len(content)} >/tmp/program && chmod +x /tmp/program")
        sender.send(content)
        sender.finish()
        return shlex.join(["/tmp/program", *words[1:]])
    if machine and in_work:
        raise SimulatorError(f"{program} is not for arm64: build it with aarch64-linux-gnu-gcc")
    if in_work and program.is_absolute() and os.path.isfile(program):
        words = [f"/work/{program.resolve().relative_to(Path.cwd())}", *words[1:]]
    return shlex.join(words)


def show(output: bytes) -> None:
    sys.stdout.buffer.write(output)
    sys.stdout.buffer.flush()


def run(board: Board, arguments: argparse.Namespace) -> int:
    """Marks the command's start and end on the panel, and returns its exit status."""
    command = "LANG=C.UTF-8 " + (f"sh -c {shlex.quote(guest_command(board, arguments.command))}"
                                 if arguments.command else SHELL)
    is_typed_at = arguments.live and not arguments.seconds \
        and (keyboard.is_terminal() or not arguments.command)
    settle = f"sleep {SETTLE_SECONDS}"
    with keyboard.joined(board, command) if is_typed_at else nullcontext() as joined:
        if arguments.seconds:
            # A DRM client's picture goes when it exits, so it is left running, with input open.
            script = (
                f"{{ sleep infinity | {{ {command}; echo $? >/run/status; }}; }} &\n"
                f"for i in $(seq {arguments.seconds}); do [ -e /run/status ] || sleep 1; done\n"
                f"[ ! -e /run/status ] || {settle}; status=$(cat /run/status 2>/dev/null)")
        else:
            script = f"{joined or f'{command} </dev/null'}; status=$?; {settle}"
        channel = board.start(f"echo mark start >/dev/simboard\n{script}\n"
                              "echo mark end >/dev/simboard; exit ${status:-0}")
        return channel.finish(float("inf"), show)[0]


def run_live(board: Board, page: Page, arguments: argparse.Namespace) -> int:
    """At a terminal the guest outlives the command, so that there is time to open the page."""
    is_held = keyboard.is_terminal() and not arguments.seconds
    page.show(status=f"Running {' '.join(arguments.command) or 'a shell'}")
    if is_held:
        say("The guest has this terminal. Ctrl-] stops the simulator.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    status = INTERRUPTED
    with suppress(KeyboardInterrupt):
        status = run(board, arguments)
        page.show(status=f"The command ended with status {status}")
        if is_held and arguments.command:
            say(f"The command ended with status {status}. The page stays until Ctrl-C.")
            while True:
                board.catch_up()
                time.sleep(live.REFRESH_SECONDS)
    return status


def report(panel: Panel, colour: picture.Colour, arguments: argparse.Namespace) -> None:
    now, marks = panel.look(), panel.take_marks()
    start = next((mark for mark in marks if mark.label == "start"), now)
    end = next((mark for mark in reversed(marks) if mark.label == "end"), now)
    picture.render(end, colour, arguments.scale).save(arguments.output)
    if arguments.animation:
        film = [seen for seen in panel.film
                if start.time_ns < seen.time_ns and (end is now or seen.time_ns < end.time_ns)]
        picture.save_film(film or [end], colour, arguments.scale, arguments.animation)
    sent = end.counters - start.counters
    say(f"{arguments.output}: {panel.part.name} on {panel.wiring.bus}, "
        f"{'lit' if end.lit else 'dark'}; {sent.bytes} bytes in {sent.messages} messages")


def modules_below(folder: Path | None) -> list[Path]:
    if not folder:
        return []
    found = [path for ending in ("ko", "ko.xz") for path in folder.rglob(f"nhd-*.{ending}")]
    if not found:
        raise SimulatorError(f"there is no nhd-*.ko or nhd-*.ko.xz below {folder}")
    return found


def wired_for(part: parts.Part, arguments: argparse.Namespace) -> list[wiring.Wiring]:
    """As the boot folder's tree says, with the part first. If the tree lacks it, the module is
    on the usual pins all the same."""
    nodes = wiring.in_tree(boot.device_tree(arguments.board, arguments.kernel,
                                            partition=arguments.boot))
    own = next((wires for wires in nodes if wires.part == part), wiring.usual(part, arguments.bus))
    return [own, *(wires for wires in nodes if wires.device != own.device)]


def boot_board(part: parts.Part, arguments: argparse.Namespace) -> Board:
    timed = [f"echo set {port} timed 1 >/dev/simboard" for port in ("spi0", "spi1", "i2c1")]
    return Board(*([] if arguments.boot else [part.overlay(arguments.bus, *arguments.param)]),
                 board=arguments.board, boot=arguments.boot,
                 virtual_time=arguments.board != "virt" and "NHD_OLED_SLOW_HOST" in os.environ,
                 wired=wired_for(part, arguments) if arguments.boot else None,
                 modules=modules_below(arguments.modules), command=arguments.nhd_oled,
                 kernel=arguments.kernel, root="full" if arguments.full else "base",
                 packages=arguments.install, writable=True, work=Path.cwd(),
                 console=arguments.console, monitor=arguments.monitor,
                 before="\n".join(timed) if arguments.board == "virt" else "",
                 rom=arguments.rom.read_bytes() if arguments.rom else None,
                 film_step_ns=FILM_STEP_NS if arguments.animation else 0)


def open_page(part: parts.Part, arguments: argparse.Namespace) -> Page:
    page = Page(arguments.port or 0)
    typed = arguments.panel.strip().upper().rpartition("NHD-")[2]
    number = f"NHD-{typed}" if part.name.startswith("nhd-") else part.name
    page.show(module=live.describe(part, number), tint=arguments.tint, status="Starting the guest")
    say(f"The glass is at {page.url}")
    return page


def simulate(arguments: argparse.Namespace) -> int:
    part, colour = parts.find(arguments.panel)
    arguments.bus = arguments.bus or part.buses[0]
    if arguments.bus not in part.buses:
        raise SimulatorError(f"the {part.name} has no bus {arguments.bus!r}; "
                             f"it has {', '.join(part.buses)}")
    page = open_page(part, arguments) if arguments.live else None
    with closing(boot_board(part, arguments)) as board:
        for line in board.firmware_log:
            say(f"firmware: {line}")
        problems = []
        if page:
            watcher = live.Live(page, board.panels[0], colour)
            status = run_live(board, page, arguments)
            watcher.refresh(at_once=True)
            problems = watcher.problems
        else:
            status = run(board, arguments)
        report(board.panels[0], colour, arguments)
        problems += board.take_problems()
    for problem in problems:
        say(problem)
    return status or (RULE_BROKEN if problems else 0)


def main() -> int:
    try:
        return simulate(parse_arguments())
    except (SimulatorError, ValueError, OSError) as error:
        say(f"simulate: {error}")
        return USAGE_ERROR
    except KeyboardInterrupt:
        return INTERRUPTED


if __name__ == "__main__":
    sys.exit(main())
