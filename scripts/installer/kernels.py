# SPDX-License-Identifier: GPL-2.0-only
"""The installed kernels, their header packages, and the DKMS builds for them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import TOP, InstallError
from .boot_settings import BootSettings
from .progress import shown_as
from .transaction import Transaction, run

MODULES = Path("/lib/modules")
DKMS_STATE = Path("/var/lib/dkms/nhd-oled")
OLDEST = (6, 12)
# By chip: the flavour and the file. Trixie has none for the Pi 4, and the Pi 5 never had one.
KERNELS_32_BIT: dict[int | None, tuple[str, str]] = {
    2836: ("rpi-v7", "kernel7.img"), 2837: ("rpi-v7", "kernel7.img"),
    2711: ("rpi-v7l", "kernel7l.img")}

# By a pattern for the flavour, which tells the system.
NEWER_KERNELS = [
    (r"rpi-|v\d", "Run 'sudo apt update' and 'sudo apt full-upgrade', and reboot."),
    ("raspi|generic|lowlatency",
     "Upgrade to Ubuntu 25.04 or later; on a PC, linux-generic-hwe-24.04 is enough."),
    ("", "Install a newer one: Debian 13 has it, and so has Debian 12's backports archive.")]


def dkms_setting(name: str) -> str:
    return str(re.findall(f'^{name}="(.*)"', (TOP / "dkms.conf").read_text(), re.M)[0])


@dataclass(frozen=True)
class Kernel:
    release: str

    @property
    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall(r"\d+", self.release.removesuffix(self.flavour))))

    @property
    def flavour(self) -> str:
        """rpi-2712 for 6.18.50+rpt-rpi-2712, and arm64 for 6.1.0-18-arm64."""
        return re.sub(r"^[^-]*-?((rc|rpi)?\d+-)?", "", self.release)

    @property
    def is_supported(self) -> bool:
        return self.version[:2] >= OLDEST

    @property
    def has_headers(self) -> bool:
        return (MODULES / self.release / "build/Makefile").exists()

    @property
    def missing_options(self) -> list[str]:
        config = MODULES / self.release / "build/.config"
        return [option for option in dkms_setting("BUILD_EXCLUSIVE_CONFIG").split()
                if config.exists() and not re.search(f"^{option}=[ym]", config.read_text(), re.M)]

    @property
    def obstacle(self) -> str:
        """Why we cannot build for it, and what to do; empty if we can."""
        if not self.is_supported:
            cure = next(cure for pattern, cure in NEWER_KERNELS if re.match(pattern, self.flavour))
            return f"Linux {self.release} is older than {OLDEST[0]}.{OLDEST[1]}. {cure}"
        if not self.has_headers and self.release.endswith("+"):
            return (f"Linux {self.release} came from rpi-update or was built by hand, so no "
                    "package has its headers. Install them yourself, or go back to the packaged "
                    "kernel with 'sudo apt install --reinstall raspi-firmware', and reboot.")
        if not self.has_headers:
            return (f"Linux {self.release} has no headers, and apt does not offer {self.headers}. "
                    "Upgrade to a kernel that has them.")
        if self.missing_options:
            return f"Linux {self.release} was built without {', '.join(self.missing_options)}."
        return ""

    @property
    def headers(self) -> str:
        return f"linux-headers-{self.release}"

    @property
    def tracking_headers(self) -> list[str]:
        """Names that the package which follows this kernel's upgrades may have, best first."""
        series = ".".join(map(str, self.version[:2]))
        return [f"linux-headers-{series}-{self.flavour}", f"linux-headers-{self.flavour}"]


def installed() -> list[Kernel]:
    """Oldest first."""
    found = [Kernel(path.name) for path in MODULES.glob("[0-9]*")
             if (path / "kernel").is_dir() or (path / "build").is_dir()]
    return sorted(found, key=lambda kernel: (kernel.version, kernel.release))


