# SPDX-License-Identifier: GPL-2.0-only
"""The supported parts. Each is listed once, as a row in its driver, and the rest follows."""

import re
import textwrap
from collections.abc import Container, Iterable
from dataclasses import dataclass
from pathlib import Path

from . import names, rows

TOP = Path(__file__).resolve().parents[2]
PARALLEL = ("6800", "8080")
BUS_WORDS = {"SPI": ("spi",), "3WIRE": ("3wire",), "I2C": ("i2c",), "PARALLEL": PARALLEL,
             "PARALLEL_4BIT": ("6800-4bit", "8080-4bit")}
KINDS = {"NHD_MONO": "monochrome", "NHD_GREY": "greyscale", "NHD_GREY_DOUBLED": "greyscale",
         "NHD_RGB565": "colour", "": "character"}
EVIDENCE = {"NHD_DATASHEET": "datasheet", "NHD_MAKERS_CODE": "maker's code",
            "NHD_OWNERS_CODE": "owners' code", "NHD_INFERRED": "inferred"}
# Releases 0.1.0 and 0.2.0 gave each of these overlays of its own. Other parts use their chip's.
RELEASED = """nhd-0216cw-ar3 nhd-0220cw-ar3 nhd-0420cw-ar3 nhd-1.27-12896asc3 nhd-1.27-12896ugc3
    nhd-1.5-128128asc3 nhd-1.5-128128ugc3 nhd-2.23-12832ucy3 nhd-2.23-12832umy3 nhd-2.7-12864ucy3
    nhd-2.7-12864umy3 nhd-2.7-12864wdy3 nhd-2.8-25664ucy2 nhd-3.12-25664ucy2
    nhd-3.12-25664umy3""".split()
Limits = dict[str, tuple[Container[int], str]]


class UnknownPart(LookupError):
    """Its text says what was probably meant, or what drives that controller."""


@dataclass(frozen=True)
class Chip:
    name: str
    kind: str
    buses: tuple[str, ...]
    top_clock_hz: int


@dataclass(frozen=True, eq=False)
class Part:
    """A character display's size is in characters. Parts with one `set_up` drive a chip alike."""

    number: str
    aliases: tuple[str, ...]
    about: str
    evidence: str
    chip: Chip
    set_up: str
    width: int
    height: int
    has_spare_frame: bool
    buses: tuple[str, ...]
    buses_without_reset: tuple[str, ...]
    makers_parameters: dict[str, str]
    limits: Limits

    @property
    def title(self) -> str:
        return self.number.upper() if self.number.startswith("nhd-") else self.number

    @property
    def flag(self) -> str:
        """The parameter that chooses it in its chip's overlays; empty if it has its own."""
        return "" if self.number in RELEASED else self.number.replace(".", "_")

    @property
    def is_graphic(self) -> bool:
        return self.chip.kind != "character"

    @property
    def has_font_rom(self) -> bool:
        return self.number.startswith("nhd-") and self.number[-4:-2] == "um"


@dataclass(frozen=True)
class Overlay:
    """What describes a part on a bus. Parts that have a flag share the file."""

    part: Part
    bus: str

    @property
    def dotted_name(self) -> str:
        """As release 0.1.0 wrote it."""
        stem = f"nhd-{self.part.chip.name}" if self.part.flag else self.part.number
        return stem if self.bus == "spi" else f"{stem}-{self.bus}"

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

    @property
    def sharers(self) -> list[Part]:
        """The parts that it has a flag for."""
        return [part for part in _PARTS if self.bus in part.buses and part.flag
                and Overlay(part, self.bus).name == self.name]

    def with_defaults(self, given: dict[str, str]) -> dict[str, str]:
        """All to write after its name: the part's flag, its maker's wiring, and `given`."""
        part = self.part
        applies = {"dc_pin": self.has_dc_pin, "speed": self.is_on_spi,
                   "reset_pin": "no_reset" not in given}
        defaults = {part.flag: ""} if part.flag else {}
        defaults |= {name: value for name, value in part.makers_parameters.items() if applies[name]}
        if self.bus in part.buses_without_reset and "reset_pin" not in given:
            defaults["no_reset"] = ""
        return defaults | given

    def line(self, *given: str) -> str:
        """What follows dtoverlay=, for parameters that are NAME or NAME=VALUE."""
        written = {word.partition("=")[0]: word for word in given}
        return ",".join([self.name, *(
            written.get(name, f"{name}={value}" if value else name)
            for name, value in self.with_defaults(written).items())])


def _buses(expression: str) -> tuple[str, ...]:
    words = re.findall(r"NHD_(?:ON\(|BUS_)(\w+)", expression)
    return tuple(bus for word, buses in BUS_WORDS.items() if word in words for bus in buses)


