# SPDX-License-Identifier: GPL-2.0-only
"""What the scenes draw with."""

import functools
import random

import numpy as np
from numpy.typing import NDArray

Canvas = NDArray[np.uint8]


def box(canvas: Canvas, x: int, y: int, width: int, height: int, grey: int = 255) -> None:
    canvas[max(y, 0):max(y + height, 0), max(x, 0):max(x + width, 0)] = grey


@functools.cache
def dots(character: str) -> list[int]:
    """A stand-in 5x7 glyph, about as dense as a real letter."""
    ink = random.Random(ord(character))
    return [dot for dot in range(35) if character != " " and ink.random() < 0.42]


def text(canvas: Canvas, x: int, y: int, string: str, scale: int = 1) -> None:
    for column, character in enumerate(string):
        for dot in dots(character):
            box(canvas, x + (6 * column + dot % 5) * scale, y + dot // 5 * scale, scale, scale)


def words(rng: random.Random, length: int) -> str:
    return "".join(rng.choice("abcdefghijklmnopqrstuvwxyz     ") for _ in range(length))
