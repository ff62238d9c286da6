# SPDX-License-Identifier: GPL-2.0-only
"""The steps of an install and an uninstall."""

import argparse
import fcntl
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from functools import partial
from itertools import chain
from pathlib import Path

import catalogue

from . import TOP, InstallError, boot, kernels, lasting, overlay_files, packages, request
from .boot_settings import BootSettings, of_machine
from .panel_setup import PanelSetup
from .progress import shown_as
from .transaction import Transaction, run

PREFIX = "/usr/local"
SHARED_FILES = Path(PREFIX, "share/nhd-oled")
RECORD = Path("/var/lib/nhd-oled/installed.json")
TOOLS = ["dkms", "device-tree-compiler", "gcc", "libc6-dev", "make"]
# The command loads these when it needs them, and does without if they are missing.
EXTRAS = ["fonts-dejavu-core", "libharfbuzz0b", "librsvg2-2"]
RUNNING = kernels.Kernel(os.uname().release)
INTERRUPTS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@dataclass
class Record:
    """What an install added, for the next install and the uninstall."""

    files: list[str] = field(default_factory=list)
    directories: list[str] = field(default_factory=list)
    packages: list[str] = field(default_factory=list)

    @staticmethod
    def load() -> "Record":
        try:
            return Record(**json.loads(RECORD.read_bytes())) if RECORD.exists() else Record()
        except (ValueError, TypeError):
            raise InstallError(f"{RECORD} is damaged: delete it, then run make install") from None


def _first_offered(names: list[str], present: set[str]) -> list[str]:
    """One of a package's possible names, unless it is installed or apt has none."""
    return list(filter(packages.offered, names))[:1] if present.isdisjoint(names) else []


def _add_packages(transaction: Transaction, settings: BootSettings | None) -> list[str]:
    """Installs the build tools and kernel headers, and returns the ones that were missing.

    A kernel that they would not help is refused first.
    """
    every, present = kernels.installed(), packages.installed()
    supported = [kernel for kernel in every if kernel.is_supported]
    bare = [kernel for kernel in supported if not kernel.has_headers]
    kernels.buildable(every, RUNNING, settings, hopeful=bare)

    needed = TOOLS + re.sub("#.*", "", (TOP / "tools/nhd-oled/build-depends").read_text()).split()
    missing = [name for name in needed if name not in present]
    if missing or bare:
        packages.refresh()
    missing += [name for name in EXTRAS if name not in present and packages.offered(name)]
    headers = {kernel: _first_offered([kernel.headers] if kernel in bare else [], set())
               + _first_offered(kernel.tracking_headers, present) for kernel in supported}
    kernels.buildable(every, RUNNING, settings, hopeful=[one for one in bare if headers[one]])

    missing = list(dict.fromkeys(chain(missing, *headers.values())))
    if missing:
        packages.add(transaction, missing)
    return missing


def _stage(scratch: Path, settings: BootSettings | None) -> dict[Path, Path]:
    """Builds the files to install, and returns each one's source by its destination."""
    root = scratch / "root"
    with shown_as("Building the command and the overlays"):
        run(TOP / "scripts/packaging/stage", root, PREFIX)
    files = {"/" / path.relative_to(root): path for path in root.rglob("*")
             if path.is_file() or path.is_symlink()}
    if settings:
        files |= overlay_files.copies(settings, root / SHARED_FILES.relative_to("/"),
                                      overlay_files.boots_mainline(settings))
    return files


def _boot_settings() -> BootSettings | None:
    """Refuses a machine that would not keep a change."""
    settings = of_machine()
    lasting.check(Path("/"), settings)
    return settings


def _reload_services() -> None:
    """Only a courtesy, as the user is told to reboot."""
    for command in (["udevadm", "control", "--reload"], ["systemctl", "daemon-reload"]):
        if shutil.which(command[0]) and Path("/run/systemd/system").is_dir():
            subprocess.run(command, capture_output=True)


def _remove(transaction: Transaction, files: set[str], directories: list[str]) -> None:
    for path in map(Path, files):
        transaction.remove(path)
        if path.suffix == ".py":
            for compiled in path.parent.glob(f"__pycache__/{path.stem}.*"):
                transaction.remove(compiled)
            transaction.remove_if_empty(path.with_name("__pycache__"))
    for name in sorted(directories, reverse=True):
        transaction.remove_if_empty(Path(name))


