# SPDX-License-Identifier: GPL-2.0-only
"""Which set of overlays the boot partition needs, and where its firmware looks for them."""

import os
from pathlib import Path

from .boot_settings import BootSettings

# How the names of each chip's trees start.
TREE_NAMES = {2835: ("bcm2708", "bcm2835"), 2836: ("bcm2709", "bcm2710", "bcm2836", "bcm2837"),
              2837: ("bcm2710", "bcm2837"), 2711: ("bcm2711",), 2712: ("bcm2712",), None: ("bcm2",)}


def _is_mainline(tree: Path) -> bool:
    """Only the Raspberry Pi kernel's trees take parameters."""
    content = tree.read_bytes()
    return tree.name.startswith("bcm283") or (b"brcm," in content
                                              and b"__overrides__" not in content)


def _system_prefix(settings: BootSettings) -> str:
    default = "upstream/" if settings.value("upstream_kernel") == "1" else ""
    return settings.value("os_prefix", default)


def _base_trees(settings: BootSettings, prefix: str) -> list[Path]:
    if chosen := settings.value("device_tree"):
        tree = settings.path(prefix + chosen)
        return [tree] if tree and tree.is_file() else []
    boot = settings.config.parent
    starts = tuple(prefix.lstrip("/") + start for start in TREE_NAMES[settings.board.chip])
    return [tree for tree in boot.rglob("*.dtb") if str(tree.relative_to(boot)).startswith(starts)]


def _live_tree_is_mainline(settings: BootSettings) -> bool:
    labels = settings.live_tree / "__symbols__"
    return (labels / "spi").exists() and not (labels / "spi0").exists()


def boots_mainline(settings: BootSettings) -> bool:
    """Whether the next boot has one of mainline's trees, as Debian's own kernel does."""
    prefers_mainline = settings.value("upstream_kernel") == "1"
    prefix = _system_prefix(settings)
    kinds = set(map(_is_mainline, _base_trees(settings, prefix) or _base_trees(settings, "")))
    if len(kinds) == 1:
        return kinds.pop()
    return prefers_mainline or (not kinds and _live_tree_is_mainline(settings))


def prefixes(settings: BootSettings) -> list[str]:
    """What may come before an overlay's file name, under any filter.

    The firmware heeds os_prefix only where it finds a README, and falls back to the shared folder.
    """
    shared = settings.possible_values("overlay_prefix")
    shared.add(settings.value("overlay_prefix", "overlays/"))
    own = {system + folder for folder in shared
           for system in (*settings.possible_values("os_prefix"), "upstream/")
           if (readme := settings.path(f"{system}{folder}README")) and readme.exists()}
    return sorted(shared | own)


def loaded_file(settings: BootSettings, name: str) -> Path:
    """Where the firmware looks for an overlay. It takes a name with a dot as a whole file name."""
    boot, shared = settings.config.parent, settings.value("overlay_prefix", "overlays/").lstrip("/")
    own = _system_prefix(settings).lstrip("/") + shared
    prefix = own if os.path.exists(boot / f"{own}README") else shared
    return boot / f"{prefix}{name}{'' if '.' in name else '.dtbo'}"


def copies(settings: BootSettings, shared_files: Path, mainline: bool) -> dict[Path, Path]:
    """Each file's source under PREFIX/share/nhd-oled, by its place on the boot partition."""
    folder = shared_files / ("mainline-overlays" if mainline else "overlays")
    return {place: source for source in folder.glob("nhd-*") for prefix in prefixes(settings)
            if (place := settings.path(prefix + source.name))}


def every_copy(settings: BootSettings, shared_files: Path) -> set[Path]:
    return {*copies(settings, shared_files, False), *copies(settings, shared_files, True)}
