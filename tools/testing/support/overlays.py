# SPDX-License-Identifier: GPL-2.0-only
"""Compiles the shipped overlays, and applies them to a tree with the Raspberry Pi's labels."""

import functools
import subprocess
from pathlib import Path

from nhdsim import flat_tree, overlay_params

TOP = Path(__file__).resolve().parents[3]
DIRECTORY = TOP / "dt-bindings/overlays"
NAMES = sorted(path.stem for path in DIRECTORY.glob("*.dts"))


def dtc(source, *options):
    command = ["dtc", "-@", "-Wno-unit_address_vs_reg", "-I", "dts", "-O", "dtb", *options, source]
    result = subprocess.run(command, capture_output=True)
    assert (result.returncode, result.stderr) == (0, b"")
    return result.stdout


@functools.cache
def board():
    return dtc(Path(__file__).with_name("overlay-board.dts"))


@functools.cache
def compiled(name):
    return dtc(DIRECTORY / f"{name}.dts")


def parameters(name):
    return set(flat_tree.parse(compiled(name)).child("__overrides__").properties)


def merged(*lines):
    """The board after these values of dtoverlay=."""
    tree = board()
    for line in lines:
        name, *given = line.split(",")
        tree = overlay_params.apply(tree, compiled(name), given)
    return tree
