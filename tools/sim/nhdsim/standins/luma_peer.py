# SPDX-License-Identifier: GPL-2.0-only
"""Runs luma.oled, which others wrote from real panels, straight into a model."""

from typing import Any

from luma.oled import device

from .. import parts, wiring
from .model import Model

# What luma's own SPI interface puts in one message.
MESSAGE_BYTES = 4096


class Interface:
    """Takes the place of luma's SPI interface, and counts as it would send."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.lengths: list[int] = []

    def _send(self, values: list[int], is_data: bool) -> None:
        self.lengths += [min(left, MESSAGE_BYTES) for left in range(len(values), 0, -MESSAGE_BYTES)]
        self.model.send(values, is_data)

    def command(self, *values: int) -> None:
        if values == (0xAF,) and self.model.part == parts.COLOUR:
            # luma assumes 128 rows of glass, so this one needs another start line.
            self.model.send([0xA1])
            self.model.send([0x60], is_data=True)
        if values[0] == 0x21 and self.model.part == parts.MONO:
            # luma has no SSD1305 class; its SSD1306 has no spare columns.
            values = (0x21, values[1] + 4, values[2] + 4, *values[3:])
        self._send(list(values), False)

    def data(self, values: list[int]) -> None:
        self._send(list(values), True)

    def cleanup(self) -> None:
        pass


def connect(part: parts.Part) -> tuple[Any, Interface]:
    """The luma device for a part, set up and lit."""
    interface = Interface(Model(wiring.usual(part)))
    name = "ssd1306" if part.chip == "ssd1305" else part.chip
    screen = getattr(device, name)(interface, width=part.width, height=part.height)
    screen.persist = True
    return screen, interface
