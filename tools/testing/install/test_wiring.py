# SPDX-License-Identifier: GPL-2.0-only
"""Every wire that is printed or drawn, against tables that share nothing with the installer."""

import os
import re
import shlex
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import overlays
from boot_folder import BootFolder
from installer import headers, request, wiring_picture, wiring_text
from installer.plan import Plan
from nhdsim import TOP, parts
from nhdsim.firmware import flat_tree

# From Raspberry Pi's documentation: the pin of each GPIO from 0 up, and the power pins.
GPIO_PINS = "27 28 3 5 7 29 31 26 24 21 19 23 32 33 8 10 36 11 12 35 38 40 15 16 18 22 37 13"
PI = {**{int(pin): f"GPIO {gpio}" for gpio, pin in enumerate(GPIO_PINS.split())},
      1: "3.3 V", 17: "3.3 V", 2: "5 V", 4: "5 V",
      **dict.fromkeys((6, 9, 14, 20, 25, 30, 34, 39), "ground")}
WORDS = {"L": "ground", "H": "3.3 V", "-": "leave open"}

# Each header's pins from 1 up. L is ground, H the supply, - open, and a number a GPIO.
# The first fourteen are alike in all of Newhaven's datasheets.
SPI, THREE_WIRE = "24 L L 11 10 - L L L L L", "L L L 11 10 - L L L L L"
I2C, PARALLEL = "L L L 3 2 2 L L L L L", "24 22 23 5 6 12 13 16 19 20 21"
FOUR_BITS = "24 22 23 L L L L 16 19 20 21"
ROM, NO_ROM = "11 10 7 9", "- - - -"
DATASHEETS = {
    "nhd-2.23-12832umy3": {"spi": f"L H - {SPI} 25 8 L L {ROM} - -",
                           "i2c": f"L H - {I2C} 25 L L H {NO_ROM} - -",
                           "6800": f"L H - {PARALLEL} 25 27 H L {NO_ROM} - -",
                           "8080": f"L H - {PARALLEL} 25 27 H H {NO_ROM} - -"},
    "nhd-2.7-12864umy3": {"spi": f"L H - {SPI} 25 8 L L {ROM}",
                          "6800": f"L H - {PARALLEL} 25 27 H L {NO_ROM}",
                          "8080": f"L H - {PARALLEL} 25 27 H H {NO_ROM}"},
    "nhd-3.12-25664umy3": {"spi": f"L H - {SPI} 25 8 L L {ROM}",
                           "3wire": f"L H - {THREE_WIRE} 25 8 L H {ROM}",
                           "6800": f"L H - {PARALLEL} 25 27 H H {NO_ROM}",
                           "8080": f"L H - {PARALLEL} 25 27 H L {NO_ROM}"},
    "nhd-1.27-12896ugc3": {"spi": f"L H - {SPI} L 25 8 L L L",
                           "3wire": f"L H - {THREE_WIRE} L 25 8 L L H",
                           "6800": f"L H - {PARALLEL} L 25 27 L H H",
                           "8080": f"L H - {PARALLEL} L 25 27 L H L"},
    "nhd-0420cw-ar3 nhd-0220cw-ar3 nhd-0216cw-ar3": {
        "spi": f"L H L {THREE_WIRE} 8 25 L L L L", "i2c": f"L H L {I2C} L 25 L H L L",
        "6800": f"L H L {PARALLEL} 27 25 L L H L", "8080": f"L H L {PARALLEL} 27 25 L H H L",
        "6800-4bit": f"L H L {FOUR_BITS} 27 25 H L H L",
        "8080-4bit": f"L H L {FOUR_BITS} 27 25 H H H L"},
    # These are from quotations of the datasheets, and from other people's builds.
    "nhd-2.7-12864wdy3 nhd-3.12-25664ucy2": {"spi": f"L H - {SPI} - 25 8 - L L",
                                             "3wire": f"L H - {THREE_WIRE} - 25 8 - L H",
                                             "6800": f"L H - {PARALLEL} - 25 27 - H H",
                                             "8080": f"L H - {PARALLEL} - 25 27 - H L"},
    "nhd-2.23-12832ucy3": {"spi": f"L H - {SPI} - 25 8 - L L", "i2c": f"L H - {I2C} - 25 L - L H",
                           "6800": f"L H - {PARALLEL} - 25 27 - H L",
                           "8080": f"L H - {PARALLEL} - 25 27 - H H"},
    "ssd1322-256x64 er-oledm032-1": {
        "spi": "L H - 11 10 - L L L L L L L 24 25 8", "3wire": "L H - 11 10 - L L L L L L L L 25 8",
        **dict.fromkeys(("6800", "8080"), "L H - 5 6 12 13 16 19 20 21 23 22 24 25 27")},
}
HEADERS = {part: buses for names, buses in DATASHEETS.items() for part in names.split()}
# With no header, by signal.
DATA = {f"DB{bit}": gpio for bit, gpio in enumerate(PARALLEL.split()[3:])}
SIGNALS = {"spi": {"SCLK": "11", "SDIN": "10", "/CS": "8", "D/C": "24"},
           "3wire": {"SCLK": "11", "SDIN": "10", "/CS": "8", "D/C": "L"},
           "i2c": {"SCL": "3", "SDA": "2", "SDA out": "2", "SA0": "L", "/CS": "L"},
           "6800": {"D/C": "24", "/CS": "27", "R/W": "22", "E": "23", **DATA},
           "8080": {"D/C": "24", "/CS": "27", "/WR": "22", "/RD": "23", **DATA}}
