# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled text, on what programs write for a terminal."""

import numpy as np
import pytest

import command
from command import draw, lit

WHITE, BLACK = (255, 255, 255), (0, 0, 0)


@pytest.mark.parametrize("codes, ink, paper", [
    ("31", (205, 0, 0), BLACK), ("1;32", (0, 255, 0), BLACK), ("032;1;22", (0, 205, 0), BLACK),
    ("96;44", (0, 255, 255), (0, 0, 205)), ("33;41;39;49", WHITE, BLACK), ("31;", WHITE, BLACK),
    ("38;5;208", (255, 135, 0), BLACK), ("48;5;240", WHITE, (88, 88, 88)),
    ("38;2;10;100;200;101", (10, 100, 200), (255, 0, 0)), ("38:2::200:1:90", (200, 1, 90), BLACK),
    ("7;35", BLACK, (205, 0, 205)), ("2", (144, 144, 144), BLACK),
    ("4:2;58;5;31", WHITE, BLACK), (">4;31", WHITE, BLACK), ("38;5", WHITE, BLACK),
])
def test_colour_codes(codes, ink, paper):
    plain = draw("text", "--part", command.COLOUR, "<é>")
    expected = plain.copy()
    expected[:16, 8:16] = np.where(lit(plain)[:16, 8:16, None], ink, paper)
    picture = draw("text", "--part", command.COLOUR, f"<\x1b[{codes}me\x1b[m\u0301>")
    assert np.abs(picture - expected).max() <= 5


def test_every_colour_can_be_read_in_grey_and_on_mono():
    text = "".join(f"\x1b[3{colour}m#" for colour in (4, 1, 2, 3, 7))
    greys = draw("text", text)[:, :40].reshape(64, 5, 8, 3).max(axis=(0, 2, 3))
    assert greys[0] >= 6 * 17 and (np.diff(greys) > 0).all()
    assert np.array_equal(draw("text", "--part", command.MONO, text),
                          draw("text", "--part", command.MONO, "#####"))


def test_a_bar_of_coloured_spaces():
    picture = lit(draw("text", "--part", command.MONO, "\x1b[7m   \x1b[27m "))
    assert picture.sum() == picture[:16, :24].sum() == 16 * 24


@pytest.mark.parametrize("part", [command.GREY, command.CHARACTERS])
def test_other_sequences_are_dropped(part):
    text = ("\x1b[2J\x1b[1;1H\x1b[?25la\x1b(B\x1b[m\x0f\x1b]0;title\ab\x1b]8;;file:///x\x1b\\c"
            "\x1b7\x1bPq#0\x1b\\\x9b3Ad\x1b[" + "1;" * 99 + "me\x1b[é\a\x1b]0;unended\nf\x1b[3")
    dirty, clean = (command.run("text", "--part", part, "-o-", each)
                    for each in (text, "abcdeé\nf"))
    assert (dirty.stdout, dirty.stderr) == (clean.stdout, "")


@pytest.mark.parametrize("text, shown", [
    ("top\n10 of 90\r\x1b[Kdone", "top\ndone"), ("9 left\r8\x1b[K\r7\x1b[K\nend", "7\nend"),
    ("top\nwait\x1b[2K\rgo", "top\ngo"), ("top\r\n\x1b[Ka\x1b[m\x1b[Kb\rc", "top\nab\nc")])
def test_a_progress_line_replaces_itself(text, shown):
    given, plain = (command.run("text", "--part", command.CHARACTERS, "-o-", each).stdout
                    for each in (text, shown))
    assert given == plain
