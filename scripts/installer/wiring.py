# SPDX-License-Identifier: GPL-2.0-only
"""Works out what to connect to what, for a part, a bus and overlay parameters."""

import re
from dataclasses import dataclass

from . import InstallError
from .request import SWITCHES, Request

# The 40-pin header's pin for each BCM GPIO, from 0 up.
HEADER = (27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
          8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13)
BUS_GPIOS = {
    "spi0": {"SCLK": 11, "MOSI": 10, "MISO": 9, "CE0": 8, "CE1": 7},
    "spi1": {"SCLK": 21, "MOSI": 20, "MISO": 19, "CE0": 18, "CE1": 17, "CE2": 16},
    "i2c0": {"SDA": 0, "SCL": 1},
    "i2c1": {"SDA": 2, "SCL": 3},
}
DATA_GPIOS = (5, 6, 12, 13, 16, 19, 20, 21)
GROUND, SUPPLY = "ground", "3.3 V"


@dataclass(frozen=True)
class Pinout:
    """The pins that differ from module to module."""

    reset: int
    select: int
    straps: dict[str, int]
    strap_levels: dict[str, str]  # by bus, in the order of straps
    grounds: str = "1"


SSD1305_SSD1325 = Pinout(15, 16, {"BS2": 17, "BS1": 18},
                         {"spi": "00", "i2c": "01", "6800": "10", "8080": "11"})
US2066 = Pinout(16, 15, {"BS0": 17, "BS1": 18, "BS2": 19},
                {"spi": "000", "i2c": "010", "6800": "001", "8080": "011",
                 "6800-4bit": "101", "8080-4bit": "111"}, "1, 20")
BS1_BS0 = {"spi": "00", "3wire": "01", "8080": "10", "6800": "11"}
PINOUTS = {
    "nhd-2.23-12832umy3": SSD1305_SSD1325,
    "nhd-2.7-12864umy3": SSD1305_SSD1325,
    "nhd-3.12-25664umy3": Pinout(15, 16, {"BS1": 17, "BS0": 18}, BS1_BS0),
    "nhd-1.27-12896ugc3": Pinout(16, 17, {"BS1": 19, "BS0": 20}, BS1_BS0, "1, 15, 18"),
    **{f"nhd-{size}cw-ar3": US2066 for size in ("0216", "0220", "0420")},
}


@dataclass(frozen=True)
class Wire:
    pins: str
    signal: str
    to: int | str  # a BCM GPIO, or words
    role: str = ""  # wires with one role may share a GPIO


def spi_places(request: Request) -> dict[str, tuple[str, int]]:
    """The bus and chip select of the "panel" and of the "font" ROM, if they are on SPI."""
    places = {"panel": ("spi0", 0)} if request.bus in ("spi", "3wire") else {}
    for name in request.parameters:
        if match := re.fullmatch(r"(font_)?(spi\d)-(\d)", name):
            places["font" if match[1] else "panel"] = (match[2], int(match[3]))
    has_default_font = "um" in request.part and "no_font" not in request.parameters
    if has_default_font and places.get("panel") == ("spi0", 0):
        places.setdefault("font", ("spi0", 1))
    return places


def _on_bus(pins: int | str, signal: str, bus: str, line: str) -> Wire:
    role = "" if line.startswith("CE") else f"{bus} {line}"
    return Wire(str(pins), signal, BUS_GPIOS.get(bus, {}).get(line, f"{line} of {bus}"), role)


def _on_gpio(request: Request, pin: int, signal: str, parameter: str, default: int,
             tied: str = "") -> Wire:
    if "no_" + parameter.replace("pin", "").strip("_") in request.parameters:
        return Wire(str(pin), signal, tied)
    return Wire(str(pin), signal, int(request.parameters.get(parameter, str(default)), 0))


def _spi(request: Request, pinout: Pinout) -> list[Wire]:
    bus, select = spi_places(request)["panel"]
    has_dc = request.bus == "spi" and "cw" not in request.part
    return [_on_gpio(request, 4, "D/C", "dc_pin", 24) if has_dc else Wire("4", "D/C", GROUND),
            Wire("5, 6, 10-14", "unused", GROUND),
            _on_bus(7, "SCLK", bus, "SCLK"), _on_bus(8, "SDIN", bus, "MOSI"),
            _on_bus(pinout.select, "/CS", bus, f"CE{select}")]


