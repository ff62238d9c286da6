# SPDX-License-Identifier: GPL-2.0-only
"""The files that people read and that list the parts: the overlays' README and the schemas."""

import re
from pathlib import Path

from . import TOP, Overlay, overlays, parts

README = TOP / "dt-bindings/overlays/README"
GRAPHIC_SCHEMA = TOP / "dt-bindings/display/newhaven,graphic-oled.yaml"
CHARACTER_SCHEMA = TOP / "dt-bindings/auxdisplay/newhaven,nhd-0420cw-ar3.yaml"
BUS_NAMES = {"spi": "SPI", "3wire": "3-wire SPI", "i2c": "I2C",
             **{bus: f"the 8-bit {bus} bus" for bus in ("6800", "8080")},
             **{f"{bus}-4bit": f"the 4-bit {bus} bus" for bus in ("6800", "8080")}}


def _entry(overlay: Overlay) -> str:
    part = overlay.part
    groups = (["spi"] if overlay.is_on_spi else ["i2c"] if overlay.bus == "i2c"
              else ["parallel", overlay.bus[:4]])
    groups += ["care", part.chip.name] + (["font"] if part.has_font_rom else [])
    rows = [(f"nhd-oled-{group}", "See that entry") for group in groups]
    if overlay.is_on_spi and part.has_font_rom:
        rows.append(("no_font", "Leave the font ROM out, and spi0-1 free"))
    if overlay.is_on_spi and overlay.has_dc_pin:
        rows.append(("dc_pin", "GPIO for D/C (default 24)"))
    if overlay.is_on_spi and part.is_graphic:
        rows += [("cpha", "With cpol, SPI mode 3 rather than mode 0"),
                 ("cpol", "With cpha, SPI mode 3 rather than mode 0")]
    listed = "\n        ".join(f"{name:24}{meaning}" for name, meaning in rows)
    return (f"Name:   {overlay.name}\n"
            f"Info:   {part.number.upper()} {part.chip.kind} OLED on {BUS_NAMES[overlay.bus]}\n"
            f"Load:   dtoverlay={overlay.name},<param>=<val>\nParams: {listed}\n\n\n")


def _readme() -> str:
    text = README.read_text()
    return (text[:text.index("Name:   ")] + "".join(map(_entry, overlays()))
            + text[text.index("Name:   nhd-oled-"):])


def _with_compatibles(schema: str, after: str, chip: str) -> str:
    """The schema, with the chip's parts in the enum that follows a pattern."""
    def enum(match: re.Match[str]) -> str:
        return match[1] + "".join(f"{match[2]}- newhaven,{part.number}\n"
                                  for part in parts() if part.chip.name == chip)

    return re.sub(rf"({after}\n +enum:\n)(?:( +)- newhaven,.*\n)+", enum, schema, count=1)


def up_to_date() -> dict[Path, str]:
    """What each of the files should hold."""
    graphic = GRAPHIC_SCHEMA.read_text()
    for chip in {part.chip.name for part in parts() if part.is_graphic}:
        graphic = _with_compatibles(graphic, f"description: {chip.upper()},.*", chip)
    return {README: _readme(), GRAPHIC_SCHEMA: graphic,
            CHARACTER_SCHEMA: _with_compatibles(CHARACTER_SCHEMA.read_text(), "compatible:",
                                                "us2066")}
