# SPDX-License-Identifier: GPL-2.0-only
"""Turns a luma device's images into a panel's frames. Only the rows that changed are converted."""

from __future__ import annotations

from typing import Any

from luma.core.mixin import capabilities
from PIL import Image

from ..device import Device
from ..frame import Changes

# luma's weights, scaled to give a level from 0 to 15. The last term undoes Pillow's rounding.
# The driver weighs colours differently, but keeps greys as they are.
GREY_WEIGHTS = (306 / 16384, 601 / 16384, 117 / 16384, -0.5)
GREY_OF_LEVEL = [min(level, 15) * 17 for level in range(256)]
GREY_OF_BIT = [0] + [255] * 255
SSD1351_ROWS = 128
# By the number of quarter turns anticlockwise. Pillow 9.1 moved the names.
TRANSPOSES = {turns: getattr(getattr(Image, "Transpose", Image), f"ROTATE_{turns * 90}")
              for turns in (1, 2, 3)}

Size = tuple[int, int]
Box = tuple[int, int, int, int]


def _turned_size(size: Size, turns: int) -> Size:
    return (size[1], size[0]) if turns % 2 else size


def _turned(box: Box, within: Size, turns: int) -> Box:
    """Where a box goes when the picture around it is turned anticlockwise."""
    left, top, right, bottom = box
    width, height = within
    for _ in range(turns % 4):
        left, top, right, bottom = top, width - right, bottom, width - left
        width, height = height, width
    return left, top, right, bottom


class Painter:
    def __init__(self, screen: Any, device: Device) -> None:
        self._screen, self._chip = screen, device.panel.chip
        self.frame = device.framebuffer.new_frame()
        # luma knows nothing of the overlay's rotation, so what the driver will do is undone.
        self._mounting = int(device.panel.read("rotation")) // 90
        self.glass_size = _turned_size(device.size, self._mounting)
        self._levels = self.frame.palette(GREY_OF_LEVEL)
        self._bits = self.frame.palette(GREY_OF_BIT)
        self._layout: tuple[Size, str, int] = (0, 0), "", 0

    def paint(self, image: Image.Image) -> bool:
        """Returns whether the frame has changed."""
        screen = self._screen
        turns = -screen.rotate
        if getattr(screen.preprocess, "__func__", None) is not capabilities.preprocess:
            image, turns = screen.preprocess(image).convert(screen.mode), 0
        if self._layout != (image.size, image.mode, turns):
            self._lay_out(image, turns)
        runs = self._changes.find(image)
        for top, bottom in runs:
            self._paint_rows(image, top, bottom)
        if runs:
            self._changes.accept()
        return bool(runs)

    def _lay_out(self, image: Image.Image, turns: int) -> None:
        """Finds the image's corner in the frame, once it has had all its turns."""
        width, height = _turned_size(image.size, turns)
        left, top = self._corner_on_glass(width, height)
        self._left, self._top, _, _ = _turned((left, top, left + width, top + height),
                                              self.glass_size, self._mounting)
        self._turns = (turns + self._mounting) % 4
        self._changes = Changes(image.size, image.mode)
        self._layout = image.size, image.mode, turns

    def _corner_on_glass(self, width: int, height: int) -> tuple[int, int]:
        glass_width, glass_height = self.glass_size
        if self._chip == "ssd1322":
            return (glass_width - width) // 2, 0
        if self._chip != "ssd1351" or not hasattr(self._screen, "_apply_offsets"):
            return 0, 0
        left, top, _, _ = self._screen._apply_offsets((0, 0, 0, 0))
        # Under luma's set-up, a short glass shows the chip's last rows. A picture of the glass's
        # own height with no v_offset is plainly meant to fill it.
        if top or height != glass_height:
            top -= SSD1351_ROWS - glass_height
        return left, top

    def _paint_rows(self, image: Image.Image, top: int, bottom: int) -> None:
        size, mode, _ = self._layout
        box = 0, top, size[0], bottom
        place = _turned(box, size, self._turns)
        corner = self._left + place[0], self._top + place[1]
        if mode == "1":
            self.frame.paste_greys(self._turn(image.im.crop(box)), self._bits, *corner)
        elif self._chip != "ssd1351":
            levels = image.im.crop(box).convert_matrix("L", GREY_WEIGHTS)
            self.frame.paste_greys(self._turn(levels), self._levels, *corner)
        else:
            piece = self._turn(image.crop(box))
            # This glass needs luma's bgr=True, and shows red for blue without it.
            if not getattr(self._screen, "_color_order", True):
                piece = Image.merge("RGB", piece.split()[::-1])
            self.frame.paste_colours(piece, *corner)

    def _turn(self, piece: Any) -> Any:
        """An image, or the core of one."""
        return piece.transpose(TRANSPOSES[self._turns]) if self._turns else piece
