# SPDX-License-Identifier: GPL-2.0-only
"""The US2066's model against the datasheet's figures and Newhaven's examples, with no driver."""

import numpy as np
import pytest

from nhdsim import parts, wiring
from nhdsim.standins.model import Model
from nhdsim.views import character
from nhdsim.views.character import BLINKING, STEADY

TEXT = ["abcdefghijklmnopqrst", "ABCDEFGHIJKLMNOPQRST", "0123456789+-*/=<>()!", "last"]


class Chip(Model):
    """Set up as in the module's datasheet, with TEXT written in one run."""

    def __init__(self, part=parts.CHARACTER):
        super().__init__(wiring.usual(part))
        self.do("2a 09 06 72", b"\x04").do("28 01", "".join(TEXT).encode()).do("0c")

    def do(self, commands, data=b""):
        self.send(bytes.fromhex(commands))
        self.send(data, is_data=True)
        return self

    def text(self):
        assert not self.do("0c").take_violations()
        return character.read(self.snapshot())

    def dots(self):
        """By row, dot row and segment."""
        return np.concatenate(character.cells(self.snapshot()).swapaxes(0, 1), axis=2)


def test_the_address_runs_on_to_the_next_row():
    assert Chip().text() == TEXT


def test_a_two_row_module_is_twice_as_bright_in_two_line_mode():
    chip = Chip(parts.CHARACTER_SIBLINGS[0])
    assert chip.text() == TEXT[:2] and chip.snapshot().light.max() == 0.5
    assert chip.do("2a 08 28 01", b"x" * 40 + b"second").text() == ["x" * 20, "second"]
    assert chip.snapshot().light.max() == 1


def test_each_row_turns_as_a_ring():
    assert Chip().do("18").text()[:3] == [row[1:] + row[0] for row in TEXT[:3]]
    assert Chip().do("1c").text()[:3] == [row[-1] + row[:-1] for row in TEXT[:3]]
    chip = Chip().do("2a 1d 2d 2a 11 2c 18 18 28")
    assert chip.text() == [TEXT[0][2:] + "ab", *TEXT[1:]]
    assert chip.do("02").text() == TEXT


@pytest.mark.parametrize("quantity, dots", [(1, 1), (47, 47), (0x3F, 48)])
def test_dot_scroll(quantity, dots):
    expected = Chip().dots()
    expected[1] = np.roll(expected[1], -dots, axis=1)
    assert np.array_equal(Chip().do(f"29 2a 12 {0x80 + quantity:x} 28").dots(), expected)


def test_the_six_dot_font_has_a_space_on_the_left_or_a_custom_dot():
    chip = Chip().do("40", b"\x21" * 8).do("e0", b"\0")
    narrow = character.cells(chip.snapshot())[:, :16]
    wide = np.pad(narrow, [(0, 0), (0, 0), (0, 0), (1, 0)])
    wide[3, 0, :, 0] = STEADY
    seen = chip.do("2a 0d 28").dots()
    assert np.array_equal(seen[..., :96], np.concatenate(wide.swapaxes(0, 1), axis=2))
    assert not seen[..., 96:].any()


def test_the_inverting_cursor_inverts_nothing_as_an_owner_found():
    assert np.array_equal(Chip().do("2a 0b 28 0e a2").dots(), Chip().dots())
    blinking = Chip().do("0d a2").dots()
    assert BLINKING in blinking
    assert np.array_equal(Chip().do("2a 0b 28 0f a2").dots(), blinking)


def test_blinking_glyphs():
    chip = Chip().do("40", bytes([0x95, 0x55, 0x45, 0x15, 0, 0, 0, 0])).do("80", b"\0")
    assert chip.dots().max() == STEADY
    assert chip.do("2e 28").dots()[0, :4, :5].tolist() == [
        [BLINKING, 0, BLINKING, 0, BLINKING], [BLINKING, 0, 1, 0, 1], [0, 0, 1, 0, 1],
        [1, 0, 1, 0, 1]]


@pytest.mark.parametrize("commands, doubt", [
    ("18 01", "no known shift"), ("2a 1d 29 2a 11 28 18 29 2a 12 28 02", "no known shift"),
    ("18 2a 81 28", "both in force"), ("2a 1d 81 28", "which lines scroll"),
    ("29 2a 11 81 2c", "some are tall")])
def test_what_the_datasheet_leaves_open_is_a_violation(commands, doubt):
    violation, = Chip().do(commands + " 0c").take_violations()
    assert doubt in violation
