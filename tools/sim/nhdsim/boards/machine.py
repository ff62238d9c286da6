# SPDX-License-Identifier: GPL-2.0-only
"""One run of QEMU: what the two kinds of board share."""

import os
import socket
import subprocess
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from .. import build
from ..wiring import Wiring
from .channel import Channel

CHANNELS = 8
RAM_SIZE = 1 << 30
# Above all, programs at fixed addresses need not be translated again each time they run.
FASTER = ("norandmaps", "mitigations=off", "rodata=off", "cryptomgr.notests", "kvm-arm.mode=none")
# Slow to start, and of no use here. A kernel passes over the names that it lacks.
UNSTARTED = ("bpf_dummy_struct_ops_init", "bpf_tcp_ca_kfunc_init", "clk_debug_init",
             "genpd_debug_init", "init_encrypted", "jent_mod_init", "load_system_certificate_list",
             "sed_opal_init", "trace_eval_init")


@dataclass
class Setup:
    """`files` is the guest's /opt/sim. `idle` is called often while a channel waits."""

    kernel: str
    tree: bytes
    wired: Sequence[Wiring]
    root: Path
    files: Path
    work: Path
    scratch: Path
    cpus: int
    virtual_time: bool
    monitor: bool
    arguments: Sequence[str]
    idle: Callable[[], None]

    @property
    def shares(self) -> dict[str, Path]:
        """In the order in which tools/sim/guest/init.c mounts them. Only work can be written."""
        return {"root": self.root, "sim": self.files, "work": self.work}


def escaped(path: Path) -> str:
    """For use among a QEMU option's values."""
    return str(path).replace(",", ",,")


class Machine(ABC):
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.console = setup.scratch / "console.log"
        self.console.touch()
        self._errors = setup.scratch / "errors.log"
        self._held = ExitStack()
        try:
            pairs = [self.socket_pair() for _ in range(CHANNELS + 1)]
            *streams, orders = (ours for ours, _ in pairs)
            self.channels = [Channel(number, stream, orders, setup.idle, self.use_changed)
                             for number, stream in enumerate(streams)]
            self.process = self.start([theirs for _, theirs in pairs])
        except BaseException:
            self.close()
            raise

    @abstractmethod
    def start(self, ports: list[socket.socket]) -> "subprocess.Popen[bytes]":
        """Starts QEMU. `ports` are the guest's ends of the channels, and then of the orders."""

    @abstractmethod
    def take_events(self) -> bytearray:
        """What has happened on the wires since the last call."""

    def use_changed(self) -> None:
        """A channel has become busy or free."""

    def wait_for_the_end(self, timeout: float) -> None:
        self.process.wait(timeout)

    def memory_file(self, name: str) -> int:
        descriptor = os.memfd_create(name)
        self._held.callback(os.close, descriptor)
        return descriptor

    def shared_ram(self, size: int) -> tuple[int, list[str]]:
        """A file that the host can map, and QEMU's options that make it the backend "shared"."""
        ram = self.memory_file("guest-ram")
        os.ftruncate(ram, size)
        return ram, ["-object", f"memory-backend-file,id=shared,size={size},share=on,"
                     f"mem-path=/proc/self/fd/{ram}"]

    def socket_pair(self) -> tuple[socket.socket, socket.socket]:
        first, second = socket.socketpair()
        return self._held.enter_context(first), self._held.enter_context(second)

    def spawn(self, command: Sequence[str | Path], sockets: Sequence[socket.socket],
              files: Sequence[int] = ()) -> "subprocess.Popen[bytes]":
        """The process takes over the sockets. It dies with us, however we die, and it does not
        hear the terminal's Ctrl-C."""
        with open(self._errors, "a") as errors:
            process = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", *command], stdin=subprocess.DEVNULL,
                stderr=errors, process_group=0,
                pass_fds=[*files, *(end.fileno() for end in sockets)])
        self._held.callback(process.wait)
        self._held.callback(process.kill)
        for end in sockets:
            end.close()
        return process

    def boot_options(self, initramfs: Path, *arguments: str) -> list[str]:
        """The kernel and its console."""
        setup, tree = self.setup, self.setup.scratch / "board.dtb"
        tree.write_bytes(setup.tree)
        line = ["console=ttyAMA0", "console_msg_format=syslog", "loglevel=5", "panic=-1",
                "oops=panic", "kasan_multi_shot", *FASTER,
                f"initcall_blacklist={','.join(UNSTARTED)}", *arguments, *setup.arguments]
        return [
            "-no-reboot",
            "-kernel", str(build.kernel(setup.kernel) / "Image"), "-initrd", str(initramfs),
            "-dtb", str(tree), "-append", " ".join(line),
            "-chardev", f"file,id=console,path={escaped(self.console)}",
            "-serial", "chardev:console"]

    def last_words(self) -> str:
        return self._errors.read_text() + self.console.read_text(errors="replace")[-4000:]

    def close(self) -> None:
        self._held.close()