def _install_software(transaction: Transaction, settings: BootSettings | None) -> None:
    old = Record.load()
    added = _add_packages(transaction, settings)
    usable = kernels.buildable(kernels.installed(), RUNNING, settings)
    for kernel in kernels.installed():
        if kernel not in usable:
            print(f"Skipping a kernel: {kernel.obstacle.partition('. ')[0]}")

    files = _stage(transaction.scratch, settings)
    version = kernels.dkms_setting("PACKAGE_VERSION")
    stale = set(old.files) - set(map(str, files))
    is_new_source = any(name.startswith("/usr/src/") for name in stale) or any(
        not path.exists() or path.read_bytes() != source.read_bytes()
        for path, source in files.items() if path.is_relative_to("/usr/src"))
    unbuilt = [kernel for kernel in usable
               if is_new_source or not kernels.has_modules(kernel, version)]
    # DKMS needs a module's source in order to remove it, so the undoing nests around the files.
    if unbuilt:
        kernels.preserve_modules(transaction)
    if is_new_source:
        kernels.remove_modules()
    for path, source in sorted(files.items()):
        if source.is_symlink():
            transaction.link(path, source.readlink())
        else:
            transaction.write(path, source.read_bytes(), source.stat().st_mode)
    _remove(transaction, stale, old.directories)
    if unbuilt:
        transaction.on_failure(kernels.remove_modules)
        print(f"Kernels to build for: {len(unbuilt)}. Each takes a minute or more.")
    for kernel in unbuilt:
        kernels.build_modules(kernel, version)

    directories = {*old.directories, *map(str, transaction.new_directories), str(RECORD.parent)}
    record = Record(sorted(map(str, files)), sorted(directories), sorted({*old.packages, *added}))
    transaction.write(RECORD, json.dumps(asdict(record), indent=1).encode() + b"\n")


def install(wanted: request.Request | None, transaction: Transaction) -> str:
    if not packages.installed().isdisjoint({"nhd-oled", "nhd-oled-dkms"}):
        raise InstallError("nhd-oled is installed from packages. Upgrade those, or first run: "
                           "sudo apt purge nhd-oled nhd-oled-dkms")
    settings = _boot_settings()
    panel = PanelSetup(settings, wanted) if settings else None
    _install_software(transaction, settings)
    if panel:
        panel.write(transaction)
    advice = panel.advice() if panel else [
        "This machine has no config.txt, so describe the panel in its device tree: "
        "see Documentation/user/bindings.md."]
    done = "Installed." if transaction.has_changes else "Already installed: nothing changed."
    return "\n".join([done, *advice, "Then reboot. If the panel stays dark, run: nhd-oled doctor"])


def uninstall(transaction: Transaction) -> str:
    if not RECORD.exists():
        return "Nothing to remove: make install has not been run on this machine."
    record = Record.load()
    settings = _boot_settings()
    if settings:
        boot.remove_block(transaction, settings)
        record.files += map(str, overlay_files.every_copy(settings, SHARED_FILES))
    elif any(name.startswith("/boot/") for name in record.files):
        raise InstallError("config.txt is not there: mount the boot partition")
    for link in list(Path("/etc/systemd/system").glob("*.wants/nhd-oled-*.service")):
        transaction.remove(link)
    kernels.preserve_modules(transaction)
    kernels.remove_modules()
    _remove(transaction, {*record.files, str(RECORD)}, record.directories)
    kept = f"\nIf nothing else needs them: sudo apt purge {' '.join(record.packages)}"
    return "Removed. Reboot to unload the drivers." + (kept if record.packages else "")


def _read_arguments() -> Callable[[Transaction], str]:
    parser = argparse.ArgumentParser(description="Installs or removes nhd-oled.")
    parser.add_argument("action", choices=["install", "uninstall"])
    for name in ("panel", "bus", "params"):
        parser.add_argument(f"--{name}", default="")
    given = parser.parse_args()
    if given.action == "uninstall":
        return uninstall
    if given.panel:
        return partial(install, request.parse(given.panel, given.bus, given.params))
    if RECORD.exists() and not given.bus and not given.params:
        return partial(install, None)
    raise InstallError(f"name the panel: sudo make install PANEL=<part>\n{catalogue.choices()}")


def _carry_out(action: Callable[[Transaction], str]) -> int:
    with tempfile.TemporaryDirectory(prefix="nhd-oled.") as scratch:
        transaction = Transaction(Path(scratch))
        for number in INTERRUPTS:
            signal.signal(number, signal.default_int_handler)
        try:
            summary = action(transaction)
        except BaseException as error:
            for number in INTERRUPTS:
                signal.signal(number, signal.SIG_IGN)
            is_undone = transaction.roll_back()
            print(f"error: {str(error) or 'interrupted'}", file=sys.stderr)
            if is_undone:
                print("The system is as it was.", file=sys.stderr)
            if not isinstance(error, (InstallError, OSError, KeyboardInterrupt)):
                raise
            return 1
    if transaction.has_changes:
        # The next step is to switch the power off.
        os.sync()
        _reload_services()
    print(summary)
    return 0


def main() -> int:
    try:
        action = _read_arguments()
        if os.geteuid() != 0:
            raise InstallError("this needs root: put sudo in front of make")
        if not shutil.which("apt-get"):
            raise InstallError("this needs apt. Documentation/user/install.md has another way")
    except InstallError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    # The variables given to make would otherwise reach the kernel's makefiles.
    for name in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS"):
        os.environ.pop(name, None)
    os.environ.update(LC_ALL="C", DEBIAN_FRONTEND="noninteractive",
                      PATH=os.environ.get("PATH", os.defpath) + ":/usr/sbin:/sbin")
    os.umask(0o022)
    with open("/run/lock/nhd-oled-install", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        return _carry_out(action)
