# SPDX-License-Identifier: GPL-2.0-only
"""The bindings pass dt-schema, accept their examples and the overlays, and refuse bad nodes."""

import re
import subprocess

import pytest

import overlays
from nhdsim import build, parts
from nhdsim.firmware import flat_tree

DIRECTORY = overlays.TOP / "dt-bindings"
BINDINGS = sorted(DIRECTORY.glob("*/*.yaml"))
MONO, GREY, COLOUR, TEXT = ("nhd-2.23-12832umy3", "nhd-2.7-12864umy3", "nhd-1.27-12896ugc3",
                            "nhd-0420cw-ar3")
CARE = "rotate=180,brightness=9,dim_after=60,off_after=86400,refresh_interval=5,keep_picture"
PICTURE = CARE + ",bpp=16,fps=30,invert,orbit_step=60"


def grey_table(levels):
    return ",".join(f"grey{level}={level + 1}" for level in range(1, levels + 1))


GOOD = overlays.MAIN + [
    *(part.overlay(part.buses[0]) for part in parts.PANELS),
    "nhd-ssd1306-3wire,ssd1306-64x32,first_column=64,row_offset=63,com_wiring=3,tear_free,mirror_x",
    "nhd-us2066-i2c,seg_pins=0x30,gpio_vsl=0x83,mirror_y",
    f"{MONO},{PICTURE},dither,threshold=1,tear_free,cpol,cpha,no_reset",
    f"{GREY}-8080,{PICTURE},dither,{grey_table(15)},no_cs,no_rd,font_spi1-0",
    f"nhd-3.12-25664umy3,{PICTURE},dither,tear_free,perceptual_grey",
    f"{COLOUR},{PICTURE},rgb666,{grey_table(63)},balance_red=1,balance_green=2,balance_blue=3",
    f"{TEXT}-6800-4bit,{CARE},character_rom=B,5v_io,no_rw",
]
# An overlay line, cells to put on its panel (None removes), and what the complaint names.
BAD = [
    (f"{MONO},rotate=45", {}, "rotation"),
    (f"{TEXT},rotate=90", {}, "rotation"),
    ("nhd-0216cw-ar3,rotate=180", {}, "rotation"),
    (f"{TEXT},character_rom=D", {}, "character-rom"),
    (f"{MONO},threshold=0", {}, "threshold"),
    ("nhd-ssd1306,tear_free", {}, "tear-free"),
    ("nhd-ssd1327,com_wiring=2", {}, "com-wiring"),
    (f"{TEXT},seg_pins=1", {}, "seg-pins"),
    (f"{MONO},bpp=24", {}, "fbdev-bpp"),
    (f"{MONO},fps=121", {}, "fps"),
    (f"{MONO},off_after=86401", {}, "off-after-sec"),
    (f"{GREY},brightness=128", {}, "default-brightness"),
    (f"{COLOUR},brightness=17", {}, "default-brightness"),
    (f"{GREY},{grey_table(14)}", {}, "grey-table"),
    (f"{COLOUR},{grey_table(15)}", {}, "grey-table"),
    (f"{GREY},perceptual_grey,{grey_table(15)}", {}, "perceptual-grey"),
    (f"{COLOUR},balance_red=9", {}, "colour-balance"),
    (f"{GREY},font_speed=40000000", {}, "spi-max-frequency"),
    (GREY, {"dc-gpios": None}, "dc-gpios"),
    (MONO, {"dc-gpios": None}, "dc-gpios"),
    (GREY, {"newhaven,rgb666": []}, "rgb666"),
    (GREY, {"newhaven,unheard-of": []}, "unheard-of"),
    (f"{GREY}-8080", {"wr-gpios": None}, "wr-gpios"),
    (f"{GREY}-8080", {"enable-gpios": [1, 4, 0]}, "enable-gpios"),
    (f"{GREY}-8080", {"data-gpios": [1, 4, 0] * 4}, "data-gpios"),
    (f"{TEXT}-8080", {"data-gpios": [1, 4, 0] * 5}, "data-gpios"),
]


def output(*command):
    tools = build.set_up("dt-schema") / "usr"
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            env={"PATH": f"{tools}/bin:/usr/bin",
                                 "PYTHONPATH": f"{tools}/lib/python3/dist-packages"})
    assert result.returncode == 0, result.stdout
    return result.stdout


@pytest.fixture(scope="module")
def validate(tmp_path_factory):
    """Gives what dt-validate says of some trees, which it calls 0.dtb, 1.dtb and so on."""
    scratch = tmp_path_factory.mktemp("bindings")
    assert output("dt-mk-schema", "-j", "-o", scratch / "schema.json", DIRECTORY) == ""

    def run(trees):
        paths = [scratch / f"{number}.dtb" for number in range(len(trees))]
        for path, tree in zip(paths, trees):
            path.write_bytes(tree)
        return output("dt-validate", "-s", scratch / "schema.json", *paths)

    return run


def test_bindings_follow_the_meta_schema():
    assert len(BINDINGS) == 4
    assert output("dt-doc-validate", "-u", DIRECTORY, *BINDINGS) == ""


def test_examples_are_valid(validate, tmp_path):
    trees = []
    for binding in BINDINGS:
        text = re.sub(r"#include .*", "", output("dt-extract-example", binding))
        source = tmp_path / "example.dts"
        source.write_text(text.replace("GPIO_ACTIVE_HIGH", "0").replace("GPIO_ACTIVE_LOW", "1"))
        trees.append(overlays.dtc(source, "-q"))
    assert sum(b"newhaven," in tree for tree in trees) == 3
    assert validate(trees) == ""


def test_merged_overlays_are_valid(validate):
    assert validate([overlays.merged(line) for line in GOOD]) == ""


def test_bad_nodes_are_refused(validate):
    trees = []
    for line, edits, _ in BAD:
        root = flat_tree.parse(overlays.merged(line))
        panel, = (node for _, node in root.walk() if "reset-gpios" in node.properties)
        for name, cells in edits.items():
            panel.properties[name] = b"".join(map(flat_tree.cell, cells or []))
            if cells is None:
                del panel.properties[name]
        trees.append(flat_tree.flatten(root))
    complaints = validate(trees)
    for number, (line, edits, culprit) in enumerate(BAD):
        said = "".join(re.findall(rf"/{number}\.dtb:.*(?:\n\t.*)*", complaints))
        # dt-validate does not name a property that is forbidden outright.
        assert culprit in said or "False schema does not allow" in said, (line, edits)


def test_bindings_name_every_property_that_the_drivers_read():
    def names(paths):
        return {name for path in paths for name in re.findall(r"newhaven,[\w.-]+\w",
                                                              path.read_text())}

    assert names(overlays.TOP.glob("drivers/*/*.c")) <= names(BINDINGS)
