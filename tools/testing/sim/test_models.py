# SPDX-License-Identifier: GPL-2.0-only
"""The models are strict, and agree with code that others wrote for real panels."""

import ctypes
import re
import struct

import numpy as np
import pytest
from PIL import Image

from nhdsim import parts, wiring
from nhdsim.standins import luma_peer, model
from nhdsim.wiring import usual
from reference import assert_shows, encode, levels

SSD1306, SSD1309, SSD1327 = parts.RELATIVES
SMALL = [parts.BY_NAME[f"ssd1306-{size}"] for size in ("128x32", "64x48", "64x32")]
# Where luma's set-up is outside the datasheets. It draws correctly all the same.
LUMA_SLIPS = {
    parts.MONO: ["unknown command 8D", "needs other COM pins"],
    # It takes the SSD1309 for an SSD1306, and gives the SSD1327 the SSD1325's short grey table.
    SSD1309: ["unknown command 8D", "DB: a parameter sets a reserved bit"],
    SSD1327: ["B8: the pulse widths do not rise", "unknown command 08"],
    parts.WIDE: ["B1: a phase is too short"],
}


@pytest.mark.parametrize("part", [*parts.GRAPHIC, *parts.RELATIVES, *SMALL], ids=str)
def test_luma_draws_correctly(part):
    screen, interface = luma_peer.connect(part)
    rng = np.random.default_rng(1)
    shades = np.arange(8, 256, 16) if part.chip.startswith("ssd132") else [0, 255]
    grey = rng.choice(shades, (part.height, part.width)).astype(np.uint8)
    for _ in range(3):
        screen.display(Image.fromarray(grey).convert(screen.mode))
        seen = interface.model.snapshot()
        assert seen.lit and np.array_equal(seen.levels, levels(part, np.dstack([grey] * 3)))
        grey[3:20, 24:61] = rng.choice(shades, (17, 37))
    slips, violations = LUMA_SLIPS.get(part, []), interface.model.take_violations()
    assert len(violations) == len(slips), violations
    assert all(slip in text for slip, text in zip(slips, violations)), violations


@pytest.mark.parametrize("part", parts.RELATIVES, ids=str)
def test_the_kernels_ssd130x_draws_correctly(board, part):
    """With no reset line: after a reset, it wrongly trusts the window that it last set."""
    panel = board.wire(usual(part, reset=None))
    node = wiring.node_source(
        panel.wiring, f"solomon,width = <{part.width}>; solomon,height = <{part.height}>;"
        "solomon,page-offset = <0>; solomon,com-invdir; spi-max-frequency = <4000000>;",
        f"solomon,{part.chip}")
    board.run("modprobe ssd130x-spi; sleep 0.4")
    board.apply_overlay(f"/dts-v1/; /plugin/; {node}")
    shades = [0, 255] if part.is_mono else np.arange(8, 256, 16)
    grey = np.random.default_rng(1).choice(shades, (part.height, part.width)).astype(np.uint8)
    picture = np.dstack([grey] * 3)
    board.draw([f"fb {panel.fb}", "fb-round-trip", "fb-blank 0", "fb-write", "sleep 200"],
               encode(picture))
    assert_shows(panel.look(), levels(part, picture))
    # It sets a window before the addressing mode, lights the RAM before it has written it, and
    # sends the SSD1309 the SSD1306's charge pump command.
    slips = "not for page mode|unwritten RAM is lit|SSD1309.*unknown command 8D"
    assert not [text for text in panel.take_violations() if not re.search(slips, text)]
    board.take_complaints("supply vcc not found")


