# SPDX-License-Identifier: GPL-2.0-only
"""Every row against its maker's values, the parameters that mend a board, and new_device."""

import dataclasses
import json

import numpy as np
import pytest

import charoled
from nhdsim import parts
from nhdsim.parts import BY_NAME, catalogue
from nhdsim.wiring import usual
from reference import assert_shows, encode, levels, random_picture

# Copied from the makers' datasheets and code, never from the drivers. Where a maker's example has
# another addressing mode or orientation, the value here is the datasheet's for a top-down window.
# A later command replaces an earlier one, and -XX is one that this maker does not send.
SSD130X = "2E|A3 00 40|20 00|40|A1|C8|D3 00|A4|A6|"
SSD1305 = SSD130X + "D5 10|A8 1F|AD 8E|D8 05|DA 12|91 3F 3F 3F 3F|81 BF|82 BF|D9 D2|DB 08|"
ADAFRUIT_1305 = SSD1305 + "D5 80|DB 34|81 FF|82 FF"
SSD1306 = SSD130X + "D5 80|8D 14|DA 12|81 CF|D9 F1|DB 40|"
SSD1322 = ("FD 12|B3 91|CA 3F|A2 00|A1 00|A0 14 11|B5 00|AB 01|B4 A0 FD|C1 9F|C7 0F|B9|B1 E2|"
           "D1 A2 20|BB 1F|B6 08|BE 07|A6|A9|")
SSD1325 = ("2E|B3 91|A8 3F|A2 4C|A1 00|AD 02|A0 52|86|B8 01 11 22 32 43 54 65 76|81 40|B2 51|"
           "B1 55|BC 10|B4 02|B0 28|BE 1C|BF 0F|A4|")
SSD1351 = ("FD B1|9E|B3 F1|CA 7F|A2 00|A1 00|A0 74|B5 00|AB 01|B4 A0 B5 55|C1 8A 70 8A|C7 0F|B9|"
           "B1 32|BB 07|B2 A4 00 00|B6 01|BE 07|A6|")
WAVESHARE_1351 = SSD1351 + "C1 C8 80 C0|BB 17|BE 05|"
ADAFRUIT_1351 = SSD1351 + "C1 C8 80 C8|BE 05|-BB|-B2|"
US2066 = "71 00|72 05|23 00|D5 70|DA 10|DC 00|81 7F|D9 F1|DB 40|"
US2066_AS_RESET = US2066 + "DC 02|D9 78|DB 20|"
MAKERS_VALUES = [
    ("128x32", SSD1305, "nhd-2.23-12832umy3 nhd-2.23-12832ucy3 ssd1305-128x32"),
    ("128x32", SSD1305 + "D5 F0|D9 C2|81 80|82 80", "waveshare-2.23-hat"),
    ("128x32", ADAFRUIT_1305, "adafruit-2.23 adafruit-2.3 adafruit-2.3-2025"),
    ("128x64", SSD1305 + "A8 3F|D5 80|DB 34", "ssd1305-128x64"),
    ("128x64", SSD1306 + "A8 3F", "ssd1306-128x64"),
    ("128x32", SSD1306 + "A8 1F|DA 02", "ssd1306-128x32"),
    ("64x48", SSD1306 + "A8 2F", "ssd1306-64x48"),
    ("64x32", SSD1306 + "A8 1F", "ssd1306-64x32"),
    ("128x64", SSD130X + "FD 12|A8 3F|D5 A0|DA 12|81 6F|D9 D3|DB 20", "ssd1309-128x64"),
    ("256x64", SSD1322, "nhd-3.12-25664umy3 nhd-3.12-25664ucy2 nhd-2.8-25664ucy2 ssd1322-256x64"),
    ("256x64", SSD1322 + "B3 D1|B4 A0 B5|B1 74|BB 17", "nhd-5.5-25664ucg3"),
    ("256x64", SSD1322 + "C1 80|D1 82 20", "er-oledm032-1"),
    ("256x64", SSD1322 + "A0 16 11", "zjy-256x64"),
    ("128x64", SSD1322 + "A0 16 11|B1 F2|BE 04|-B5|-D1|-B6", "nhd-2.7-12864wdy3"),
    ("128x64", SSD1325, "nhd-2.7-12864umy3 nhd-2.7-12864ucy3 ssd1325-128x64"),
    ("128x64", SSD1325 + "B3 F1|81 7F|-BC", "adafruit-2.7"),
    ("128x128", "FD 12|2E|A8 7F|A1 00|A2 00|A0 51|AB 01|81 53|B1 51|B3 01|B9|BC 08|BE 07|B6 01|"
                "D5 62|A4", "ssd1327-128x128"),
    ("128x96", SSD1351 + "A1 60|C1 8A 51 8A", "nhd-1.27-12896ugc3 nhd-1.27-12896g"),
    ("128x96", SSD1351 + "A1 60", "nhd-1.27-12896asc3"),
    ("128x128", SSD1351, "nhd-1.5-128128ugc3 nhd-1.5-128128asc3"),
    ("128x96", WAVESHARE_1351 + "A1 60", "waveshare-1.27-rgb"),
    ("128x128", WAVESHARE_1351, "waveshare-1.5-rgb"),
    ("128x96", ADAFRUIT_1351 + "A1 60", "adafruit-1.27-rgb ssd1351-128x96"),
    ("128x128", ADAFRUIT_1351, "adafruit-1.5-rgb ssd1351-128x128"),
    ("20x4", US2066, "nhd-0420cw-ar3 us2066-20x4"),
    ("20x2", US2066, "nhd-0220cw-ar3 us2066-20x2"),
    ("16x2", US2066, "nhd-0216cw-ar3 us2066-16x2"),
    ("16x2", US2066 + "DA 00", "nhd-0216mw-ab3 nhd-0216aw-ib3 nhd-0216aw-sb3"),
    ("20x4", US2066_AS_RESET, "ea-oledm204"),
    ("16x2", US2066_AS_RESET + "81 FF", "so1602a"),
    ("16x2", US2066_AS_RESET + "DC 03|DB 30|81 FF", "widehk-16x2"),
    ("20x4", US2066_AS_RESET + "DC 03|DB 30", "widehk-20x4"),
]
# Windows, pixels, NOPs, and display off and on.
NOT_SET_UP = {0x15, 0x75, 0x21, 0x22, 0x5C, 0xE3, 0xAE, 0xAF}
DISTINCT = {(catalogue.find(name).set_up, BY_NAME[name].glass): (name, values)
            for _, values, names in MAKERS_VALUES for name in reversed(names.split())}


