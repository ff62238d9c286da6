# SPDX-License-Identifier: GPL-2.0-only
"""The catalogue, which the installer and the simulator use, and the command take the same names."""

import pytest

import command
from nhdsim import parts
from nhdsim.parts import catalogue

# What one distributor had in stock in November 2026, less the leading NHD-.
OURS = {
    "nhd-1.27-12896ugc3": "1.27-12896UGC3", "nhd-1.27-12896asc3": "1.27-12896ASC3",
    "nhd-1.27-12896g": "1.27-12896G", "nhd-1.5-128128ugc3": "1.5-128128UGC3",
    "nhd-1.5-128128asc3": "1.5-128128ASC3",
    "nhd-2.23-12832ucy3": "2.23-12832UCB3 2.23-12832UCW3 2.23-12832UCY3",
    "nhd-2.7-12864wdy3": "2.7-12864WDW3 2.7-12864WDW3-M 2.7-12864WDY3-M 2.7-12864WDY3-CTP "
                         "2.7-12864WDW3M-CTP 2.7-12864WDY3M-CTP",
    "nhd-2.8-25664ucy2": "2.8-25664UCY2 2.8-25664UCB2",
    "nhd-3.12-25664ucy2": "3.12-25664UCY2 3.12-25664UCB2 3.12-25664UCW2",
    "nhd-3.12-25664umy3": "3.12-25664UMY3 3.12-25664UMB3", "nhd-5.5-25664ucg3": "5.5-25664UCG3",
    "nhd-0216cw-ar3": "0216CW-AB3", "nhd-0220cw-ar3": "0220CW-AB3",
    "nhd-0420cw-ar3": "0420CW-AW3 0420CW-AB3", "nhd-0216mw-ab3": "0216MW-AB3",
    "nhd-0216aw-ib3": "0216AW-IB3", "nhd-0216aw-sb3": "0216AW-SB3",
}
OTHERS = {
    "SSD1333": "1.91-176176B 1.91-176176UBC3 1.69-160128UBC3",
    "SSD1353": "1.8-160128UBC3 1.8-160128B", "SSD1331": "0.95-9664G",
    "WS0010": "0216KZW-AG5 0216KZW-AY5 0216KZW-AB5 0216SZW-BY5 0216SZW-BB5 0216SZW-BG5 0220DZW-AB5 "
              "0220DZW-AG5 0220DZW-AY5 0420DZW-AY5 0420DZW-AG5 0420DZW-AB5",
}


def test_newhavens_range():
    ours = {code: number for number, codes in OURS.items() for code in codes.split()}
    others = {code: chip for chip, codes in OTHERS.items() for code in codes.split()}
    assert (len(ours), len(others)) == (29, 18)
    assert {code: catalogue.find(f"NHD-{code}").number for code in ours} == ours
    for code, chip in others.items():
        with pytest.raises(catalogue.UnknownPart, match=f"has an? {chip}.* does not drive\\. \\w"):
            catalogue.find(f"NHD-{code}")


def test_each_name_fits_i2c_and_means_one_part():
    for part in catalogue.parts():
        assert len(part.number) < 20
        for name in (part.number, *part.aliases):
            assert catalogue.find(name.replace("?", "b")) is part, name


@pytest.mark.parametrize("typed, number", [
    ("NHD-2.7-12864WDW3M-CTP", "nhd-2.7-12864wdy3"), ("nhd-3_12-25664umb3", "nhd-3.12-25664umy3"),
    (" 0216aw-ib3", "nhd-0216aw-ib3"), ("newhaven,nhd-1.27-12896g", "nhd-1.27-12896g"),
    ("Waveshare 1.5inch RGB OLED Module", "waveshare-1.5-rgb"), ("SSD1306_64x48", "ssd1306-64x48"),
    ("EA OLEDM204-GGA", "ea-oledm204")])
def test_every_reader_takes_a_name(typed, number):
    part, _ = parts.find(typed)
    assert part.name == number
    assert command.run("pattern", "--output=-", "--part", typed).stdout == \
        command.run("pattern", "--output=-", "--part", number).stdout


@pytest.mark.parametrize("typed, answer", [
    ("ssd1309", "did you mean ssd1309-128x64?"),
    ("3.12", "did you mean nhd-3.12-25664ucy2 or nhd-3.12-25664umy3?"),
    ("bonnet", "did you mean adafruit-2.23?"),
    ("ssd1351", "did you mean ssd1351-128x128 or ssd1351-128x96?"),
    ("NHD-3.12-25646UMY3", "did you mean nhd-3.12-25664umy3?"),
    ("NHD-2.7-12864WD33", "did you mean nhd-2.7-12864wdy3?"),
    ("wavshare-1.5-rgb", "did you mean waveshare-1.5-rgb?"),
    ("sh1106-128x64", "has an SH1106, which nhd-oled does not drive. The kernel's ssd130x"),
    ("", "is not a supported part."), ("x" * 300, "is not a supported part.")])
def test_every_reader_gives_the_same_advice(typed, answer):
    with pytest.raises(catalogue.UnknownPart) as refusal:
        catalogue.find(typed)
    assert answer in str(refusal.value)
    assert str(refusal.value) in command.run("pattern", "--output=-", f"--part={typed}",
                                             status=command.USAGE).stderr


@pytest.mark.parametrize("typed, letter", [
    ("NHD-2.7-12864WDW3-M", "w"), ("2.8-25664ucb2", "b"), ("nhd-0420cw-ar3", "r"),
    ("ssd1306-128x64", "w"), ("waveshare-1.27", "c")])
def test_the_simulators_colour_comes_from_the_name(typed, letter):
    assert parts.find(typed)[1] == parts.COLOURS[letter]


@pytest.mark.parametrize("name, bus, given, line", [
    ("nhd-3.12-25664umb3", "3wire", ["rotate=180"], "nhd-3_12-25664umy3-3wire,rotate=180"),
    ("ssd1306-128x32", "i2c", [], "nhd-ssd1306-i2c,ssd1306-128x32,no_reset"),
    ("ssd1306-128x32", "i2c", ["reset_pin=4"], "nhd-ssd1306-i2c,ssd1306-128x32,reset_pin=4"),
    ("adafruit-2.23-bonnet", "i2c", ["no_reset"], "nhd-ssd1305-i2c,adafruit-2_23,no_reset"),
    ("adafruit-4567", "i2c", [], "nhd-ssd1305-i2c,adafruit-2_23,reset_pin=4"),
    ("waveshare-1.5-rgb", "spi", ["dc_pin=5"],
     "nhd-ssd1351,waveshare-1_5-rgb,dc_pin=5,reset_pin=27,speed=10000000"),
    ("waveshare-1.5-rgb", "3wire", [],
     "nhd-ssd1351-3wire,waveshare-1_5-rgb,reset_pin=27,speed=10000000")])
def test_a_name_becomes_a_line_and_back(name, bus, given, line):
    overlay = catalogue.Overlay(catalogue.find(name), bus)
    assert overlay.line(*given) == line
    file, *parameters = line.split(",")
    assert catalogue.overlay_for(file, parameters) == overlay
