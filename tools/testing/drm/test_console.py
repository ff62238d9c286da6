# SPDX-License-Identifier: GPL-2.0-only
"""fbcon and other unmodified clients, each judged by the glass."""

import struct

import numpy as np
import pytest

from nhdsim import parts
from nhdsim.board import Board
from nhdsim.wiring import usual
from reference import assert_shows, levels

HIDE_CURSOR = r"\033[?25l"


@pytest.fixture(scope="module")
def console_board():
    with Board(console=True, virtual_time=True, root="full") as board:
        yield board
        board.check_for_leaks()


@pytest.fixture
def board(console_board):
    yield console_board
    console_board.run(r"printf '\033c\033[9;0]' >/dev/tty1")
    console_board.detach_all()


def stripes(character, height):
    """A glyph in which every row tells the character, and no row is like its neighbour."""
    return np.array([(character * 37 + row * 101 + character * row * 7) % 254 + 1
                     for row in range(height)], np.uint8) * (character != 32)


def load_font(board, height):
    header = struct.pack("<8I", 0x864AB572, 0, 32, 0, 256, height, height, 8)
    glyphs = b"".join(stripes(character, height).tobytes() for character in range(256))
    board.run(f"setfont -C /dev/tty1 {board.share(header + glyphs)}")


def screen(lines, width, height, font_height, colour=0xAA):
    picture = np.zeros((height, width, 3), np.uint8)
    for row, line in enumerate(lines):
        for column, character in enumerate(line):
            bits = np.unpackbits(stripes(ord(character), font_height)[:, None], axis=1)
            picture[row * font_height:, column * 8:][:font_height, :8] = bits[..., None] * colour
    return picture


@pytest.mark.parametrize("part, rotation, font_height", [
    (parts.MONO, 0, 8), (parts.MONO, 180, 6), (parts.GREY, 0, 7), (parts.WIDE, 180, 16),
    (parts.COLOUR, 0, 13)], ids=str)
def test_fbcon_scrolls_in_hardware_with_any_font(board, part, rotation, font_height):
    panel = board.attach(usual(part), f"rotation = <{rotation}>;")
    load_font(board, font_height)
    rows = part.height // font_height
    lines = [f"{chr(65 + number) * (number % 5 + 3)} {number * 7919}" for number in range(26)]
    panel.take_marks()
    # A vertical tab is a line feed that fits in a line of the script.
    board.draw(["store /dev/tty1 \033c\033[?25l", *(
        command for line in lines
        for command in (f"store /dev/tty1 \r\v{line}", "sleep 100", "board mark line"))])
    marks = panel.take_marks()
    for count in range(rows, len(lines) + 1):
        picture = screen(lines[count - rows:count], part.width, part.height, font_height)
        assert_shows(marks[count - 1], levels(part, picture, rotation))
    scrolls = int(board.run(f"cat /sys/kernel/debug/nhd-oled/{panel.device}/scrolls"))
    assert scrolls >= len(lines) - rows


def test_every_text_colour_is_readable_on_the_mono_panel(board):
    panel = board.attach(usual(parts.MONO))
    load_font(board, 8)
    text = "".join(f"\\033[0;{bold};{30 + colour}mX" for bold in (22, 1) for colour in range(8))
    board.run(f"printf '\\033c{HIDE_CURSOR}{text}' >/dev/tty1; sleep 0.1")
    assert_shows(panel.look(), levels(parts.MONO, screen([" " + "X" * 15], 128, 32, 8)))


@pytest.mark.parametrize("part, bits", [(parts.GREY, 32), (parts.WIDE, 32), (parts.WIDE, 16),
                                        (parts.COLOUR, 32), (parts.MONO, 16)], ids=str)
def test_every_text_colour_gives_enough_light(board, part, bits):
    """A twentieth of white's light is about what a monitor gives for a grey of 0x40."""
    panel = board.attach(usual(part), f"newhaven,fbdev-bpp = <{bits}>;")
    load_font(board, 8)
    text = "".join(f"\\033[0;{bold};{30 + colour}mX" for bold in (22, 1) for colour in range(8))
    board.run(f"printf '\\033c{HIDE_CURSOR}{text}' >/dev/tty1; sleep 0.1")
    black, *others = panel.look().light[:8, :128].reshape(8, 16, 8, 3).max(axis=(0, 2, 3))
    assert black == 0 and min(others) > others[-1] / 20


