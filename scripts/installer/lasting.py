# SPDX-License-Identifier: GPL-2.0-only
"""Refuses a system that would not keep what is done to it."""

import re
from pathlib import Path

from . import InstallError
from .boot_settings import BootSettings

# What raspi-config and others use to keep all changes in memory.
FORGETFUL = re.compile(r"""(?<!\S)(overlayroot=["']?tmpfs|boot=overlay|systemd\.volatile=overlay"""
                       r"|init=\S*overlayRoot\.sh)")


def _text(path: Path) -> str:
    return re.sub("#.*", "", path.read_text(errors="replace")) if path.is_file() else ""


def check(root: Path, settings: BootSettings | None) -> None:
    # By mount point: the kind of file system, and ro or rw.
    mounts = {place: (kind, access) for place, kind, access
              in re.findall(r"^\S+ (\S+) (\S+) (r[ow])", _text(root / "proc/mounts"), re.M)}
    sources = [root / "proc/cmdline", root / "etc/overlayroot.conf"]
    sources += [settings.config.with_name("cmdline.txt")] if settings else []
    # overlayroot-chroot has the same settings, but its root is the real one.
    is_overlay = mounts.get("/", ("",))[0] == "overlay"
    for source in sources:
        if is_overlay and (found := FORGETFUL.search(_text(source))):
            raise InstallError(
                f"this system forgets every change when it reboots, as {source} has "
                f"{found[0]}. Switch the overlay file system off (sudo raspi-config, under "
                "Performance Options), reboot, and try again. You can switch it back on afterwards")
    boot = "/" / settings.config.parent.relative_to(root) if settings else "/"
    for place in ("/", str(boot)):
        if mounts.get(place, ("", "rw"))[1] == "ro":
            raise InstallError(f"{place} is read-only: run 'sudo mount -o remount,rw {place}', "
                               "and try again")
