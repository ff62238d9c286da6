# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's Raspberry Pi 3, on which Linux's own drivers work the GPIO, SPI and I2C registers."""

import ctypes
import functools
import os
import pwd
import re
import socket
import subprocess
import time
from pathlib import Path

from .. import SimulatorError, build
from ..firmware import flat_tree, overlay_params
from ..wiring import Wiring
from . import registers
from .machine import RAM_SIZE, Machine

SOURCES = build.SIM / "pi3"
KERNELS = ("6.12", "7.3")
BOOT_MODULES = ("9pnet_fd",)
LINK_ADDRESS = 0x3B000000
# QEMU has too little of the power controller for its driver.
ARGUMENTS = ("initcall_blacklist=bcm2835_pm_driver_init", "RELAY=1")
TRACED_WRITE = re.compile(
    rb"@(\d+)\.(\d+):memory_region_ops_write .*? addr 0x(3f(?:20[045]|600|804)\w+) value 0x(\w+)")
# The trace counts whole microseconds. No write is taken to follow another sooner than this.
WRITE_NS = 500
TRACE_CHUNK = 16 << 20
PUNCH_HOLE = 3
SETGROUPS = Path("/proc/self/setgroups")


@functools.cache
def tree(kernel: str) -> bytes:
    """Mainline's, less what QEMU lacks."""
    if kernel not in KERNELS:
        raise SimulatorError(f"the emulated Pi 3 runs the kernels {' and '.join(KERNELS)} only")
    # The newer kernel's packages have no trees, and an old one serves.
    blob = next(build.kernel("6.12").glob("root/usr/lib/**/bcm2837-rpi-3-b.dtb")).read_bytes()
    root = flat_tree.parse(blob)
    for path, node in list(root.walk()):
        if node.strings("compatible") == ["brcm,bcm2835-spi"]:
            del node.properties["dmas"], node.properties["dma-names"]
        # Bluetooth would take the console's UART.
        node.children = [child for child in node.children if child.name != "bluetooth"]
        if path == "/chosen":
            del node.properties["stdout-path"]
    return overlay_params.apply(flat_tree.flatten(root, flat_tree.reservations(blob)),
                                build.compile_tree((SOURCES / "emulated.dts").read_text()), [])


def _relay(name: str, *compiler: str) -> Path:
    source = SOURCES / "relay.c"
    return build.product(f"relay-{name}", [source], lambda directory: build.call(
        *compiler, "-O2", "-Wall", "-Werror", "-o", directory / "relay", source)) / "relay"


def _check_reachable(wires: Wiring) -> None:
    if wires.controller not in ("spi0", "i2c0", "i2c1"):
        raise SimulatorError(f"the emulated Pi 3 has spi0, i2c0 and i2c1, not {wires.controller}")


class Pi3(Machine):
    """With `virtual_time` an instruction takes a nanosecond, and a mark has the guest's time.
    Waiting still takes real time, since only the host's clock can time the wires."""

    def start(self, ports: list[socket.socket]) -> "subprocess.Popen[bytes]":
        setup = self.setup
        for wires in setup.wired:
            _check_reachable(wires)
        initramfs = build.initramfs(
            setup.kernel, "pi3", BOOT_MODULES, _relay("guest", "aarch64-linux-gnu-gcc", "-static"),
            build.modules(setup.kernel, "tools/sim/pi3/link") / "nhd-sim-link.ko")
        ram, backend = self.shared_ram(RAM_SIZE)
        bell, uart = self.socket_pair()
        streams = [bell, *ports, *(self._serve(tag, path) for tag, path in setup.shares.items())]
        self.spawn([_relay("host", "gcc"), "host", str(ram), str(LINK_ADDRESS),
                    *(str(end.fileno()) for end in streams)], streams, [ram])

        self._registers = registers.Registers(guest_marks=setup.virtual_time)
        self._trace = self.memory_file("trace")
        self._decoded = self._now_ns = 0
        self._started_us = time.time_ns() // 1000
        command = [
            "qemu-system-aarch64", "-nodefaults", "-display", "none", *backend,
            "-M", "raspi3b,memory-backend=shared", "-global", f"bcm2837.enabled-cpus={setup.cpus}",
            *self.boot_options(initramfs, f"nr_cpus={setup.cpus}", *ARGUMENTS),
            "-chardev", f"socket,id=bell,fd={uart.fileno()}", "-serial", "chardev:bell",
            "-trace", "memory_region_ops_write", "-msg", "timestamp=on",
            "-D", f"/proc/self/fd/{self._trace}",
            *(["-icount", "shift=0"] if setup.virtual_time else [])]
        for wires in setup.wired:
            if wires.bus == "i2c":
                # Any device will do that acknowledges every byte.
                command += ["-device", f"at24c-eeprom,rom-size=256,bus=i2c-bus.{wires.port},"
                            f"address={wires.unit}"]
        return self.spawn(command, [uart], [ram, self._trace])

    def _serve(self, tag: str, folder: Path) -> socket.socket:
        """A connection to a 9P server for the folder."""
        client, server = self.socket_pair()
        # Only this way does diod honour "ro". The guest's init asks for the folder by this name.
        settings = self.setup.scratch / f"{tag}.lua"
        options = "" if tag == "work" else ', opts = "ro"'
        settings.write_text(f'exports = {{ {{ path = "/proc/self/cwd/."{options} }} }}')
        prefix, user = [], pwd.getpwuid(os.geteuid()).pw_name
        # As root diod insists on setting its groups, which a user's namespace does not allow.
        if SETGROUPS.exists() and "deny" in SETGROUPS.read_text():
            prefix, user = ["unshare", "--map-user=nobody", "--map-group=nogroup"], "nobody"
        self.spawn([*prefix, "env", "-C", folder, "diod", "--foreground", "--no-auth",
                    f"--config-file={settings}", "--nwthreads=2", "--allsquash",
                    f"--squashuser={user}",
                    f"--rfdno={server.fileno()}", f"--wfdno={server.fileno()}"], [server])
        return client

    def take_events(self) -> bytearray:
        end = os.fstat(self._trace).st_size
        while self._decoded < end:
            text = os.pread(self._trace, TRACE_CHUNK, self._decoded)
            whole_lines = text.rfind(b"\n") + 1
            if not whole_lines:
                break
            for seconds, micro, address, value in TRACED_WRITE.findall(text, 0, whole_lines):
                elapsed_us = int(seconds + micro) - self._started_us
                self._now_ns = max(elapsed_us * 1000, self._now_ns + WRITE_NS)
                self._registers.write(self._now_ns, int(address, 16), int(value, 16))
            self._decoded += whole_lines
            ctypes.CDLL(None).fallocate(self._trace, PUNCH_HOLE, ctypes.c_int64(0),
                                        ctypes.c_int64(self._decoded))
        return self._registers.take_events()

    def wait_for_the_end(self, timeout: float) -> None:
        """With no power controller, the guest can only halt."""
        deadline = time.monotonic() + timeout
        while b"] reboot: " not in self.console.read_bytes():
            if time.monotonic() > deadline:
                raise SimulatorError(f"the guest did not stop\n{self.last_words()}")
            time.sleep(0.1)
        self.process.kill()
