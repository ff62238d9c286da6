# SPDX-License-Identifier: GPL-2.0-only
"""One run of QEMU, and the channels on which the guest's init takes scripts."""

import json
import re
import select
import signal
import socket
import struct
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from . import SimulatorError, build

CHANNELS = 8
# Above all, programs at fixed addresses need not be translated again each time they run.
FASTER = ("norandmaps", "mitigations=off", "rodata=off")
EXIT = re.compile(rb"\0exit (\d+)\n$")


class Channel:
    """Runs one script at a time. `idle` is called often while it waits."""

    def __init__(self, connection: socket.socket, idle: Callable[[], None],
                 busy_changed: Callable[[], None]) -> None:
        self._connection, self._idle, self._busy_changed = connection, idle, busy_changed
        self._received = bytearray()
        self._script = ""
        self.busy = False

    def start(self, script: str) -> None:
        self.busy, self._script = True, script
        self._busy_changed()
        self._connection.sendall(struct.pack("<I", len(script.encode())) + script.encode())

    def send(self, content: str | bytes) -> None:
        """Writes to the script's standard input."""
        self._connection.sendall(content.encode() if isinstance(content, str) else content)

    def _receive_until(self, done: Callable[[], object], timeout: float) -> None:
        deadline = time.monotonic() + timeout
        while not done():
            if select.select([self._connection], [], [], 0.1)[0]:
                chunk = self._connection.recv(1 << 16)
                if not chunk:
                    raise SimulatorError(f"the guest stopped during: {self._script[:300]}")
                self._received += chunk
            elif time.monotonic() > deadline:
                raise SimulatorError(f"no end after {timeout:g} s of: {self._script[:300]}\n"
                                     + self._received[-2000:].decode(errors="replace"))
            self._idle()

    def _exit(self) -> re.Match[bytes] | None:
        return EXIT.search(bytes(self._received[-16:]))

    def read_line(self, timeout: float = 120) -> str:
        self._receive_until(lambda: b"\n" in self._received, timeout)
        line, _, self._received = self._received.partition(b"\n")
        return line.decode(errors="replace")

    def finish(self, timeout: float = 120,
               show: Callable[[bytes], object] | None = None) -> tuple[int, str]:
        """The exit status and the output, less any that `show` was given as it came."""
        def ended() -> bool:
            shown = len(self._received)
            if 0 in self._received[-16:]:
                shown = self._received.rindex(0)
            if show and shown:
                show(bytes(self._received[:shown]))
                del self._received[:shown]
            return bool(self._exit())

        self._receive_until(ended, timeout)
        output, _, status = self._received.rpartition(b"\0exit ")
        self._received.clear()
        self.busy = False
        self._busy_changed()
        return int(status), output.decode(errors="replace")

    def close(self) -> None:
        self._connection.close()


def _option(path: Path) -> str:
    return str(path).replace(",", ",,")


class Machine:
    """With `virtual_time` an instruction takes a nanosecond, waiting takes no real time, and
    the guest runs only while a script does."""

    def __init__(self, kernel: str, root: Path, tree: Path, work: Path, ram: int, cpus: int,
                 virtual_time: bool, arguments: Sequence[str], idle: Callable[[], None],
                 monitor: bool) -> None:
        self.virtual_time = virtual_time
        self.console = tree.with_name("console.log")
        self._errors = tree.with_name("qemu.log")
        self.console.touch()
        files = build.guest_files(kernel)
        line = ["console=ttyAMA0", "console_msg_format=syslog", "loglevel=5", "panic=-1",
                "oops=panic", *FASTER, *arguments]
        command = [
            *build.QEMU, "-M", "virt,memory-backend=ram", "-smp", str(cpus), "-no-reboot",
            "-object", f"memory-backend-file,id=ram,size=1G,share=on,mem-path=/proc/self/fd/{ram}",
            "-kernel", str(build.kernel(kernel) / "Image"), "-initrd", str(files / "initramfs"),
            "-dtb", str(tree), "-append", " ".join(line),
            "-chardev", f"file,id=console,path={_option(self.console)}",
            "-serial", "chardev:console",
            "-device", f"virtio-serial-device,max_ports={CHANNELS + 1}"]
        if virtual_time:
            command += ["-icount", "shift=0,sleep=off"]
        self._control, control = socket.socketpair()
        if monitor:
            command += ["-global", "virtio-mmio.force-legacy=false",
                        "-device", "virtio-gpu-device,xres=640,yres=480",
                        "-chardev", f"socket,id=control,fd={control.fileno()}",
                        "-mon", "control,mode=control"]
        for tag, path in {"root": root, "sim": files, "work": work}.items():
            command += ["-fsdev", f"local,id={tag},security_model=none,multidevs=remap,"
                        f"readonly={'off' if tag == 'work' else 'on'},path={_option(path)}",
                        "-device", f"virtio-9p-device,fsdev={tag},mount_tag={tag}"]
        pairs = [socket.socketpair() for _ in range(CHANNELS)]
        for number, (_, theirs) in enumerate(pairs, 1):
            command += ["-chardev", f"socket,id=port{number},fd={theirs.fileno()}",
                        "-device", f"virtserialport,chardev=port{number},nr={number}"]
        with open(self._errors, "w") as errors:
            # setpriv makes QEMU die with us, however we die.
            self.process = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", *command], stdin=subprocess.DEVNULL,
                stderr=errors,
                pass_fds=[ram, control.fileno(), *(theirs.fileno() for _, theirs in pairs)])
        control.close()
        for _, theirs in pairs:
            theirs.close()
        self.channels = [Channel(ours, idle, self._pause_if_unused) for ours, _ in pairs]

    def _pause_if_unused(self) -> None:
        """Left alone, virtual time would race ahead and keep a CPU busy."""
        if self.virtual_time:
            used = any(channel.busy for channel in self.channels)
            self.process.send_signal(signal.SIGCONT if used else signal.SIGSTOP)

    def save_monitor(self, path: Path) -> None:
        """Writes what the monitor shows, as a PPM."""
        self.process.send_signal(signal.SIGCONT)
        with self._control.makefile("rw") as control:
            for request in ({"execute": "qmp_capabilities"},
                            {"execute": "screendump", "arguments": {"filename": str(path)}}):
                print(json.dumps(request), file=control, flush=True)
                while not {"return", "error"} & json.loads(control.readline()).keys():
                    pass
        self._pause_if_unused()

    def last_words(self) -> str:
        return self._errors.read_text() + self.console.read_text(errors="replace")[-4000:]

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self._control.close()
        for channel in self.channels:
            channel.close()