def test_a_blinking_cursor_does_not_keep_the_panel_awake(board):
    panel = board.attach(usual(parts.GREY))
    board.draw(["store /dev/tty1 \033c$ ", f"store {panel.sysfs}/off_after 3",
                *(line for pause in (500, 2000, 2000, 5000)
                  for line in (f"sleep {pause}", "board mark waited")),
                "store /dev/tty1 x", "sleep 100", "board mark typed"])
    start, blinking, asleep, later, typed = panel.take_marks()
    assert blinking.lit and (blinking.counters - start.counters).messages >= 8
    assert not asleep.lit and later.counters == asleep.counters
    assert typed.levels[:8, 16:24].any()


def test_consoleblank_is_display_off(board):
    panel = board.attach(usual(parts.WIDE), "default-brightness = <33>;")
    board.draw(["store /dev/tty1 \033[?25lhello\033[9;1]", "sleep 1000", "board mark awake",
                "sleep 70000", "board mark blanked",
                "store /dev/tty1 \033[13]", "sleep 100", "board mark woken"])
    awake, blanked, woken = panel.take_marks()
    assert awake.levels.any() and not blanked.lit and np.array_equal(woken.light, awake.light)


def test_con2fbmap_and_fbset(board):
    board.attach(usual(parts.MONO, "i2c", reset=1))
    second = board.attach(usual(parts.COLOUR))
    assert not second.look().levels.any()
    board.run(f"con2fbmap 1 {second.fb[-1]}")
    load_font(board, 8)
    report = board.run(f"printf '\\033c{HIDE_CURSOR}moved' >/dev/tty1\n"
                       f"fbset -fb {second.fb} -xres 128 -yres 96 -depth 32\n"
                       f"fbset -fb {second.fb}; sleep 0.1")
    assert "geometry 128 96 128 96 32" in report
    assert_shows(second.look(), levels(parts.COLOUR, screen(["moved"], 128, 96, 8)))


def smpte_bars():
    """The seven bars across the top of modetest's usual picture."""
    return np.array([(192, 192, 192), (192, 192, 0), (0, 192, 192), (0, 192, 0), (192, 0, 192),
                     (192, 0, 0), (0, 0, 192)], np.uint8)[np.arange(128) * 7 // 128][None]


@pytest.mark.parametrize("format_name, bits", [("XR24", 32), ("RG16", 16)])
def test_modetest_and_its_flips(board, format_name, bits):
    panel = board.attach(usual(parts.COLOUR))
    modetest = f"modetest -M nhd-oled -s SPI-1:128x96@{format_name}"
    board.run(f"(sleep 1; echo mark set >/dev/simboard) | {modetest}")
    seen, = panel.take_marks()
    bars = levels(parts.COLOUR, smpte_bars(), bits=bits)
    assert (seen.levels[:60] == bars).all()

    # It flips between the bars and plain grey, and reports the rate after each 60 flips.
    board.film_step_ns = 8_000_000
    output = board.run(f"sleep 1.3 | {modetest} -v")
    board.catch_up()
    board.film_step_ns = 0
    assert 58 < float(output.split("freq: ")[1].split("Hz")[0]) < 62
    assert sum((frame.levels[:60] == bars).all() for frame in panel.film) > 25
    assert sum((frame.levels == frame.levels[0, 0]).all() for frame in panel.film) > 25


def test_weston_with_software_rendering(board):
    panel = board.attach(usual(parts.COLOUR))
    settings = board.share(b"[core]\nrequire-input=false\n[shell]\npanel-position=none\n"
                           b"background-color=0xff2080e0\nstartup-animation=none\n")
    session = board.start(
        "export XDG_RUNTIME_DIR=/run/weston; mkdir -p -m 700 $XDG_RUNTIME_DIR\n"
        f"LIBSEAT_BACKEND=noop weston -B drm --use-pixman --drm-device={panel.card[9:]} "
        # Its clients outlive it, and would write into the next script's output.
        f"-c {settings} >/tmp/weston.log 2>&1 & read _; kill $!; wait; cat /tmp/weston.log")
    desktop = levels(parts.COLOUR, np.full((96, 128, 3), (0x20, 0x80, 0xE0), np.uint8))
    seen = panel.wait_for(lambda seen: np.array_equal(seen.levels, desktop), timeout=60)
    session.send("\n")
    log = session.finish()[1]
    assert np.array_equal(seen.levels, desktop), log