def commands_in(values):
    commands = {}
    for command in filter(None, values.split("|")):
        opcode, *parameters = bytes.fromhex(command.removeprefix("-"))
        commands[opcode] = None if command.startswith("-") else bytes(parameters).hex(" ")
    return {f"{opcode:02X}": value for opcode, value in commands.items() if value is not None}


def set_up_of(panel):
    unrelated = NOT_SET_UP | ({0xBB} if panel.part.chip == "ssd1327" else set())
    return {f"{opcode:02X}": value.hex(" ") for opcode in set(range(256)) - unrelated
            if (value := panel.inspect(opcode)) is not None}


def draw(panel, rotation=0):
    """Fails unless the glass shows a picture, or some text, the right way round."""
    if panel.part.chip == "us2066":
        assert charoled.read(charoled.write(panel, "Fjord\n0123456789abcdef"))[:2] == [
            "Fjord", "0123456789abcdef"]
        return
    size = (panel.part.width, panel.part.height)[::-1 if rotation % 180 else 1]
    picture = random_picture(np.random.default_rng(1), *size)
    panel.board.draw(["fb /dev/fb0", "fb-write", "sleep 100"], encode(picture))
    assert_shows(panel.look(), levels(panel.part, picture, rotation))


def test_the_table_has_every_row_and_its_size():
    assert {name: size for size, _, names in MAKERS_VALUES for name in names.split()} == {
        part.number: f"{part.width}x{part.height}" for part in catalogue.parts()}
    for _, values, names in MAKERS_VALUES:
        for name in names.split():
            assert DISTINCT[catalogue.find(name).set_up, BY_NAME[name].glass][1] == values, name


@pytest.mark.parametrize("name, values", DISTINCT.values(), ids=dict(DISTINCT.values()))
def test_each_set_up_is_its_makers_and_lights_its_glass(board, name, values):
    part = BY_NAME[name]
    panel = board.attach(usual(part, part.buses[0], reset=None))
    seen = panel.look()
    assert seen.lit and not seen.levels.any() and seen.counters.resets == 0
    assert set_up_of(panel) == commands_in(values)
    assert seen.counters.fastest_hz >= part.glass.spi_hz
    # A graphic model refuses to light glass that was not written, which checks the first column.
    if part.chip == "us2066" and part.glass.across < 0:
        draw(panel)


@pytest.mark.parametrize("part, bus", zip(parts.RELATIVES, ["3wire", "8080", "i2c"]), ids=str)
def test_the_smaller_controllers_on_other_buses(board, part, bus):
    draw(board.attach(usual(part, bus)))


