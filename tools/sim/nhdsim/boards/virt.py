# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's virt machine, with the stand-in controllers of tools/sim/board."""

import functools
import json
import signal
import socket
import subprocess
from pathlib import Path

from .. import build
from . import record
from .machine import RAM_SIZE, Machine, escaped

QEMU = ["qemu-system-aarch64", "-nodefaults", "-display", "none", "-cpu", "cortex-a76",
        "-m", f"{RAM_SIZE}B"]
# The host gives huge pages only to private memory, so just the record is shared. Nodes are QEMU's
# way to join two backends, and the guest is told to ignore them.
SPLIT_RAM = ["-object", f"memory-backend-ram,id=private,size={RAM_SIZE - record.RECORD_SIZE}",
             "-numa", "node,memdev=private", "-numa", "node,memdev=shared"]
BOOT_MODULES = ("virtio_mmio", "virtio_console", "9pnet_virtio")


@functools.cache
def _own_tree(cpus: int) -> str:
    def dump(directory: Path) -> None:
        build.call(*QEMU, "-smp", str(cpus), "-M",
                   f"virt,dtb-randomness=off,dumpdtb={escaped(directory)}/dtb")
        build.call("dtc", "-q", "-O", "dts", "-I", "dtb", "-o", "dts", "dtb", cwd=directory)

    return (build.product(f"tree-{cpus}", [Path(__file__)], dump) / "dts").read_text()


def tree(cpus: int, source: str) -> bytes:
    """QEMU's own tree, the stand-in controllers, and then `source`."""
    board = (build.SIM / "board" / "pi.dtsi").read_text()
    return build.compile_tree(_own_tree(cpus) + board + source)


class Virt(Machine):
    """With `virtual_time` an instruction takes a nanosecond, waiting takes no real time, and
    the guest runs only while a script does."""

    def start(self, ports: list[socket.socket]) -> "subprocess.Popen[bytes]":
        setup = self.setup
        ram, backend = self.shared_ram(record.RECORD_SIZE)
        self.ring = record.Ring(ram)
        self._held.callback(self.ring.close)
        self._control, control = self.socket_pair()
        command = [*QEMU, "-M", "virt", "-smp", str(setup.cpus), *backend, *SPLIT_RAM,
                   *self.boot_options(build.initramfs(setup.kernel, "virt", BOOT_MODULES),
                                      "numa=off"),
                   # A legacy port takes a thousand buffers, which slow the boot and leak scans.
                   "-global", "virtio-mmio.force-legacy=false",
                   "-device", f"virtio-serial-device,max_ports={len(ports) + 1}"]
        if setup.virtual_time:
            command += ["-icount", "shift=0,sleep=off"]
        if setup.monitor:
            command += ["-device", "virtio-gpu-device,xres=640,yres=480",
                        "-chardev", f"socket,id=control,fd={control.fileno()}",
                        "-mon", "control,mode=control"]
        for tag, path in setup.shares.items():
            command += ["-fsdev", f"local,id={tag},security_model=none,multidevs=remap,"
                        f"readonly={'off' if tag == 'work' else 'on'},path={escaped(path)}",
                        "-device", f"virtio-9p-device,fsdev={tag},mount_tag={tag}"]
        for number, port in enumerate(ports, 1):
            command += ["-chardev", f"socket,id=port{number},fd={port.fileno()}",
                        "-device", f"virtserialport,chardev=port{number},nr={number}"]
        return self.spawn(command, [*ports, control], [ram])

    def take_events(self) -> bytearray:
        return self.ring.take_events()

    def use_changed(self) -> None:
        """Left alone, virtual time would race ahead and keep a CPU busy."""
        if self.setup.virtual_time:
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
        self.use_changed()
