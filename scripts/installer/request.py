# SPDX-License-Identifier: GPL-2.0-only
"""Turns PANEL, BUS and PARAMS into a checked overlay name and parameters."""

import difflib
import re
from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass

import catalogue
from catalogue import Overlay, Part, sources

from . import InstallError
from .boot_settings import Load

SWITCHES = {"on": True, "yes": True, "true": True, "1": True,
            "off": False, "no": False, "false": False, "0": False}
WORDS = {"character_rom": ("[ABC]", "A, B or C"),
         "i2c-path": (r"[\w/@.-]{1,80}", "a device tree path or alias")}
# For what does not depend on the part. The first pattern that matches the parameter applies.
LIMITS: list[tuple[str, Container[int], str]] = [
    ("addr", (0x3C, 0x3D), "0x3c or 0x3d"),
    (r"pin_\w+|\w+_pin", range(1 << 32), "a BCM GPIO number"),
    (r"balance_\w+|grey\d+", range(256), "0 to 255"),
    ("threshold", range(1, 256), "1 to 255"),
    ("bpp", (16, 32), "16 or 32"),
    ("fps", range(1, 121), "1 to 120"),
    ("(font_)?speed", range(1, 1 << 32), "a clock rate in Hz"),
    (".*", range(86401), "0 to 86400 seconds"),
]


@dataclass(frozen=True)
class Request:
    overlay: Overlay
    parameters: dict[str, str]  # a flag's value is empty
    has_own_parameters: bool = True  # any but the part's defaults

    @property
    def words(self) -> list[str]:
        return [f"{name}={value}" if value else name for name, value in self.parameters.items()]

    @property
    def spi_places(self) -> dict[str, tuple[str, int]]:
        """The bus and chip select of the "panel" and of the "font" ROM, if they are on SPI."""
        places = {"panel": ("spi0", 0)} if self.overlay.is_on_spi else {}
        for name in self.parameters:
            if match := re.fullmatch(r"(font_)?(spi\d)-(\d)", name):
                places["font" if match[1] else "panel"] = (match[2], int(match[3]))
        has_default_font = self.overlay.part.has_font_rom and "no_font" not in self.parameters
        if has_default_font and places.get("panel") == ("spi0", 0):
            places.setdefault("font", ("spi0", 1))
        return places

    @property
    def i2c_bus(self) -> str:
        """Empty if the panel is not on I2C."""
        named = [value if name == "i2c-path" else name
                 for name, value in self.parameters.items() if name.startswith("i2c")]
        return ["i2c1", *named][-1] if self.overlay.bus == "i2c" else ""

    @property
    def addresses(self) -> dict[str, tuple[str, int]]:
        """As spi_places, but with a panel's bus and address if it is on I2C."""
        address = int(self.parameters.get("addr", "0x3c"), 0)
        return self.spi_places | ({"panel": (self.i2c_bus, address)} if self.i2c_bus else {})

    @property
    def usually_lacks_reset(self) -> bool:
        return "no_reset" in self.overlay.with_defaults({})

    def is_on(self, flag: str) -> bool:
        return SWITCHES[self.parameters.get(flag, "off") or "on"]

    def is_loaded_by(self, load: Load) -> bool:
        return catalogue.overlay_for(load.name, load.parameters) == self.overlay


def _check_value(part: Part, name: str, value: str, declaration: str) -> None:
    if name in WORDS:
        pattern, wanted = WORDS[name]
        is_valid = bool(re.fullmatch(pattern, value, re.ASCII))
    elif re.search(r':\d+"', declaration):
        allowed, wanted = part.limits.get(name) or next(
            (allowed, wanted) for pattern, allowed, wanted in LIMITS if re.fullmatch(pattern, name))
        is_number = re.fullmatch(r"0x[0-9a-fA-F]{1,8}|0|[1-9][0-9]{0,9}", value)
        is_valid = bool(is_number) and int(value, 0) in allowed
    elif declaration.endswith('?"'):
        is_valid, wanted = not value or value in SWITCHES, "on or off"
    else:
        is_valid, wanted = not value or SWITCHES.get(value, False), "no value"
    if not is_valid:
        raise InstallError(f"the parameter {name} takes {wanted}, not {value!r}")


def _choose_overlay(panel: str, bus: str) -> Overlay:
    try:
        part = catalogue.find(panel)
    except catalogue.UnknownPart as error:
        raise InstallError(f"{error}\n{catalogue.choices()}") from None
    bus = bus.strip().lower() or part.buses[0]
    if bus not in part.buses:
        raise InstallError(f"{part.title} has no bus {bus!r}: choose from {', '.join(part.buses)}")
    return Overlay(part, bus)


def parse(panel: str, bus: str, parameters: str) -> Request:
    overlay = _choose_overlay(panel, bus)
    known = sources.parameters(overlay)
    own: dict[str, str] = {}
    for word in filter(None, re.split("[, ]", parameters)):
        name, _, value = word.partition("=")
        if name not in known:
            near = difflib.get_close_matches(name, known, n=1)
            hint = f"did you mean {near[0]}?" if near else "see dt-bindings/overlays/README"
            raise InstallError(f"{overlay.name} has no parameter {name!r}: {hint}")
        _check_value(overlay.part, name, value, known[name])
        own.pop(name, None)
        own[name] = value
    request = Request(overlay, overlay.with_defaults(own), bool(own))
    for prefix in ("balance_", "grey"):
        table = [name for name in known if name.startswith(prefix)]
        missing = [name for name in table if name not in request.parameters]
        if missing and missing != table:
            raise InstallError(f"give all of {table[0]} to {table[-1]}: {missing[0]} is missing")
    if request.is_on("cpha") != request.is_on("cpol"):
        raise InstallError("the chips take SPI mode 0 or 3: give both cpha and cpol, or neither")
    return request


def from_config(load: Load) -> Request | None:
    """A line that is already in config.txt, less any parameters that cannot be used."""
    overlay = catalogue.overlay_for(load.name, load.parameters)
    if not overlay:
        return None
    known, usable = sources.parameters(overlay), {}
    for parameter, value in load.parameters.items():
        with suppress(InstallError, KeyError):
            _check_value(overlay.part, parameter, value, known[parameter])
            usable[parameter] = value
    return Request(overlay, usable)