def _i2c(request: Request, pinout: Pinout) -> list[Wire]:
    named = [value if name == "i2c-path" else name
             for name, value in request.parameters.items() if name.startswith("i2c")]
    bus = named[-1] if named else "i2c1"
    is_high = int(request.parameters.get("addr", "0x3c"), 0) == 0x3D
    return [Wire("4", "SA0", SUPPLY if is_high else GROUND), Wire("5, 6, 10-14", "unused", GROUND),
            _on_bus(7, "SCL", bus, "SCL"), _on_bus("8, 9", "SDA in, out", bus, "SDA"),
            Wire(str(pinout.select), "/CS", GROUND)]


def _parallel(request: Request, pinout: Pinout) -> list[Wire]:
    wires = [_on_gpio(request, 4, "D/C", "dc_pin", 24),
             _on_gpio(request, pinout.select, "/CS", "pin_cs", 27, GROUND)]
    if request.bus.startswith("8080"):
        wires += [_on_gpio(request, 5, "/WR", "pin_wr", 22),
                  _on_gpio(request, 6, "/RD", "pin_rd", 23, SUPPLY)]
    else:
        wires += [_on_gpio(request, 5, "R/W", "pin_rw", 22, GROUND),
                  _on_gpio(request, 6, "E", "pin_en", 23)]
    first = 4 if request.bus.endswith("4bit") else 0
    if first:
        wires.append(Wire("7-10", "unused", GROUND))
    return wires + [_on_gpio(request, 7 + bit, f"DB{bit}", f"pin_d{bit}", DATA_GPIOS[bit])
                    for bit in range(first, 8)]


def wires(request: Request) -> list[Wire]:
    """Every connection. Two signals on one GPIO are an error."""
    pinout = PINOUTS.get(request.part, Pinout(15, 16, {}, {}))
    is_5v = SWITCHES[request.parameters.get("5v_io", "off") or "on"]
    found = [Wire(pinout.grounds, "VSS", GROUND), Wire("2", "VDD", "5 V" if is_5v else SUPPLY),
             _on_gpio(request, pinout.reset, "/RES", "reset_pin", 25, SUPPLY)]
    if "cw" in request.part:
        found.append(Wire("3", "REGVDD", "5 V" if is_5v else GROUND))
    found += {"spi": _spi, "3wire": _spi, "i2c": _i2c}.get(request.bus, _parallel)(request, pinout)
    for (name, pin), level in zip(pinout.straps.items(), pinout.strap_levels.get(request.bus, "")):
        found.append(Wire(str(pin), name, SUPPLY if level == "1" else GROUND))
    if font := spi_places(request).get("font"):
        bus, select = font
        found += [_on_bus(19, "MF_SCLK", bus, "SCLK"), _on_bus(20, "MF_SI", bus, "MOSI"),
                  _on_bus(21, "/MF_CS2", bus, f"CE{select}"), _on_bus(22, "MF_SO", bus, "MISO")]
    if is_5v:
        found = [Wire(wire.pins, wire.signal, "5 V") if wire.to == SUPPLY else wire
                 for wire in found]
    _refuse_clashes(request, found)
    return sorted(found, key=lambda wire: int(re.split("[,-]", wire.pins)[0]))


def _refuse_clashes(request: Request, found: list[Wire]) -> None:
    users: dict[int, Wire] = {}
    for wire in found:
        if isinstance(wire.to, int):
            other = users.setdefault(wire.to, wire)
            if other is not wire and not (wire.role and wire.role == other.role):
                raise InstallError(f"{other.signal} and {wire.signal} would both be on "
                                   f"GPIO {wire.to}: move one with PARAMS")


def describe(request: Request) -> str:
    has_pinout = request.part in PINOUTS
    lines = [f"With the power off, wire the {request.part.upper()}:",
             f"  {'Module pin' if has_pinout else '':12}{'Signal':13}Raspberry Pi"]
    for wire in wires(request):
        to = wire.to
        if isinstance(to, int):
            to = f"GPIO {to}" + (f" (pin {HEADER[to]})" if to < len(HEADER) else "")
        lines.append(f"  {wire.pins if has_pinout else '':12}{wire.signal:13}{to}")
    if not has_pinout:
        lines.append("The module's datasheet has its pin numbers, and the BS pins for this bus.")
    if any(wire.to == "5 V" for wire in wires(request)):
        lines.append("The Pi's pins are 3.3 V only: put a level shifter in every signal.")
    return "\n".join(lines)
