# SPDX-License-Identifier: GPL-2.0-only
"""Reads a character display's glass as text, from its dots alone."""

import functools
from collections.abc import Mapping

import numpy as np

from ..standins.model import Levels, Snapshot
from ..standins.standin_characters import ACROSS, DOWN, ROMS, dots

STEADY, BLINKING = 1, 2
UNREADABLE = "\N{MEDIUM SHADE}"


@functools.cache
def _alphabet() -> dict[bytes, str]:
    """Of characters that look the same, the one with the lowest code point."""
    return {dots(character): character for character in sorted("".join(ROMS.values()))[::-1]}


def lookalike(text: str) -> str:
    """What read() gives for this text."""
    return "".join(_alphabet().get(dots(character), character) for character in text)


def cells(seen: Snapshot) -> Levels:
    """The level of each dot, by row, column, dot row and dot column."""
    height, width, _ = seen.levels.shape
    grid = seen.levels[..., 0].reshape(height // (DOWN + 1), DOWN + 1, -1, ACROSS + 1)
    return grid[:, :DOWN, :, :ACROSS].swapaxes(1, 2)


def read(seen: Snapshot, custom: Mapping[bytes, str] | None = None) -> list[str]:
    """The rows, without spaces at their ends. `custom` names more glyphs, by their dots."""
    names = {**_alphabet(), **(custom or {})}
    packed = np.packbits(cells(seen) == STEADY, axis=3)[..., 0] >> 8 - ACROSS
    return ["".join(names.get(cell.tobytes(), UNREADABLE) for cell in row).rstrip(" ")
            for row in packed]
