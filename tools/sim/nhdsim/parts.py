# SPDX-License-Identifier: GPL-2.0-only
"""The modules that the simulator can wire up: the catalogue's, each with its glass."""

import sys
from dataclasses import dataclass
from typing import NamedTuple

from . import TOP, SimulatorError

sys.path.append(str(TOP / "scripts"))
import catalogue  # noqa: E402

PARALLEL = catalogue.PARALLEL
TOP_CLOCK_HZ = {"font_rom": 30_000_000,
                **{name: chip.top_clock_hz for name, chip in catalogue.CHIPS.items()}}
# By a Newhaven part number's last letter; C is full colour.
COLOURS = {"y": (255, 214, 20), "b": (70, 170, 255), "g": (70, 255, 110), "r": (255, 60, 40),
           "w": (240, 245, 255), "c": (255, 255, 255)}
Colour = tuple[int, int, int]


class Glass(NamedTuple):
    """As struct glass in ../models/glass.h. It is not taken from the drivers, but judges them."""

    left: int = 0
    across: int = 1
    top: int = 0
    down: int = -1
    wiring: int = 1
    needs_gpio: bool = False
    spi_hz: int = 0


@dataclass(frozen=True)
class Part:
    name: str
    chip: str
    width: int
    height: int
    buses: tuple[str, ...]
    glass: Glass

    @property
    def is_mono(self) -> bool:
        return self.chip.startswith("ssd130")

    @property
    def colour(self) -> Colour:
        return _colour(self, self.name)

    def overlay(self, bus: str, *parameters: str) -> str:
        """What follows dtoverlay= in config.txt."""
        return catalogue.Overlay(catalogue.find(self.name), bus).line(*parameters)

    def __str__(self) -> str:
        return self.name


def _colour(part: Part, typed: str) -> Colour:
    letter = typed.lower().rpartition(part.name[-1])[0][-1:] if part.name[:4] == "nhd-" else ""
    return COLOURS["c"] if part.chip == "ssd1351" else COLOURS.get(letter, COLOURS["w"])


def _usual_glass(chip: str, width: int, height: int) -> Glass:
    mono = Glass(left=63 + width // 2, across=-1, top=height - 1, wiring=0x12)
    return {"ssd1322": Glass(left=112, top=63, wiring=0), "ssd1325": Glass(top=75),
            "ssd1327": Glass(left=127, across=-1, top=127), "ssd1351": Glass(top=height - 1),
            "us2066": Glass(down=1, wiring=0x10)}.get(chip, mono)


# How some modules differ from that.
ODD_GLASS: dict[str, dict[str, int]] = {
    **dict.fromkeys(("adafruit-2.3-2025", "ssd1305-128x64"), {"left": 131}),
    "ssd1306-128x32": {"wiring": 0x02},
    "nhd-2.7-12864wdy3": {"left": 367, "across": -2},
    "zjy-256x64": {"left": 383, "across": -1},
    **dict.fromkeys(("adafruit-1.27-rgb", "adafruit-1.5-rgb"), {"spi_hz": 8_000_000}),
    **dict.fromkeys(("waveshare-1.27-rgb", "waveshare-1.5-rgb"), {"spi_hz": 10_000_000}),
    **dict.fromkeys(("nhd-0216aw-ib3", "nhd-0216aw-sb3", "nhd-0216mw-ab3"), {"wiring": 0x00}),
    "ea-oledm204": {"across": -1, "down": -1},
    **dict.fromkeys(("widehk-16x2", "widehk-20x4"), {"needs_gpio": True}),
}


def _from_row(row: catalogue.Part) -> Part:
    width, height = (row.width, row.height) if row.is_graphic else (6 * row.width, 9 * row.height)
    usual = _usual_glass(row.chip.name, width, height)
    return Part(row.number, row.chip.name, width, height, row.buses,
                Glass(**{**usual._asdict(), **ODD_GLASS.get(row.number, {})}))


BY_NAME = {row.number: _from_row(row) for row in catalogue.parts()}
PANELS = tuple(BY_NAME.values())
# The five whose datasheets the models follow.
MONO = BY_NAME["nhd-2.23-12832umy3"]
GREY = BY_NAME["nhd-2.7-12864umy3"]
WIDE = BY_NAME["nhd-3.12-25664umy3"]
COLOUR = BY_NAME["nhd-1.27-12896ugc3"]
CHARACTER = BY_NAME["nhd-0420cw-ar3"]
FONT_ROM = Part("multi-font", "font_rom", 0, 0, ("spi",), Glass())

GRAPHIC = (MONO, GREY, WIDE, COLOUR)
# One for each other graphic chip.
RELATIVES = tuple(BY_NAME[name] for name in ("ssd1306-128x64", "ssd1309-128x64", "ssd1327-128x128"))
# Each has a shape of RAM and glass that none of GRAPHIC has.
SIBLINGS = tuple(BY_NAME[name] for name in ("nhd-2.7-12864wdy3", "nhd-1.5-128128ugc3",
                                            "ssd1306-128x64", "ssd1306-64x48", "ssd1327-128x128"))
CHARACTER_SIBLINGS = (BY_NAME["nhd-0220cw-ar3"], BY_NAME["nhd-0216cw-ar3"])


def find(typed: str) -> tuple[Part, Colour]:
    """The part, by any of its names, and the colour that the name gives."""
    try:
        part = BY_NAME[catalogue.find(typed).number]
    except catalogue.UnknownPart as error:
        raise SimulatorError(f"{error}\n{catalogue.choices()}") from None
    return part, _colour(part, typed)
