# SPDX-License-Identifier: GPL-2.0-only
"""Applies the shipped overlays to a tree with the Raspberry Pi's labels."""

import functools
import subprocess
from pathlib import Path

from nhdsim import TOP, build
from nhdsim.firmware import flat_tree, overlay_params

DIRECTORY = TOP / "dt-bindings/overlays"
NAMES = sorted(path.stem for path in build.overlays().glob("*.dtbo") if "." not in path.stem)
# Between them, these have every piece that the others are made of.
MAIN = ["nhd-2_23-12832umy3-i2c", "nhd-3_12-25664umy3", "nhd-2_7-12864umy3-8080",
        "nhd-ssd1351-3wire", "nhd-ssd1306-6800", "nhd-us2066", "nhd-0420cw-ar3-6800-4bit"]


def dtc(source, *options):
    command = ["dtc", "-@", "-Wno-unit_address_vs_reg", "-I", "dts", "-O", "dtb", *options, source]
    result = subprocess.run(command, capture_output=True)
    assert (result.returncode, result.stderr) == (0, b"")
    return result.stdout


@functools.cache
def board():
    return dtc(Path(__file__).with_name("overlay-board.dts"))


compiled = functools.cache(build.overlay)


@functools.cache
def parameters(name, tree="raspberrypi"):
    return set(flat_tree.parse(compiled(name, tree)).child("__overrides__").properties)


def merged(*lines):
    """The board after these values of dtoverlay=."""
    tree = board()
    for line in lines:
        name, *given = line.split(",")
        tree = overlay_params.apply(tree, compiled(name), given)
    return tree