def _way_off_the_64_bit_kernel(kernels: Sequence[Kernel], settings: BootSettings | None) -> str:
    """arm_64bit=0 stops a Pi from booting unless a 32-bit kernel for its chip is in place."""
    flavour, image = KERNELS_32_BIT.get(settings.board.chip if settings else None, ("", ""))
    if settings and flavour and any(kernel.flavour == flavour and not kernel.obstacle
                                    for kernel in kernels):
        path = settings.config.with_name(image)
        if path.exists() and not any(map(settings.possible_values, ("kernel", "os_prefix"))):
            return (f"Put arm_64bit=0 at the end of {settings.config}, under [all], so that it "
                    f"boots {image}. Then reboot, and try again.")
    return "Install 64-bit Raspberry Pi OS."


def buildable(kernels: Sequence[Kernel], running: Kernel, settings: BootSettings | None,
              hopeful: Collection[Kernel] = ()) -> list[Kernel]:
    """Those that we can build for, with those whose headers are still hoped for.

    The one that will boot next must be among them.
    """
    if not kernels:
        raise InstallError(f"no kernel is installed: {MODULES} has none")
    usable = [kernel for kernel in kernels if not kernel.obstacle or kernel in hopeful]
    same_flavour = [kernel for kernel in kernels if kernel.flavour == running.flavour]
    if not usable or (same_flavour and same_flavour[-1] not in usable):
        needed = (same_flavour or kernels)[-1]
        is_32_bit = any(re.fullmatch("rpi-v[67]l?", kernel.flavour) for kernel in kernels)
        if is_32_bit and needed.flavour == "rpi-v8" and not needed.has_headers:
            raise InstallError(f"32-bit Raspberry Pi OS has no headers for Linux {needed.release}, "
                               "which is a 64-bit kernel. "
                               + _way_off_the_64_bit_kernel(kernels, settings))
        raise InstallError(needed.obstacle)
    return usable


def dkms_versions() -> list[str]:
    return [path.parent.name for path in DKMS_STATE.glob("*/source")]


def preserve_modules(transaction: Transaction) -> None:
    """Makes a failure bring back whatever DKMS has built and installed so far."""
    for kernel in installed():
        transaction.on_failure(partial(_tidy_and_index, kernel))
        for module in (MODULES / kernel.release).glob("updates/dkms/nhd-*"):
            transaction.preserve(module)
    transaction.preserve(DKMS_STATE)


def _tidy_and_index(kernel: Kernel) -> None:
    updates = MODULES / kernel.release / "updates"
    for directory in (updates / "dkms", updates):
        if directory.is_dir() and not any(directory.iterdir()):
            directory.rmdir()
    run("depmod", kernel.release)


def remove_modules() -> None:
    for version in dkms_versions():
        run("dkms", "remove", f"nhd-oled/{version}", "--all")


def has_modules(kernel: Kernel, version: str) -> bool:
    status = run("dkms", "status", f"nhd-oled/{version}", "-k", kernel.release)
    return status.strip().endswith(": installed")


def build_modules(kernel: Kernel, version: str) -> None:
    def files_done() -> str:
        sources = list((DKMS_STATE / version / "build").glob("drivers/*/*.c"))
        done = sum(path.with_suffix(".o").exists() for path in sources)
        return f"{done} of {len(sources)} files" if done else ""

    try:
        with shown_as(f"Building the drivers for Linux {kernel.release}", files_done):
            run("dkms", "install", f"nhd-oled/{version}", "-k", kernel.release, "--force")
    except InstallError as error:
        # The log is about to be removed with the rest.
        log = DKMS_STATE / version / "build/make.log"
        lines = log.read_text(errors="replace").splitlines() if log.exists() else []
        summary = f"the drivers did not build for Linux {kernel.release}:"
        raise InstallError("\n  ".join([summary, *(lines[-30:] or [str(error)])])) from None
