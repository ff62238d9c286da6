# SPDX-License-Identifier: GPL-2.0-only
"""What a Raspberry Pi's firmware makes of a boot partition: the tree that it gives the kernel.

The firmware is closed. These rules come from Raspberry Pi's documentation of config.txt and of
device trees, and from its dtoverlay library. They share no code with the installer, whose work
they judge. HAT EEPROMs and overlay_map.dtb, which names none of our overlays, are left out.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from .. import SimulatorError, build
from . import flat_tree, overlay_params

LONGEST_LINE = 98
DEEPEST_INCLUDE = 8
# The model filters that each board passes, and its board type.
MODELS = {
    "pi02": ({"pi0", "pi0w", "pi02"}, 0x12),
    "pi3": ({"pi3"}, 0x08),
    "pi3+": ({"pi3", "pi3+"}, 0x0D),
    "pi4": ({"pi4"}, 0x11),
    "pi400": ({"pi4", "pi400"}, 0x13),
    "pi5": ({"pi5"}, 0x17),
}
OVERLAY_KEYS = ("dtoverlay", "device_tree_overlay")
PARAMETER_KEYS = ("dtparam", "dtparams", "device_tree_param", "device_tree_params")
PI_KERNEL_TREE = Path(__file__).with_name("pi-kernel.dts")


def _file(boot_dir: Path, name: str) -> Path | None:
    """FAT ignores case, and has no links."""
    path = boot_dir
    for step in filter(None, name.lower().split("/")):
        entries = path.iterdir() if path.is_dir() else ()
        found = next((entry for entry in entries if entry.name.lower() == step), None)
        if not found or found.is_symlink():
            return None
        path = found
    return path if path.is_file() else None


def _lines(boot_dir: Path, name: str, filters: dict[str, bool], model: str,
           depth: int = 0) -> Iterator[str]:
    path = _file(boot_dir, name)
    if not path or depth > DEEPEST_INCLUDE:
        return
    for whole in path.read_bytes().decode("latin-1").split("\n"):
        line = whole[:LONGEST_LINE].strip(" \t\r")
        if header := re.match(r"\[(.*?)\]", line):
            _apply_filter(filters, header[1].lower(), model)
        elif all(filters.values()):
            if included := re.match(r"include\s+(\S+)", line):
                yield from _lines(boot_dir, included[1], filters, model, depth + 1)
            else:
                yield line


def _apply_filter(filters: dict[str, bool], name: str, model: str) -> None:
    """A filter replaces the last of its kind, and combines with those of other kinds."""
    passes, board_type = MODELS[model]
    if name == "all":
        filters.clear()
    elif re.fullmatch(r"(pi|cm)\d.*", name):
        filters["model"] = name in passes
    elif match := re.fullmatch(r"board-type=(0x[0-9a-f]+|[1-9]\d*)", name):
        filters["model"] = int(match[1], 0) == board_type
    else:
        # [none], [tryboot], and tests of a monitor, a pin or a serial number that we lack.
        filters[re.split(r"[\d=]", name)[0]] = False


def _settings(boot_dir: Path, model: str) -> list[tuple[str, str]]:
    if not _file(boot_dir, "config.txt"):
        raise SimulatorError(f"{boot_dir} has no config.txt")
    matches = (re.match(r"(\w+)=(\S*)", line) for line in _lines(boot_dir, "config.txt", {}, model))
    return [(match[1], match[2]) for match in matches if match]


def _os_prefix(boot_dir: Path, values: dict[str, str]) -> str:
    """It counts only if the kernel is there."""
    prefix = values.get("os_prefix", "upstream/" if values.get("upstream_kernel") == "1" else "")
    kernel = values.get("kernel", "kernel8.img")
    return prefix if _file(boot_dir, kernel if kernel.startswith("/") else prefix + kernel) else ""


def _overlay_prefix(boot_dir: Path, values: dict[str, str]) -> str:
    shared = values.get("overlay_prefix", "overlays/")
    own = _os_prefix(boot_dir, values) + shared
    return own if _file(boot_dir, own + "README") else shared


def _loads(settings: list[tuple[str, str]]) -> list[tuple[str, list[str]]]:
    """Each overlay's name, with the parameters in its scope. No name means the board's tree."""
    loads: list[tuple[str, list[str]]] = [("", [])]
    for key, value in settings:
        if key in OVERLAY_KEYS:
            name, value = (*re.split("[,:]", value, maxsplit=1), "")[:2]
            loads.append((name, []))
        if key in OVERLAY_KEYS + PARAMETER_KEYS:
            loads[-1][1].extend(filter(None, value.split(",")))
    return loads


def _link(boot_dir: Path, prefix: str, name: str, base: flat_tree.Node) -> flat_tree.Node:
    file_name = prefix + (name if "." in name else f"{name}.dtbo")
    path = _file(boot_dir, file_name)
    if not path:
        raise ValueError(f"there is no file {file_name}")
    return overlay_params.link(base, path.read_bytes())


def boot_tree(boot_dir: Path, base_dtb: bytes, model: str = "pi3",
              log: list[str] | None = None) -> bytes:
    """Like the firmware, it skips what it cannot use. The reasons are added to `log`."""
    log = [] if log is None else log
    settings = _settings(boot_dir, model)
    prefix = _overlay_prefix(boot_dir, dict(settings))
    base = flat_tree.parse(base_dtb)
    for name, given in _loads(settings):
        overlay = base
        try:
            overlay = _link(boot_dir, prefix, name, base) if name else base
        except ValueError as error:
            log.append(f"skipped the overlay {name}: {error}")
        for parameter in given:
            is_own = parameter.partition("=")[0] in overlay_params.parameters(overlay)
            try:
                overlay_params.set_parameter(overlay if is_own else base, parameter)
            except ValueError:
                log.append(f"skipped the parameter {parameter}")
        if overlay is not base:
            try:
                overlay_params.merge(base, overlay)
            except ValueError as error:
                log.append(f"could not merge the overlay {name}: {error}")
    return flat_tree.flatten(base, flat_tree.reservations(base_dtb))


def base_tree(boot_dir: Path, mainline_dtb: bytes) -> bytes:
    """The kind of tree that a Pi 3 would take from this partition, made from mainline's."""
    values = dict(_settings(boot_dir, "pi3"))
    prefix = _os_prefix(boot_dir, values)
    own, mainline = (_file(boot_dir, f"{prefix}bcm{chip}-rpi-3-b.dtb") for chip in (2710, 2837))
    prefers_mainline = values.get("upstream_kernel") == "1"
    if prefers_mainline if bool(own) == bool(mainline) else mainline:
        return mainline_dtb
    additions = build.call("dtc", "-q", "-@", "-O", "dtb", PI_KERNEL_TREE)
    return overlay_params.apply(mainline_dtb, additions, [])