HATS = {"adafruit-2.23": {"i2c": {"SCL": "3", "SDA": "2", "/RES": "4"}},
        "waveshare-2.23-hat": {"spi": {**SIGNALS["spi"], "/RES": "25"},
                               "i2c": {"SCL": "3", "SDA": "2", "/RES": "25"}}}


def spelt(code):
    return WORDS.get(code, f"GPIO {code}")


@pytest.fixture
def plan(tmp_path):
    folder = BootFolder(tmp_path)

    def make(panel, bus="", parameters="", model=folder.model):
        folder.model = model
        return Plan(request.parse(panel, bus, parameters), folder.settings)

    return make


def printed(plan):
    """Each row's module pin, signal, end and remark. The Pi's pin must be what it is called."""
    rows = []
    for line in wiring_text.describe(plan).split("\n\n")[1].splitlines()[1:]:
        pin, signal, end, pi_pin, remark = re.fullmatch(
            r"  (?:(\d+) +)?(.+?)  +(.+?)(?: \(pin (\d+)\))?(?:  +(.*))?", line).groups()
        assert PI[int(pi_pin)] == end if pi_pin else end in (WORDS["-"], "a power-on reset circuit")
        rows.append((pin and int(pin), signal, end, remark or ""))
    return rows


def drawn(plan):
    """The module pin of each pad in the picture, and what the wire from it reaches."""
    elements = list(ElementTree.fromstring(wiring_picture.svg([plan])).iter())
    pads = {(int(pad.get("x")) + 11, int(pad.get("y")) + 11): label.text and int(label.text)
            for pad, label in zip(elements, elements[1:]) if pad.get("width") == "22"}
    left = min(pads)[0]
    in_reading_order = sorted((y, x, pin) for (x, y), pin in pads.items() if x != left)
    assert [pin for *_, pin in in_reading_order] == list(range(1, 41))
    ends, lanes = {}, {}
    for path in filter(None, (element.get("d") for element in elements)):
        x, y, lane, entry, *last = map(int, re.findall(r"\d+", path))
        pi_pin = pads[(last[0], entry) if len(last) == 1 else tuple(last[1:])]
        ends[x, y] = PI[pi_pin]
        assert lanes.setdefault(lane, pi_pin) == pi_pin and (left, entry) not in pads
    return [(pin, ends.get(place, WORDS["-"])) for place, pin in pads.items() if place[0] == left]


def notes(plan):
    return " ".join(wiring_text.describe(plan).split("\n\n")[2].split())


