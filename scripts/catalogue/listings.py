# SPDX-License-Identifier: GPL-2.0-only
"""The files that people read and that list the parts: a README, the schemas and a table."""

import re
import textwrap
from pathlib import Path

from . import CHIPS, TOP, Overlay, Part, overlays, parts

README = TOP / "dt-bindings/overlays/README"
GRAPHIC_SCHEMA = TOP / "dt-bindings/display/newhaven,graphic-oled.yaml"
CHARACTER_SCHEMA = TOP / "dt-bindings/auxdisplay/newhaven,nhd-0420cw-ar3.yaml"
MANUAL = TOP / "Documentation/user/modules.md"
BUS_NAMES = {"spi": "SPI", "3wire": "3-wire SPI", "i2c": "I2C",
             **{bus: f"the 8-bit {bus} bus" for bus in ("6800", "8080")},
             **{f"{bus}-4bit": f"the 4-bit {bus} bus" for bus in ("6800", "8080")}}


def _entry(overlay: Overlay) -> str:
    part = overlay.part
    groups = (["spi"] if overlay.is_on_spi else ["i2c"] if overlay.bus == "i2c"
              else ["parallel", overlay.bus[:4]])
    groups += ["care", *["graphic"] * part.is_graphic, part.chip.kind]
    groups += ["font"] * part.has_font_rom
    rows = [(each.flag, each.about + (" (default)" if each is part else ""))
            for each in overlay.sharers]
    rows += [(f"nhd-oled-{group}", "See that entry") for group in groups]
    if any(each.has_spare_frame for each in overlay.sharers or [part]):
        rows.append(("tear_free", "Draw into hidden RAM, then switch to it"))
    if overlay.is_on_spi and part.has_font_rom:
        rows.append(("no_font", "Leave the font ROM out, and spi0-1 free"))
    if overlay.is_on_spi and overlay.has_dc_pin:
        rows.append(("dc_pin", "GPIO for D/C (default 24)"))
    if overlay.is_on_spi and part.is_graphic:
        rows += [("cpha", "With cpol, SPI mode 3 rather than mode 0"),
                 ("cpol", "With cpha, SPI mode 3 rather than mode 0")]
    listed = "\n        ".join(
        f"{name:24}" + ("\n" + " " * 32).join(textwrap.wrap(meaning, 48)) for name, meaning in rows)
    what = part.chip.name.upper() if part.flag else part.title
    return (f"Name:   {overlay.name}\n"
            f"Info:   {what} {part.chip.kind} OLED on {BUS_NAMES[overlay.bus]}\n"
            f"Load:   dtoverlay={overlay.name},<param>=<val>\nParams: {listed}\n\n\n")


def _readme() -> str:
    text = README.read_text()
    return (text[:text.index("Name:   ")] + "".join(map(_entry, overlays()))
            + text[text.index("Name:   nhd-oled-"):])


def _with_compatibles(schema: str, marker: str, listed: list[Part]) -> str:
    """The schema, with the parts in each enum that has the marker as its comment."""
    def enum(match: re.Match[str]) -> str:
        return match[1] + "".join(f"{match[2]}- newhaven,{part.number}\n" for part in listed)

    return re.sub(rf"(enum:  # {marker}\n)(?:( +)- newhaven,.*\n)+", enum, schema)


def _schema(path: Path) -> str:
    text = _with_compatibles(path.read_text(), "two rows",
                             [part for part in parts() if part.height == 2])
    text = _with_compatibles(text, "room for a second picture",
                             [part for part in parts() if part.has_spare_frame])
    for chip in CHIPS.values():
        text = _with_compatibles(text, chip.name.upper(),
                                 [part for part in parts() if part.chip == chip])
    for kind in ("monochrome", "colour"):
        text = _with_compatibles(text, kind, [part for part in parts() if part.chip.kind == kind])
    return text


def _table_row(part: Part) -> str:
    others = ", ".join(f"`{alias}`" for alias in part.aliases)
    buses = "all" if part.buses == part.chip.buses else ", ".join(part.buses)
    return (f"| `{part.number}` | {part.about}{others and f'. Also {others}'} | "
            f"{part.width}x{part.height} | {buses} | {part.evidence} | "
            f"`{Overlay(part, part.buses[0]).line()}` |\n")


def _manual() -> str:
    text, heading = MANUAL.read_text(), "## The modules\n"
    return text[:text.index(heading)] + heading + "".join(
        f"\n### {name.upper()}: {chip.kind}\n\nIts buses are {', '.join(chip.buses)}.\n\n"
        "| Name | Module | Size | Buses | Known from | `dtoverlay=`, for its first bus |\n"
        "|---|---|---|---|---|---|\n"
        + "".join(_table_row(part) for part in parts() if part.chip == chip)
        for name, chip in CHIPS.items())


def up_to_date() -> dict[Path, str]:
    """What each of the files should hold."""
    return {README: _readme(), MANUAL: _manual(),
            **{path: _schema(path) for path in (GRAPHIC_SCHEMA, CHARACTER_SCHEMA)}}
