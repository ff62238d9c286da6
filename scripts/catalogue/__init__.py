# SPDX-License-Identifier: GPL-2.0-only
"""The supported parts. Each is listed once, as a row in its driver, and the rest follows."""

import functools
import re
from dataclasses import dataclass
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
PARALLEL = ("6800", "8080")


@dataclass(frozen=True)
class Chip:
    name: str
    kind: str
    buses: tuple[str, ...]
    top_clock_hz: int


CHIPS = {chip.name: chip for chip in (
    Chip("ssd1305", "monochrome", ("spi", "i2c", *PARALLEL), 4_000_000),
    Chip("ssd1322", "greyscale", ("spi", "3wire", *PARALLEL), 10_000_000),
    Chip("ssd1325", "greyscale", ("spi", *PARALLEL), 4_000_000),
    Chip("ssd1351", "colour", ("spi", "3wire", *PARALLEL), 4_500_000),
    Chip("us2066", "character", ("spi", "i2c", *PARALLEL, "6800-4bit", "8080-4bit"), 1_000_000),
)}


@dataclass(frozen=True)
class Part:
    number: str
    chip: Chip

    @property
    def is_graphic(self) -> bool:
        return self.chip.kind != "character"

    @property
    def has_font_rom(self) -> bool:
        return self.number[-4:-2] == "um"


@dataclass(frozen=True)
class Overlay:
    part: Part
    bus: str

    @property
    def dotted_name(self) -> str:
        """Its name in release 0.1.0."""
        return self.part.number if self.bus == "spi" else f"{self.part.number}-{self.bus}"

    @property
    def name(self) -> str:
        """The firmware would take a name with a dot as a whole file name."""
        return self.dotted_name.replace(".", "_")

    @property
    def is_on_spi(self) -> bool:
        return self.bus in ("spi", "3wire")

    @property
    def has_dc_pin(self) -> bool:
        return self.bus[:4] in PARALLEL or (self.bus == "spi" and self.part.is_graphic)


@functools.cache
def parts() -> list[Part]:
    found = []
    for path in (*TOP.glob("drivers/panels/*.c"), *TOP.glob("drivers/text/*.c")):
        for number in re.findall(r'^\t\w+\("(nhd-[^"]+)", &', path.read_text(), re.M):
            found.append(Part(number, CHIPS["us2066" if path.parent.name == "text" else path.stem]))
    return sorted(found, key=lambda part: part.number)


def overlays() -> list[Overlay]:
    return sorted((Overlay(part, bus) for part in parts() for bus in part.chip.buses),
                  key=lambda overlay: overlay.name)