@pytest.mark.parametrize("part", parts.PANELS, ids=str)
def test_every_wire_of_every_bus(plan, part):
    for bus in part.buses:
        made = plan(part.name, bus)
        rows = printed(made)
        assert drawn(made) == [(pin, end) for pin, _, end, _ in rows]
        assert ("pins 2 and 4 carry 5 V" in notes(made)) == (part.name not in HATS)
        if part.name in HEADERS:
            assert [(pin, end) for pin, _, end, _ in rows] == list(
                enumerate(map(spelt, HEADERS[part.name][bus].split()), 1)), bus
            continue
        wanted = {"VSS": "L", "VDD": "H", "/RES": "25", **SIGNALS[bus.removesuffix("-4bit")]}
        if bus.endswith("4bit"):
            wanted = {name: code for name, code in wanted.items() if not re.match("DB[0-3]", name)}
        if part.chip == "us2066":
            wanted |= {"REGVDD": "L", **({"D/C": "L"} if bus == "spi" else {})}
        if part.name.startswith("waveshare-1"):
            wanted |= {"/RES": "27", **({"D/C": "25"} if bus == "spi" else {})}
        if "no_reset" in made.request.parameters:
            del wanted["/RES"]
        wanted = HATS[part.name][bus] if part.name in HATS else wanted
        assert {signal: end for _, signal, end, _ in rows} == {
            signal: spelt(code) for signal, code in wanted.items()}, bus
        assert not any(pin for pin, *_ in rows)
        assert re.search("do not know this module's header|bare glass|plugs onto", notes(made))


@pytest.mark.parametrize("panel, bus, parameters, pins", [
    ("0420cw-ar3", "i2c", "addr=0x3d,5v_io", {2: "5 V", 3: "5 V", 4: "5 V", 18: "5 V"}),
    ("2.23-12832umy3", "i2c", "addr=0x3d,font_spi0-0",
     {4: "3.3 V", 19: "GPIO 11", 20: "GPIO 10", 21: "GPIO 8", 22: "GPIO 9"}),
    ("2.7-12864umy3", "spi", "no_font", dict.fromkeys(range(19, 23), "leave open")),
    ("1.27-12896ugc3", "spi", "spi1-1", {7: "GPIO 21", 8: "GPIO 20", 17: "GPIO 17"}),
    ("2.7-12864wdy3", "8080", "no_rd,no_cs,pin_d7=4", {6: "3.3 V", 14: "GPIO 4", 17: "ground"}),
    ("2.7-12864wdy3", "6800", "no_rw,no_reset", {5: "ground", 16: "a power-on reset circuit"}),
])
def test_a_parameter_changes_only_its_own_wires(plan, panel, bus, parameters, pins):
    usual = dict(enumerate(map(spelt, HEADERS[f"nhd-{panel}"][bus].split()), 1))
    assert {pin: end for pin, _, end, _ in printed(plan(panel, bus, parameters))} == usual | pins


@pytest.mark.parametrize("part", [*parts.GRAPHIC, parts.CHARACTER, parts.BY_NAME["adafruit-2.23"],
                                  parts.BY_NAME["waveshare-1.5-rgb"]], ids=str)
def test_the_wires_go_where_the_overlay_has_them(plan, part):
    moves = {"dc_pin": 4, "pin_d5": 14, "pin_en": 15, "pin_wr": 17, "pin_cs": 18, "reset_pin": 26}
    for bus in part.buses:
        known = overlays.parameters(part.overlay(bus).partition(",")[0])
        for given in ([], [f"{key}={gpio}" for key, gpio in moves.items() if key in known]):
            made = plan(part.name, bus, ",".join(given))
            in_tree = {}
            for _, node in flat_tree.parse(overlays.merged(made.lines[0].partition("=")[2])).walk():
                pins = node.cells("data-gpios")[1::3]
                in_tree.update({f"DB{bit}": pin for bit, pin in enumerate(pins, 8 - len(pins))})
                for key, signal in {"reset": "/RES", "dc": "D/C", "cs": "/CS", "wr": "/WR",
                                    "rd": "/RD", "rw": "R/W", "enable": "E"}.items():
                    in_tree.update({signal: pin for pin in node.cells(f"{key}-gpios")[1:2]})
                if node.name in ("display@0", "font-rom@1"):
                    in_tree.update({"/CS": 8} if "display" in node.name else {"/MF_CS2": 7})
            assert {wire.signal: wire.to for wire in made.wires
                    if isinstance(wire.to, int) and not wire.role} == in_tree


