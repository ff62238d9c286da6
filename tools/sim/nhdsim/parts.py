# SPDX-License-Identifier: GPL-2.0-only
"""The modules that the simulator can wire up."""

import re
from dataclasses import dataclass

from . import TOP, SimulatorError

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


def _from_number(number: str, chip: str) -> Part:
    """The size comes from the part number, so it is a check on the driver's."""
    if chip == "us2066":
        return Part(number, chip, 6 * int(number[6:8]), 9 * int(number[4:6]))
    digits = number.split("-")[2][:-4]
    split = 3 if len(digits) > 4 else 2
    return Part(number, chip, int(digits[:split]), int(digits[split:]))


def _listed_in_the_drivers() -> dict[str, Part]:
    chips = {path: path.stem for path in sorted(TOP.glob("drivers/panels/*.c"))}
    chips.update(dict.fromkeys(TOP.glob("drivers/text/*.c"), "us2066"))
    return {number: _from_number(number, chip) for path, chip in chips.items()
            for number in re.findall(r'\("(nhd-\d[^"]+)", &', path.read_text())}


_LISTED = _listed_in_the_drivers()
# The five whose datasheets the models follow.
MONO = _LISTED["nhd-2.23-12832umy3"]
GREY = _LISTED["nhd-2.7-12864umy3"]
WIDE = _LISTED["nhd-3.12-25664umy3"]
COLOUR = _LISTED["nhd-1.27-12896ugc3"]
CHARACTER = _LISTED["nhd-0420cw-ar3"]
FONT_ROM = Part("multi-font", "font_rom", 0, 0)

GRAPHIC = (MONO, GREY, WIDE, COLOUR)
_OTHERS = [part for part in _LISTED.values() if part not in (*GRAPHIC, CHARACTER)]
SIBLINGS = tuple(part for part in _OTHERS if part.chip != "us2066")
CHARACTER_SIBLINGS = tuple(part for part in _OTHERS if part.chip == "us2066")
PANELS = (*GRAPHIC, CHARACTER, *SIBLINGS, *CHARACTER_SIBLINGS)


def find(number: str) -> tuple[Part, tuple[int, int, int]]:
    """The part and its colour, for a part number in any case and with any colour letter."""
    match = re.fullmatch(r"(?:newhaven,)?(?:nhd-)?(.+)([a-z])\d",
                         number.strip().lower().replace("_", "."))
    for part in PANELS:
        if match and part.name[4:-2] == match[1] and match[2] in COLOURS:
            return part, part.colour if part.chip == "ssd1351" else COLOURS[match[2]]
    choices = ", ".join(part.name.upper() for part in PANELS)
    raise SimulatorError(f"there is no part {number!r}; the choices are {choices}")
