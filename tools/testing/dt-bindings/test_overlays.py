# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay's defaults, each parameter's whole effect on the tree, and the README."""

import functools
import re
import subprocess

import pytest

import overlays
from nhdsim import parts
from nhdsim.firmware import flat_tree, overlay_params

PARALLEL = ["6800", "8080"]
# Each chip's buses and top clock, the part that its overlays have by default, and the released
# parts, which have overlays of their own.
CHIPS = {
    "ssd1305": (["spi", "i2c", *PARALLEL], 4000000, "128x32", "2.23-12832umy3 2.23-12832ucy3"),
    "ssd1306": (["spi", "3wire", "i2c", *PARALLEL], 10000000, "128x64", ""),
    "ssd1309": (["spi", "3wire", "i2c", *PARALLEL], 10000000, "128x64", ""),
    "ssd1322": (["spi", "3wire", *PARALLEL], 10000000, "256x64",
                "3.12-25664umy3 3.12-25664ucy2 2.8-25664ucy2 2.7-12864wdy3"),
    "ssd1325": (["spi", *PARALLEL], 4000000, "128x64", "2.7-12864umy3 2.7-12864ucy3"),
    "ssd1327": (["spi", "3wire", "i2c", *PARALLEL], 6250000, "128x128", ""),
    "ssd1351": (["spi", "3wire", *PARALLEL], 4500000, "128x128",
                "1.27-12896ugc3 1.27-12896asc3 1.5-128128ugc3 1.5-128128asc3"),
    "us2066": (["spi", "i2c", *PARALLEL, "6800-4bit", "8080-4bit"], 1000000, "20x4",
               "0420cw-ar3 0220cw-ar3 0216cw-ar3"),
}
# The chip, part and bus, by the overlay's name.
EXPECTED = {
    f"nhd-{stem}{'' if bus == 'spi' else '-' + bus}".replace(".", "_"):
    (chip, f"{chip}-{size}" if stem == chip else f"nhd-{stem}", bus)
    for chip, (buses, _, size, released) in CHIPS.items()
    for stem in (chip, *released.split()) for bus in buses}
FLAGS_OF_PARTS = {part.name.replace(".", "_"): part.name for part in parts.PANELS}
GPIO, = flat_tree.parse(overlays.board()).find("gpio").cells("phandle")
HIGH, LOW = 0, 1
DATA_PINS = [5, 6, 12, 13, 16, 19, 20, 21]

NUMBERS = {
    "speed": "spi-max-frequency", "rotate": "rotation", "brightness": "default-brightness",
    "dim_after": "newhaven,dim-after-sec", "off_after": "newhaven,off-after-sec",
    "refresh_interval": "newhaven,refresh-interval-sec", "fps": "newhaven,fps",
    "orbit_step": "newhaven,orbit-step-sec", "threshold": "newhaven,threshold",
    "bpp": "newhaven,fbdev-bpp",
    **{name: "newhaven," + name.replace("_", "-") for name in
       ("first_column", "row_offset", "com_wiring", "seg_pins", "gpio_vsl")},
}
FLAGS = {
    "cpha": "spi-cpha", "cpol": "spi-cpol",
    **{name: "newhaven," + name.replace("_", "-") for name in
       ("keep_picture", "invert", "dither", "tear_free", "perceptual_grey", "rgb666", "5v_io",
        "mirror_x", "mirror_y")},
}
PINS = {"reset_pin": "reset", "dc_pin": "dc", "pin_cs": "cs", "pin_wr": "wr", "pin_rd": "rd",
        "pin_en": "enable", "pin_rw": "rw"}
COLOURS = ["red", "green", "blue"]


def facts(blob):
    """{(path, property): value}, leaving out what only links nodes together."""
    def value(node, name):
        is_text = name in ("compatible", "status", "newhaven,character-rom")
        return node.strings(name)[0] if is_text else node.cells(name)

    return {(path, name): value(node, name) for path, node in flat_tree.parse(blob).walk()
            for name in node.properties
            if name not in ("phandle", "model") and path not in ("/__symbols__", "/aliases")}


@functools.cache
def board_facts():
    return facts(overlays.board())


def changes(*lines):
    after = facts(overlays.merged(*lines))
    assert board_facts().keys() <= after.keys()
    return {key: value for key, value in after.items() if board_facts().get(key) != value}