def test_optional_and_open_pins_are_named(plan):
    rows = printed(plan("3.12-25664umy3"))
    assert {pin: remark for pin, _, _, remark in rows if "optional" in remark} == {
        15: "optional with no_reset", **dict.fromkeys(range(19, 23), "optional with no_font")}
    assert wiring_picture.svg([plan("3.12-25664umy3")]).count("dasharray") == 5
    assert [signal for _, signal, end, _ in printed(plan("NHD-2.7-12864WDW3-M"))
            if end == "leave open"] == ["BC_VDD", "DB2", "VCC", "/SHDN"]
    # On Newhaven's modules that name is the high voltage's.
    assert "VCC" not in wiring_text.describe(plan("2.8-25664ucb2"))


@pytest.mark.parametrize("panel, model, words", [
    ("2.23-12832umy3", "", "140 mA.*which is enough"), ("0420cw-ar3", "", "135 mA.*is enough\\."),
    ("1.27-12896ugc3", "", "322 mA.*which is enough"), ("1.5-128128ugc3", "", "330 mA"),
    ("3.12-25664umy3", "", "280 mA.*not at the highest.*regulator"),
    ("2.7-12864umy3", "", "314 mA.*not at the highest"), ("3.12-25664ucy2", "", "340 mA"),
    ("2.7-12864wdy3", "", "375 mA.*not at the highest"), ("zjy-256x64", "", "is not known"),
    ("0420cw-ar3", "Raspberry Pi Model B Rev 2", "about 50 mA.*which is not enough"),
])
def test_the_current_is_given_and_held_against_the_pis(plan, panel, model, words):
    assert re.search(words, notes(plan(panel, model=model)))


def test_each_section_of_the_headers_is_a_parts():
    assert set(HEADERS) <= set(headers.by_part()) <= set(parts.BY_NAME)


def run(*words, folder=TOP):
    return subprocess.run(words, cwd=folder, capture_output=True, text=True,
                          env={"PATH": os.defpath, "NHD_OLED_ROOT": "/nonexistent"})


def test_make_wiring_needs_only_a_clone_and_the_manual_has_its_output(tmp_path):
    shutil.copytree(TOP, tmp_path / "clone", ignore=shutil.ignore_patterns(
        ".*", "build", "__pycache__", "Documentation", "sim", "testing"))
    manual = "".join((TOP / f"Documentation/user/{page}.md").read_text()
                     for page in ("start", "wiring"))
    pictures = re.findall(r"^    (make wiring .*)\n(?:(?!    make).*\n)*?!\[.*\]\(\.\./(.*)\)",
                          manual, re.M)
    assert sorted(TOP / "Documentation" / name for _, name in pictures) == sorted(
        TOP.glob("Documentation/images/wiring*"))
    for command, name in pictures:
        result = run(*shlex.split(command), folder=tmp_path / "clone")
        assert (result.returncode, result.stderr) == (0, "") and "ground (pin 20)" in result.stdout
        assert (tmp_path / "clone/build/wiring.svg").read_text() == (
            TOP / "Documentation" / name).read_text(), f"copy the picture of '{command}' to {name}"
    result = run("make", "wiring", "PANEL=$(shell touch a)\x1b[2J", folder=tmp_path / "clone")
    assert "not a supported part" in result.stderr and "\x1b" not in result.stderr
    assert not (tmp_path / "clone/a").exists()


def test_with_no_reset_the_advice_is_the_manuals(plan):
    circuit = re.search("Give it (.*?ground)", notes(plan("0420cw-ar3", "", "no_reset")))[1]
    assert circuit in " ".join((TOP / "Documentation/user/wiring.md").read_text().split())