def _up_to(most: int) -> tuple[Container[int], str]:
    return range(most + 1), f"0 to {most}" if most else "only 0"


def _limits(chip: rows.Members, module: rows.Members) -> Limits:
    """Of the parameters whose range depends on the part."""
    if "format" not in module:
        return {"rotate": ((0, 180), "0 or 180") if module["rows"].strip() == "4" else _up_to(0),
                "brightness": _up_to(255),
                "speed": (range(int(chip["spi_min_hz"]), 1 << 32),
                          f"a clock rate of {chip['spi_min_hz']} Hz or more"),
                "seg_pins": ((0, 0x10, 0x20, 0x30), "0x00, 0x10, 0x20 or 0x30"),
                "gpio_vsl": ((*range(4), *range(0x80, 0x84)), "0 to 3, or 0x80 to 0x83")}
    columns = int(chip["ram_columns"]) + int(chip.get("spare_columns", "0"))
    return {"rotate": ((0, 90, 180, 270), "0, 90, 180 or 270"),
            "brightness": _up_to(int(chip["max_brightness"], 0)),
            "first_column": _up_to(columns - int(module["width"]) // int(module["cell_width"])),
            "row_offset": _up_to(int(chip["ram_rows"]) - 1),
            "com_wiring": _up_to(3 if "SWAPPED" in chip["max_com_wiring"] else 1)}


def _read_parts(name: str, path: Path, struct: str) -> Iterable[Part]:
    source = rows.Source(path)
    chip = source.struct(struct)
    for row in source.rows():
        module = source.struct(row["module"])
        yield Part(
            number=rows.text_of(row["name"]), about=rows.text_of(row["about"]),
            aliases=tuple(rows.text_of(row.get("aliases", "")).split()),
            evidence=EVIDENCE[row["evidence"]], set_up=f"{name} {row['module']}",
            chip=Chip(name, KINDS[module.get("format", "")], _buses(chip["kinds"]),
                      int(chip["spi_max_hz"])),
            width=int(module.get("width") or module["columns"]),
            height=int(module.get("height") or module["rows"]),
            has_spare_frame=int(chip.get("ram_rows", "0")) >= 2 * int(module.get("height", "1")),
            buses=_buses(row.get("buses", chip["kinds"])),
            buses_without_reset=_buses(row.get("no_reset", "")),
            makers_parameters={parameter: row[member] for member, parameter in (
                ("dc_pin", "dc_pin"), ("reset_pin", "reset_pin"), ("spi_hz", "speed"))
                if member in row},
            limits=_limits(chip, module))


_PARTS = [*(part for path in sorted(TOP.glob("drivers/panels/ssd*[0-9].c"))
            for part in _read_parts(path.stem, path, path.stem)),
          *_read_parts("us2066", TOP / "drivers/text/modules.h", "us2066_spec")]
CHIPS = {part.chip.name: part.chip for part in _PARTS}


def parts() -> list[Part]:
    return sorted(_PARTS, key=lambda part: part.number)


def overlays() -> list[Overlay]:
    """One for each file. With no flag, a chip's is for the first part that is named after it."""
    files: dict[str, Overlay] = {}
    for part in sorted(_PARTS, key=lambda part: not part.number.startswith(part.chip.name)):
        for bus in part.buses:
            files.setdefault(Overlay(part, bus).name, Overlay(part, bus))
    return [files[name] for name in sorted(files)]


def overlay_for(name: str, parameters: Iterable[str]) -> Overlay | None:
    """What a line of config.txt describes, if it is one of ours."""
    plain = name.lower().removesuffix(".dtbo").replace(".", "_")
    for overlay in overlays():
        if overlay.name == plain:
            flags = {part.flag: part for part in overlay.sharers}
            chosen = [overlay.part, *(flags[flag] for flag in parameters if flag in flags)]
            return Overlay(chosen[-1], overlay.bus)
    return None


def find(typed: str) -> Part:
    known = {part.number: (part.number, *part.aliases) for part in _PARTS}
    for part in _PARTS:
        if not names.distance(typed, known[part.number]):
            return part
    for marks, chip, advice in rows.other_chips(TOP / "tools/nhd-oled/system/other_chips.h"):
        if any(names.key(mark) in names.key(typed) for mark in marks.split()):
            raise UnknownPart(f"{typed!r} has {chip}, which nhd-oled does not drive. {advice}.")
    raise UnknownPart(f"{typed!r} is not a supported part{names.did_you_mean(typed, known) or '.'}")


def choices() -> str:
    return "\n".join(["The parts, in any colour, by controller:", *(
        textwrap.fill(" ".join(part.title for part in _PARTS if part.chip == chip), 80,
                      initial_indent=f"  {name.upper():9}", subsequent_indent=" " * 11,
                      break_on_hyphens=False) for name, chip in CHIPS.items())])