class Wanted:
    """What an overlay should do to the board, worked out from the manual."""

    def __init__(self, name):
        chip, part, self.bus = EXPECTED[name.replace(".", "_")]
        self.panel = {"compatible": "newhaven," + part, "reset-gpios": [GPIO, 25, LOW]}
        self.font = {"compatible": "newhaven,multi-font", "spi-max-frequency": [10000000]}
        self.place = self.font_place = None
        if self.bus in ("spi", "3wire"):
            self.place = ("spi-0", 0)
            self.font_place = ("spi-0", 1) if "um" in part else None
            self.panel["spi-max-frequency"] = [CHIPS[chip][1]]
            if self.bus == "spi" and chip != "us2066":
                self.wire(dc=(24, HIGH))
        elif self.bus == "i2c":
            self.place = ("i2c-1", 0x3C)
        else:
            pins = DATA_PINS[4:] if "4bit" in self.bus else DATA_PINS
            self.panel["data-gpios"] = [cell for pin in pins for cell in (GPIO, pin, HIGH)]
            self.wire(dc=(24, HIGH), cs=(27, LOW))
            if "8080" in self.bus:
                self.wire(wr=(22, LOW), rd=(23, LOW))
            else:
                self.wire(rw=(22, HIGH), enable=(23, HIGH))

    def wire(self, **lines):
        self.panel.update({f"{name}-gpios": [GPIO, *line] for name, line in lines.items()})

    def try_parameter(self, name):
        """Takes on the effect of some use of the parameter, and returns that use."""
        if match := re.fullmatch(r"(font_)?spi(\d)-(\d)", name):
            place = (f"spi-{match[2]}", int(match[3]))
            if match[1]:
                self.font_place = place
            elif place != self.place:
                self.place, self.font_place = place, None
        elif match := re.fullmatch(r"i2c(\d)", name):
            self.place = (f"i2c-{match[1]}", 0x3C)
        elif name in FLAGS_OF_PARTS:
            self.panel["compatible"] = "newhaven," + FLAGS_OF_PARTS[name]
        elif name == "no_font":
            self.font_place = None
        elif name.startswith("no_"):
            del self.panel[f"{name[3:]}-gpios"]
        elif name in FLAGS:
            self.panel[FLAGS[name]] = []
        elif name == "i2c-path":
            self.place = ("i2c-4", 0x3C)
            return "i2c-path=/i2c-4"
        elif name == "addr":
            self.place = ("i2c-1", 0x3D)
            return "addr=0x3d"
        elif name == "character_rom":
            self.panel["newhaven,character-rom"] = "C"
            return "character_rom=C"
        else:
            self.set_number(name, 17)
            return f"{name}=17"
        return name

    def set_number(self, name, number):
        if name in PINS:
            self.panel[f"{PINS[name]}-gpios"][1] = number
        elif name.startswith("pin_d"):
            self.panel["data-gpios"][3 * (int(name[5:]) - 8) + 1] = number
        elif name.startswith("grey"):
            self.panel["newhaven,grey-table"] = [0] * (int(name[4:]) - 1) + [number]
        elif name.startswith("balance_"):
            self.panel["newhaven,colour-balance"] = [0] * COLOURS.index(name[8:]) + [number]
        elif name == "font_speed":
            self.font["spi-max-frequency"] = [number]
        else:
            self.panel[NUMBERS[name]] = [number]

    def changes(self):
        nodes = {}
        for name, place, node in (("display", self.place, self.panel),
                                  ("font-rom", self.font_place, self.font)):
            if place:
                bus, address = place
                nodes[f"/{bus}"] = {"status": "okay"}
                nodes[f"/{bus}/{name}@{address:x}"] = {**node, "reg": [address]}
                if "spi" in bus:
                    nodes[f"/{bus}/spidev@{address}"] = {"status": "disabled"}
        if not self.place:
            nodes[f"/oled-dc{self.panel['dc-gpios'][1]}"] = self.panel
        return {(path, name): value for path, node in nodes.items() for name, value in node.items()}


def test_the_overlays_are_those_of_the_chips_and_of_the_released_parts():
    assert overlays.NAMES == sorted(EXPECTED)
    for name in overlays.NAMES:
        assert changes(name) == Wanted(name).changes(), name


def test_every_part_has_a_line_for_each_of_its_buses():
    for part in parts.PANELS:
        for bus in part.buses:
            name, *given = part.overlay(bus).split(",")
            assert EXPECTED[name][::2] == (part.chip, bus)
            assert {word.partition("=")[0] for word in given} <= overlays.parameters(name)
        assert f"newhaven,{part.name}" in changes(part.overlay(bus)).values()


@pytest.mark.parametrize("name", overlays.MAIN)
def test_every_parameter(name, tmp_path):
    (tmp_path / "board").write_bytes(overlays.board())
    (tmp_path / "overlay").write_bytes(overlays.compiled(name))
    subprocess.run(["fdtoverlay", "-i", "board", "-o", "merged", "overlay"], cwd=tmp_path,
                   check=True)
    assert facts((tmp_path / "merged").read_bytes()) == facts(overlays.merged(name))

    # The first and last grey of each table stand for those between.
    between = {f"grey{level}" for level in (*range(2, 15), *range(17, 63))}
    for parameter in overlays.parameters(name) - between:
        wanted = Wanted(name)
        line = f"{name},{wanted.try_parameter(parameter)}"
        assert changes(line) == wanted.changes(), line


