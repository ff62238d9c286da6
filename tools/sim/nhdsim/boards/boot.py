# SPDX-License-Identifier: GPL-2.0-only
"""Every board gets its device tree as a Raspberry Pi does: from a config.txt, by the firmware."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .. import SimulatorError, build, firmware
from ..firmware import overlay_params
from . import pi3, virt

BOARDS = ("virt", "pi3", "pi3-mainline")


def _write_partition(folder: Path, base: bytes, lines: Sequence[str], kind: str) -> None:
    """The firmware would skip a mistake and go on, so the lines are tried first."""
    (folder / "overlays").mkdir()
    config = []
    for line in lines:
        if not re.fullmatch(r"[!-~]*", line):
            raise SimulatorError(f"{line!r} has a character that config.txt cannot take")
        name, *parameters = line.split(",")
        name = name.replace(".", "_")
        overlay = build.overlay(name, kind)
        base = overlay_params.apply(base, overlay, parameters)
        (folder / "overlays" / f"{name}.dtbo").write_bytes(overlay)
        config += [f"dtoverlay={name}", *(f"dtparam={parameter}" for parameter in parameters)]
    (folder / "config.txt").write_text("".join(f"{line}\n" for line in config))


def device_tree(board: str, kernel: str, lines: Sequence[str] = (), partition: Path | None = None,
                cpus: int = 1, source: str = "", log: list[str] | None = None) -> bytes:
    """From an existing boot `partition`, or else from a new one with these overlay `lines`.
    `source` is added to the board's own tree first. `log` gains what the firmware skipped."""
    if board not in BOARDS:
        raise SimulatorError(f"there is no board {board!r}; the choices are {', '.join(BOARDS)}")
    with tempfile.TemporaryDirectory(prefix="nhd-oled-boot-") as name:
        folder = partition or Path(name)
        if not partition:
            (folder / "config.txt").touch()
        if board == "virt":
            base = virt.tree(cpus, source)
        else:
            base = pi3.tree(kernel)
            base = base if board == "pi3-mainline" else firmware.base_tree(folder, base)
            if source:
                base = overlay_params.apply(
                    base, build.compile_tree(f"/dts-v1/; /plugin/; {source}"), [])
        if not partition:
            _write_partition(folder, base, lines,
                             "mainline" if board == "pi3-mainline" else "raspberrypi")
        return firmware.boot_tree(folder, base, log=log)
