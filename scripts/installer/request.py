# SPDX-License-Identifier: GPL-2.0-only
"""Turns PANEL, BUS and PARAMS into a checked overlay name and parameters."""

import difflib
import re
from collections.abc import Container
from dataclasses import dataclass
from pathlib import Path

from . import TOP, InstallError

OVERLAYS = TOP / "dt-bindings/overlays"
COLOUR_LETTERS = "abcgrwy"
SWITCHES = {"on": True, "yes": True, "true": True, "1": True,
            "off": False, "no": False, "false": False, "0": False}
WORDS = {"character_rom": ("[ABC]", "A, B or C"),
         "i2c-path": (r"[\w/@.-]{1,80}", "a device tree path or alias")}
# The first pattern that matches "<part> <parameter>" applies.
LIMITS: list[tuple[str, Container[int], str]] = [
    (r"nhd-02.* rotate", (0,), "only 0"),
    (r"nhd-0420.* rotate", (0, 180), "0 or 180"),
    (r".* rotate", (0, 90, 180, 270), "0, 90, 180 or 270"),
    (r".* addr", (0x3C, 0x3D), "0x3c or 0x3d"),
    (r".* (pin_\w+|\w+_pin)", range(54), "a BCM GPIO number"),
    (r"nhd-2\.7-12864u.* brightness", range(128), "0 to 127"),
    (r"nhd-1\..* brightness", range(17), "0 to 16"),
    (r".* (brightness|balance_\w+|grey\d+)", range(256), "0 to 255"),
    (r".* threshold", range(1, 256), "1 to 255"),
    (r".* fps", range(1, 121), "1 to 120"),
    (r".* (font_)?speed", range(1, 1 << 32), "a clock rate in Hz"),
    (r".*", range(86401), "0 to 86400 seconds"),
]


@dataclass(frozen=True)
class Request:
    part: str
    bus: str
    parameters: dict[str, str]  # a flag's value is empty

    @property
    def overlay(self) -> str:
        return self.part if self.bus == "spi" else f"{self.part}-{self.bus}"

    @property
    def words(self) -> list[str]:
        return [f"{name}={value}" if value else name for name, value in self.parameters.items()]


def split_overlay_name(name: str) -> tuple[str, str]:
    """The part and the bus."""
    words = name.split("-")
    return "-".join(words[:3]), "-".join(words[3:]) or "spi"


def catalogue() -> dict[str, list[str]]:
    """Each part, with its buses."""
    parts: dict[str, list[str]] = {}
    for part, bus in map(split_overlay_name, sorted(p.stem for p in OVERLAYS.glob("*.dts"))):
        parts.setdefault(part, []).append(bus)
    return parts


def choices() -> str:
    lines = [f"  {part.upper():20} {' '.join(buses)}" for part, buses in catalogue().items()]
    return "\n".join(["The parts, in any colour, and what BUS= can be for each:", *lines])


def _find_part(typed: str) -> str:
    name = "nhd-" + typed.strip().lower().removeprefix("nhd-")
    for part in catalogue():
        # The colour is the letter before the last digit.
        if re.fullmatch(f"{re.escape(part[:-2])}[{COLOUR_LETTERS}]{part[-1]}", name):
            return part
    raise InstallError(f"PANEL={typed!r} is not a supported part.\n{choices()}")


def _declarations(source: Path) -> dict[str, str]:
    """An overlay's parameters, from its source: dtc may not be installed yet."""
    text = source.read_text()
    found = {}
    for included in re.findall(r'/include/ "(.*)"', text):
        found.update(_declarations(source.parent / included))
    found.update(re.findall(r"^\t\t([\w-]+) = (<[^;]*)", text.partition("__overrides__")[2], re.M))
    return found


def _check_value(part: str, name: str, value: str, declaration: str) -> None:
    if name in WORDS:
        pattern, wanted = WORDS[name]
        is_valid = bool(re.fullmatch(pattern, value, re.ASCII))
    elif re.search(r':\d+"', declaration):
        allowed, wanted = next((allowed, wanted) for pattern, allowed, wanted in LIMITS
                               if re.fullmatch(pattern, f"{part} {name}"))
        is_number = re.fullmatch(r"0x[0-9a-fA-F]{1,8}|0|[1-9][0-9]{0,9}", value)
        is_valid = bool(is_number) and int(value, 0) in allowed
    elif declaration.endswith('?"'):
        is_valid, wanted = not value or value in SWITCHES, "on or off"
    else:
        is_valid, wanted = not value or SWITCHES.get(value, False), "no value"
    if not is_valid:
        raise InstallError(f"the parameter {name} takes {wanted}, not {value!r}")


def parse(panel: str, bus: str, parameters: str) -> Request:
    part = _find_part(panel)
    buses = catalogue()[part]
    bus = bus.strip().lower() or "spi"
    if bus not in buses:
        raise InstallError(f"{part.upper()} has no bus {bus!r}: choose from {', '.join(buses)}")
    request = Request(part, bus, {})
    known = _declarations(OVERLAYS / f"{request.overlay}.dts")
    for word in filter(None, re.split("[, ]", parameters)):
        name, _, value = word.partition("=")
        if name not in known:
            near = difflib.get_close_matches(name, known, n=1)
            hint = f"did you mean {near[0]}?" if near else "see dt-bindings/overlays/README"
            raise InstallError(f"{request.overlay} has no parameter {name!r}: {hint}")
        _check_value(part, name, value, known[name])
        request.parameters.pop(name, None)
        request.parameters[name] = value
    for prefix in ("balance_", "grey"):
        table = [name for name in known if name.startswith(prefix)]
        missing = [name for name in table if name not in request.parameters]
        if missing and missing != table:
            raise InstallError(f"give all of {table[0]} to {table[-1]}: {missing[0]} is missing")
    return request
