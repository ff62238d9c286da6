# SPDX-License-Identifier: GPL-2.0-only
"""The modules that the simulator can wire up."""

import re
from dataclasses import dataclass

from . import SimulatorError

PARALLEL = ("6800", "8080")
BUSES = {
    "ssd1305": ("spi", "i2c", *PARALLEL),
    "ssd1325": ("spi", *PARALLEL),
    "ssd1322": ("spi", "3wire", *PARALLEL),
    "ssd1351": ("spi", "3wire", *PARALLEL),
    "us2066": ("spi", "i2c", *PARALLEL, "6800-4bit", "8080-4bit"),
    "font_rom": ("spi",),
}
TOP_CLOCK_HZ = {"ssd1305": 4_000_000, "ssd1325": 4_000_000, "ssd1322": 10_000_000,
                "ssd1351": 4_500_000, "us2066": 1_000_000, "font_rom": 30_000_000}
# By the part number's last letter; C is full colour.
COLOURS = {"y": (255, 214, 20), "b": (70, 170, 255), "g": (70, 255, 110), "r": (255, 60, 40),
           "w": (240, 245, 255), "c": (255, 255, 255)}


@dataclass(frozen=True)
class Part:
    name: str
    chip: str
    width: int
    height: int

    @property
    def buses(self) -> tuple[str, ...]:
        return BUSES[self.chip]

    @property
    def colour(self) -> tuple[int, int, int]:
        return COLOURS[self.name[-2]]

    def __str__(self) -> str:
        return self.name


MONO = Part("nhd-2.23-12832umy3", "ssd1305", 128, 32)
GREY = Part("nhd-2.7-12864umy3", "ssd1325", 128, 64)
WIDE = Part("nhd-3.12-25664umy3", "ssd1322", 256, 64)
COLOUR = Part("nhd-1.27-12896ugc3", "ssd1351", 128, 96)
CHARACTER = Part("nhd-0420cw-ar3", "us2066", 120, 36)
FONT_ROM = Part("multi-font", "font_rom", 0, 0)

GRAPHIC = (MONO, GREY, WIDE, COLOUR)
SIBLINGS = (
    Part("nhd-2.23-12832ucy3", "ssd1305", 128, 32),
    Part("nhd-2.7-12864ucy3", "ssd1325", 128, 64),
    Part("nhd-3.12-25664ucy2", "ssd1322", 256, 64),
    Part("nhd-2.8-25664ucy2", "ssd1322", 256, 64),
    Part("nhd-2.7-12864wdy3", "ssd1322", 128, 64),
    Part("nhd-1.27-12896asc3", "ssd1351", 128, 96),
    Part("nhd-1.5-128128ugc3", "ssd1351", 128, 128),
    Part("nhd-1.5-128128asc3", "ssd1351", 128, 128),
)
CHARACTER_SIBLINGS = (Part("nhd-0220cw-ar3", "us2066", 120, 18),
                      Part("nhd-0216cw-ar3", "us2066", 96, 18))
PANELS = (*GRAPHIC, CHARACTER, *SIBLINGS, *CHARACTER_SIBLINGS)


def find(number: str) -> tuple[Part, tuple[int, int, int]]:
    """The part and its colour, for a part number in any case and with any colour letter."""
    match = re.fullmatch(r"(?:newhaven,)?(?:nhd-)?(.+)([a-z])\d", number.strip().lower())
    for part in PANELS:
        if match and part.name[4:-2] == match[1] and match[2] in COLOURS:
            return part, part.colour if part.chip == "ssd1351" else COLOURS[match[2]]
    choices = ", ".join(part.name.upper() for part in PANELS)
    raise SimulatorError(f"there is no part {number!r}; the choices are {choices}")