@pytest.mark.parametrize("name, glass, properties", [
    ("ssd1305-128x64", {"left": 129}, "first-column = <2>"),
    ("ssd1305-128x32", {"left": 0, "across": 1}, "mirror-x"),
    ("ssd1305-128x32", {"top": 0, "down": 1}, "mirror-y"),
    ("ssd1306-128x32", {"wiring": 0x32}, "com-wiring = <3>"),
    ("ssd1306-128x32", {"top": 63}, "row-offset = <32>"),
    ("ssd1309-128x64", {"left": 129}, "first-column = <2>"),
    ("ssd1309-128x64", {"left": 0, "across": 1, "top": 0, "down": 1}, "mirror-x; mirror-y"),
    ("ssd1322-256x64", BY_NAME["zjy-256x64"].glass._asdict(), "mirror-x; first-column = <24>"),
    ("ssd1322-256x64", {"wiring": 1}, "com-wiring = <1>"),
    ("ssd1325-128x64", {"top": 16, "down": 1, "wiring": 0},
     "mirror-y; row-offset = <0>; com-wiring = <0>"),
    ("ssd1327-128x128", {"left": 0, "across": 1}, "mirror-x"),
    ("ssd1351-128x96", {"top": 0, "down": 1}, "mirror-y"),
    ("us2066-16x2", {"wiring": 0, "needs_gpio": True}, "seg-pins = <0>; gpio-vsl = <3>"),
    ("us2066-20x4", {"across": -1}, "mirror-x"),
    ("us2066-20x2", {"down": -1}, "mirror-y"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_parameters_mend_a_board_whose_glass_differs(board, name, glass, properties):
    part = dataclasses.replace(BY_NAME[name], glass=BY_NAME[name].glass._replace(**glass))
    draw(board.attach(usual(part), "".join(f"newhaven,{each.strip()};"
                                           for each in properties.split(";"))))


def test_mirroring_and_rotation_add_up(board):
    part = dataclasses.replace(parts.MONO, glass=parts.MONO.glass._replace(top=0, down=1))
    panel = board.attach(usual(part), "newhaven,mirror-y; rotation = <270>;")
    draw(panel, rotation=270)
    assert board.run(f"cat {panel.sysfs}/rotation") == "270\n"


@pytest.mark.parametrize("name, parameter, value, message", [
    ("ssd1306-128x64", "first_column", 1, "a number from 0 to 0"),
    ("ssd1322-256x64", "first_column", 57, "a number from 0 to 56"),
    ("ssd1325-128x64", "row_offset", 80, "a number from 0 to 79"),
    ("ssd1327-128x128", "com_wiring", 2, "a number from 0 to 1"),
    ("us2066-16x2", "seg_pins", 1, "0x00, 0x10, 0x20 or 0x30"),
    ("us2066-16x2", "gpio_vsl", 4, "0 to 3, or 0x80 to 0x83"),
])
def test_a_bad_parameter_is_refused_by_name(board, name, parameter, value, message):
    allowed, _ = catalogue.find(name).limits[parameter]
    assert value - 1 in allowed and value not in allowed
    named = "newhaven," + parameter.replace("_", "-")
    panel = board.attach(usual(BY_NAME[name]), f"{named} = <{value}>;")
    assert len(board.take_refusal(f"{named} must be {message}")) == 1
    assert not panel.look().counters.values


def identity(panel):
    files = "part aliases bus pins clock_hz rotation fps"
    return panel.board.run(f"cd {panel.sysfs}; [ \"$(stat -c %a {files} | sort -u)\" = 444 ]; "
                           f"cat {files}").splitlines()


def test_the_driver_says_what_a_panel_is(board):
    serial = board.attach(usual(parts.WIDE, dc=2, reset=3),
                          "spi-max-frequency = <5000000>; rotation = <90>; newhaven,fps = <25>;")
    assert identity(serial) == ["nhd-3.12-25664umy3", "nhd-3.12-25664um?3", "spi", "dc=2 reset=3",
                                "5000000", "90", "25"]
    assert identity(board.attach(usual(parts.MONO, "8080")))[2:] == [
        "8080", "dc=24 reset=25 cs=27 wr=22 rd=23 data=5,6,12,13,16,19,20,21", "0", "0", "60"]


def test_new_device_needs_no_device_tree(board):
    panel = board.wire(usual(BY_NAME["ssd1306-128x32"], "i2c", reset=None))
    text = board.wire(usual(BY_NAME["widehk-16x2"], "i2c", unit=0x3D, reset=None))
    adapter = "cd /sys/bus/i2c/devices/i2c-1; "
    board.run(adapter + "echo ssd1306-128x32 0x3c >new_device; echo widehk-16x2 0x3d >new_device")
    try:
        assert board.run(f"cd {panel.sysfs}; [ ! -e of_node ]; modprobe -R $(cat modalias)") == \
            "nhd_ssd1306\n"
        assert identity(panel)[:5] == ["ssd1306-128x32", "", "i2c", "", "400000"]
        draw(panel)
        board.run("nhd-oled text --panel 'Wide.HK 1602' Hello")
        assert charoled.read(text.look()) == ["Hello", ""]
        listed = json.loads(board.run("nhd-oled list --json"))["panels"]
        assert [(each["part"], each["width"], each["status"]) for each in listed] == [
            ("ssd1306-128x32", 128, "ok"), ("widehk-16x2", 16, "ok")]
    finally:
        board.run(adapter + "echo 0x3c >delete_device; echo 0x3d >delete_device")
    assert not panel.look().lit and not text.look().lit
