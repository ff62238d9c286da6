# SPDX-License-Identifier: GPL-2.0-only
"""The installed kernels, their header packages, and the DKMS builds for them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import TOP, InstallError
from .transaction import Transaction, run

MODULES = Path("/lib/modules")
DKMS_STATE = Path("/var/lib/dkms/nhd-oled")
OLDEST = (6, 12)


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
            return (f"Linux {self.release} is older than {OLDEST[0]}.{OLDEST[1]}. "
                    "Use a newer kernel (on Raspberry Pi OS: sudo apt full-upgrade).")
        if not self.has_headers:
            advice = ("On 32-bit Raspberry Pi OS, boot a 32-bit kernel (arm_64bit=0 in "
                      "config.txt). Otherwise upgrade" if self.flavour == "rpi-v8" else "Upgrade")
            return (f"Linux {self.release} has no headers, and apt does not offer {self.headers}. "
                    f"{advice} to a kernel that has them.")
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


def buildable(kernels: Sequence[Kernel], running: Kernel) -> list[Kernel]:
    """Those that we can build for. The one that will boot next must be among them."""
    if not kernels:
        raise InstallError(f"no kernel is installed: {MODULES} has none")
    usable = [kernel for kernel in kernels if not kernel.obstacle]
    same_flavour = [kernel for kernel in kernels if kernel.flavour == running.flavour]
    if not usable or (same_flavour and same_flavour[-1] not in usable):
        raise InstallError((same_flavour or kernels)[-1].obstacle)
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
    print(f"Building the drivers for Linux {kernel.release}")
    try:
        run("dkms", "install", f"nhd-oled/{version}", "-k", kernel.release, "--force")
    except InstallError as error:
        # The log is about to be removed with the rest.
        log = DKMS_STATE / version / "build/make.log"
        lines = log.read_text(errors="replace").splitlines() if log.exists() else []
        summary = f"the drivers did not build for Linux {kernel.release}:"
        raise InstallError("\n  ".join([summary, *(lines[-30:] or [str(error)])])) from None
