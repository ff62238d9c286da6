# SPDX-License-Identifier: GPL-2.0-only
"""Pictures in plain memory, where they can be compared and written with no copying.

This works on Pillow's core, `Image.im`, whose paste() copies rows whatever their mode, and whose
point() takes a table as it is. The public forms of both cost more than a small frame does.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from PIL import Image

# Pillow can lay these modes over a buffer.
MODE_OF_BITS = {8: "L", 16: "I;16", 32: "RGBX"}
BAND_ROWS = 4
# Over a flag for each band, which is 0 if it differs. A short gap costs less than another piece.
CHANGED_BANDS = re.compile(b"\0(?:\1?\0)*")
# What each value of a channel gives to a byte of RGB565.
HIGH_OF_RED = [value & 0xF8 for value in range(256)]
HIGH_OF_GREEN = [value >> 5 for value in range(256)]
LOW_OF_GREEN = [value << 3 & 0xE0 for value in range(256)]
LOW_OF_BLUE = [value >> 3 for value in range(256)]


def _laid_over(pixels: bytes | bytearray, size: tuple[int, int], bits: int, stride: int = 0) -> Any:
    mode = MODE_OF_BITS[bits]
    return Image.frombuffer(mode, size, pixels, "raw", mode, stride, 1).im


def _as_rgb565(image: Image.Image) -> bytes:
    red, green, blue = (channel.im for channel in image.split())
    low = green.point(LOW_OF_GREEN, None).chop_add_modulo(blue.point(LOW_OF_BLUE, None))
    high = red.point(HIGH_OF_RED, None).chop_add_modulo(green.point(HIGH_OF_GREEN, None))
    both = Image.new("LA", image.size, None)
    both.im.putband(low, 0)
    both.im.putband(high, 1)
    return both.tobytes()


class Frame:
    """What a framebuffer is to hold. Whatever is pasted beyond its edges is cut off."""

    def __init__(self, size: tuple[int, int], bits: int, stride: int) -> None:
        self.pixels = bytearray(stride * size[1])
        self._bits = bits
        self._core = _laid_over(self.pixels, size, bits, stride)

    def paste_colours(self, image: Image.Image, left: int, top: int) -> None:
        pixels = _as_rgb565(image) if self._bits == 16 else image.tobytes("raw", "BGRX")
        self._paste(_laid_over(pixels, image.size, self._bits), left, top)

    def palette(self, greys: Sequence[int]) -> list[int]:
        """For paste_greys(), from the grey that each of 256 values stands for."""
        if self._bits == 16:
            return [grey >> 3 << 11 | grey >> 2 << 5 | grey >> 3 for grey in greys]
        return [grey * 0x010101 for grey in greys]

    def paste_greys(self, core: Any, palette: list[int], left: int, top: int) -> None:
        core = core.point(palette, "I")
        self._paste(core.convert("I;16") if self._bits == 16 else core, left, top)

    def _paste(self, core: Any, left: int, top: int) -> None:
        width, height = core.size
        self._core.paste(core, (left, top, left + width, top + height))


class Changes:
    """Finds the rows in which each image differs from the last. All have this size and mode."""

    def __init__(self, size: tuple[int, int], mode: str) -> None:
        self._box = 0, 0, *size
        width, height = size
        bits = 8 if mode == "1" else 32
        row_bytes = width * bits // 8
        self._new, self._old = bytearray(row_bytes * height), bytearray()
        self._core = _laid_over(self._new, size, bits)
        self._starts = range(0, len(self._new), row_bytes * BAND_ROWS)
        self._bands = [memoryview(self._new)[start:start + self._starts.step]
                       for start in self._starts]

    def find(self, image: Image.Image) -> list[tuple[int, int]]:
        """Each run's first row, and the row after its last."""
        image.load()
        self._core.paste(image.im, self._box)
        if self._new == self._old:
            return []
        same = bytes(map(self._old.startswith, self._bands, self._starts))
        return [(run.start() * BAND_ROWS, min(run.end() * BAND_ROWS, self._box[3]))
                for run in CHANGED_BANDS.finditer(same)]

    def accept(self) -> None:
        """The image that find() last had is now the one to compare with."""
        self._old[:] = self._new