@pytest.mark.parametrize("part, sent, complaint", [
    (parts.MONO, "8D", "unknown command 8D"),
    (parts.MONO, "81 +7F", "came with D/C high"),
    (parts.MONO, "20 00 21 04 84", "out of range"),
    (parts.MONO, "AF", "unwritten RAM is lit"),
    (parts.MONO, "A3 08 18 AF", "a smaller scroll area"),
    (parts.MONO, "2F +00", "during a hardware scroll"),
    (SSD1306, "20 00 21 00 80", "out of range"),
    (SSD1306, "A5 AF", "the charge pump is off"),
    (SSD1306, "AD", "unknown command AD"),
    (SSD1309, "FD 16 A6", "while locked"),
    (SSD1327, "E3", "unknown command E3"),
    (SSD1327, "A0 51 B1 FF AF", "no longer than the two phases"),
    (SSD1327, "A0 11 A5 AF", "needs the odd and even COM split"),
    (parts.COLOUR, "9F 5C +00", "during a hardware scroll"),
    (parts.GREY, "75 00 50", "out of range"),
    (parts.GREY, "25", "unknown command 25"),
    (parts.GREY, "AD 02 A0 50 B8 07 77 77 77 77 77 77 77 AF", "does not fit the row period"),
    (parts.WIDE, "C1 9F", "came with D/C low"),
    (parts.WIDE, "15 +1C +5B +00", "follows no command"),
    (parts.WIDE, "FD +16 A6", "while locked"),
    (parts.WIDE, "00", "none was sent"),
    (parts.WIDE, "5C +00 +00 C1 +10", "split a window's pixels"),
    (parts.WIDE, "5C +00 +00 15 +00 +01 5C +00", "pointer was unknown"),
    (parts.COLOUR, "B3 +F1", "locked until FD B1"),
    (parts.COLOUR, "00", "unknown command 00"),
    (parts.COLOUR, "75 +10 +0F", "out of range"),
], ids=str)
def test_wrong_commands_are_violations(part, sent, complaint):
    """A + marks a byte that goes with D/C high."""
    chip = model.Model(usual(part))
    for word in sent.split():
        chip.send([int(word, 16)], word.startswith("+"))
    assert any(complaint in text for text in chip.take_violations())


def gpio(time_ns, pin, level):
    return struct.pack("<QI4BQQ", time_ns, 0, 3, 0, 0, 0, 1 << pin, level << pin)


def spi(time_ns, hz=10_000_000, mode=0, value=0xAE, flags=3):
    return struct.pack("<QI4BIBB10x32s", time_ns, 1, 4, 0, 0, flags, hz, mode, 8, bytes([value]))


SECOND = 10**9
SELECT = gpio(SECOND, 27, 0)


@pytest.mark.parametrize("bus, events, complaint", [
    ("spi", gpio(SECOND, 25, 0) + gpio(SECOND + 99_000, 25, 1), "the reset pulse"),
    ("spi", gpio(500_000, 25, 0), "the wait before reset"),
    ("spi", spi(299_000_000), "the wait after power-on"),
    ("spi", gpio(SECOND, 25, 0) + spi(2 * SECOND), "during reset"),
    ("spi", spi(SECOND, hz=10_100_000), "too fast"),
    ("spi", spi(SECOND, mode=1), "SPI mode"),
    ("spi", spi(SECOND, mode=3, flags=0x13), "in the middle of a word"),
    ("3wire", spi(SECOND), "in the middle of a word"),
    ("8080", SELECT + gpio(SECOND, 22, 0) + gpio(SECOND + 50, 22, 1), "the strobe was"),
    ("8080", SELECT + b"".join(gpio(SECOND + 100 * i, 22, i % 2) for i in range(4)), "write cycle"),
    ("6800", SELECT + gpio(SECOND, 23, 1) + gpio(SECOND + 90, 5, 1) + gpio(SECOND + 99, 23, 0),
     "data set-up"),
    ("6800", SELECT + gpio(SECOND, 22, 1) + gpio(SECOND, 23, 1) + gpio(2 * SECOND, 23, 0),
     "read signal"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_wrong_signals_are_violations(bus, events, complaint):
    chip = model.Model(usual(parts.WIDE, bus))
    model.library().model_play((ctypes.c_void_p * 1)(chip.handle), 1, events, len(events), 2**63)
    assert any(complaint in text for text in chip.take_violations())


def test_the_ssd1351_takes_no_pixels_straight_after_a_scroll_command():
    chip = model.Model(usual(parts.COLOUR))
    events = (spi(SECOND, 10**6, value=0x9E) + spi(SECOND, 10**6, value=0x5C) + gpio(SECOND, 24, 1)
              + spi(SECOND + 8_000_000, 10**6))
    model.library().model_play((ctypes.c_void_p * 1)(chip.handle), 1, events, len(events), 2**63)
    violation, = chip.take_violations()
    assert "the wait after a scroll command" in violation