@pytest.mark.parametrize("given", ["spi1-2,font_spi0-0", "font_spi0-0,spi1-2"])
def test_the_panel_and_its_font_rom_move_in_either_order(given):
    wanted = Wanted("nhd-2.7-12864umy3")
    wanted.place, wanted.font_place = ("spi-1", 2), ("spi-0", 0)
    assert changes(f"nhd-2.7-12864umy3,{given}") == wanted.changes()


@pytest.mark.parametrize("first, second", [
    ("nhd-3.12-25664umy3,no_font", "nhd-3.12-25664umy3,spi0-1,dc_pin=22,reset_pin=23"),
    ("nhd-3.12-25664umy3", "nhd-2.7-12864umy3,spi1-0,font_spi1-1,dc_pin=22,no_reset"),
    ("nhd-0420cw-ar3-i2c", "nhd-2.23-12832umy3-i2c,addr=0x3d,reset_pin=23"),
    ("nhd-0420cw-ar3-6800-4bit", "nhd-0420cw-ar3-8080-4bit,dc_pin=4,pin_d4=5"),
])
def test_two_panels_leave_each_other_alone(first, second):
    both = changes(first, second)
    assert changes(first).items() <= both.items() and changes(second).items() <= both.items()
    assert sum(str(value).startswith("newhaven,nhd-") for value in both.values()) == 2


def test_a_flag_can_be_switched_off_again():
    assert changes("nhd-2.7-12864umy3,invert=on,invert=off") == changes("nhd-2.7-12864umy3")


@pytest.mark.parametrize("given, message", [
    ("rotation=90", "no parameter 'rotation': did you mean 'rotate'"),
    ("zzz", "no parameter 'zzz': choose from .*addr"),
    ("rotate=left", "'rotate': 'left' is not"),
    ("rotate=", "'rotate': '' is not"),
    ("rotate=-90", "'rotate': '-90' is not"),
    ("rotate=090", "'rotate': '090' is not"),
    ("rotate=4294967296", "'rotate': '4294967296' is not"),
    ("i2c-path=i2c9", "no node 'i2c9'"),
])
def test_a_bad_parameter_is_named(given, message):
    with pytest.raises(ValueError, match=message):
        overlays.merged(f"nhd-0420cw-ar3-i2c,{given}")


@pytest.mark.parametrize("blob", [b"", b"/dts-v1/;" * 9, overlays.board()[:100]])
def test_a_damaged_tree_is_refused(blob):
    with pytest.raises(ValueError, match="device tree"):
        overlay_params.apply(overlays.board(), blob, [])


def test_readme_documents_exactly_the_parameters():
    text = (overlays.DIRECTORY / "README").read_text()
    assert max(map(len, text.splitlines())) <= 80
    entries = dict(re.findall(r"^Name:   (\S+)\n(.*?)\n\n\n", text, re.M | re.S))

    def documented(name):
        if see := re.fullmatch(r"Info:   See (\S+)", entries[name]):
            return documented(see[1])
        listed = re.findall(r"^.{8}(\S+)", entries[name][entries[name].index("Params:"):], re.M)
        return [re.sub("<.>", r"\\d+", pattern) for item in listed
                for pattern in (documented(item) if item in entries else [item])]

    assert [name for name in entries if not name.startswith("nhd-oled-")] == overlays.NAMES
    for name in overlays.NAMES:
        patterns, actual = documented(name), overlays.parameters(name)
        matches = {(pattern, parameter) for pattern in patterns for parameter in actual
                   if re.fullmatch(pattern, parameter)}
        assert {parameter for _, parameter in matches} == actual, name
        assert {pattern for pattern, _ in matches} == set(patterns), name


def test_documented_lines_fit_config_txt_and_apply():
    pages = [overlays.DIRECTORY / "README", *overlays.TOP.glob("*.md"),
             *overlays.TOP.glob("Documentation/*/*.md")]
    examples = [found for page in pages for found in re.findall(
        r"^ *dtoverlay=(nhd-.*(?:\n *dtparam=.*)*)", page.read_text(), re.M)]
    assert examples
    for example in examples:
        if example.startswith("nhd-oled-spi1"):
            continue
        assert all(len(line.strip()) <= 98 for line in f"dtoverlay={example}".splitlines())
        assert "." not in example.partition(",")[0], example
        assert changes(re.sub(r"\s+dtparam=", ",", example))
