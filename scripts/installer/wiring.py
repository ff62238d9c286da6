# SPDX-License-Identifier: GPL-2.0-only
"""Works out what to connect to what, for a part, a bus and overlay parameters."""

import re
from dataclasses import dataclass

from .request import Request

# The 40-pin header's pin for each BCM GPIO, from 0 up.
HEADER = (27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
          8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13)
DATA_GPIOS = (5, 6, 12, 13, 16, 19, 20, 21)
GROUND, SUPPLY = "ground", "3.3 V"
RESET_CIRCUIT = "a power-on reset circuit"
# Each bus's GPIOs, by signal.
BusGpios = dict[str, dict[str, int]]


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
    parameter: str = ""  # the one that moves it


def _on_bus(buses: BusGpios, pins: int | str, signal: str, bus: str, line: str) -> Wire:
    role = "" if line.startswith("CE") else f"{bus} {line}"
    return Wire(str(pins), signal, buses.get(bus, {}).get(line, f"{line} of {bus}"), role)


def _on_gpio(request: Request, pin: int, signal: str, parameter: str, default: int,
             tied: str = "") -> Wire:
    if "no_" + parameter.replace("pin", "").strip("_") in request.parameters:
        return Wire(str(pin), signal, tied)
    gpio = int(request.parameters.get(parameter, str(default)), 0)
    return Wire(str(pin), signal, gpio, parameter=parameter)


def _spi(request: Request, pinout: Pinout, buses: BusGpios) -> list[Wire]:
    bus, select = request.spi_places["panel"]
    has_dc = request.overlay.has_dc_pin
    return [_on_gpio(request, 4, "D/C", "dc_pin", 24) if has_dc else Wire("4", "D/C", GROUND),
            Wire("5, 6, 10-14", "unused", GROUND),
            _on_bus(buses, 7, "SCLK", bus, "SCLK"), _on_bus(buses, 8, "SDIN", bus, "MOSI"),
            _on_bus(buses, pinout.select, "/CS", bus, f"CE{select}")]


def _i2c(request: Request, pinout: Pinout, buses: BusGpios) -> list[Wire]:
    is_high = int(request.parameters.get("addr", "0x3c"), 0) == 0x3D
    return [Wire("4", "SA0", SUPPLY if is_high else GROUND), Wire("5, 6, 10-14", "unused", GROUND),
            _on_bus(buses, 7, "SCL", request.i2c_bus, "SCL"),
            _on_bus(buses, "8, 9", "SDA in, out", request.i2c_bus, "SDA"),
            Wire(str(pinout.select), "/CS", GROUND)]


def _font_rom(buses: BusGpios, bus: str, select: int) -> list[Wire]:
    lines = {"MF_SCLK": "SCLK", "MF_SI": "MOSI", "/MF_CS2": f"CE{select}", "MF_SO": "MISO"}
    return [_on_bus(buses, pin, signal, bus, line)
            for pin, (signal, line) in enumerate(lines.items(), 19)]


def _parallel(request: Request, pinout: Pinout) -> list[Wire]:
    wires = [_on_gpio(request, 4, "D/C", "dc_pin", 24),
             _on_gpio(request, pinout.select, "/CS", "pin_cs", 27, GROUND)]
    if request.overlay.bus.startswith("8080"):
        wires += [_on_gpio(request, 5, "/WR", "pin_wr", 22),
                  _on_gpio(request, 6, "/RD", "pin_rd", 23, SUPPLY)]
    else:
        wires += [_on_gpio(request, 5, "R/W", "pin_rw", 22, GROUND),
                  _on_gpio(request, 6, "E", "pin_en", 23)]
    first = 4 if request.overlay.bus.endswith("4bit") else 0
    if first:
        wires.append(Wire("7-10", "unused", GROUND))
    return wires + [_on_gpio(request, 7 + bit, f"DB{bit}", f"pin_d{bit}", DATA_GPIOS[bit])
                    for bit in range(first, 8)]


def wires(request: Request, buses: BusGpios) -> list[Wire]:
    """Every connection, in the order of the module's pins."""
    overlay, is_5v = request.overlay, request.is_on("5v_io")
    pinout = PINOUTS.get(overlay.part.number, Pinout(15, 16, {}, {}))
    found = [Wire(pinout.grounds, "VSS", GROUND), Wire("2", "VDD", SUPPLY),
             _on_gpio(request, pinout.reset, "/RES", "reset_pin", 25, RESET_CIRCUIT)]
    if not overlay.part.is_graphic:
        found.append(Wire("3", "REGVDD", SUPPLY if is_5v else GROUND))
    found += (_spi(request, pinout, buses) if overlay.is_on_spi else
              _i2c(request, pinout, buses) if request.i2c_bus else _parallel(request, pinout))
    for (name, pin), level in zip(pinout.straps.items(), pinout.strap_levels.get(overlay.bus, "")):
        found.append(Wire(str(pin), name, SUPPLY if level == "1" else GROUND))
    if font := request.spi_places.get("font"):
        found += _font_rom(buses, *font)
    if is_5v:
        found = [Wire(wire.pins, wire.signal, "5 V") if wire.to == SUPPLY else wire
                 for wire in found]
    return sorted(found, key=lambda wire: int(re.split("[,-]", wire.pins)[0]))


def describe(request: Request, connections: list[Wire]) -> str:
    has_pinout = request.overlay.part.number in PINOUTS
    lines = [f"With the power off, wire the {request.overlay.part.number.upper()}:",
             f"  {'Module pin' if has_pinout else '':12}{'Signal':13}Raspberry Pi"]
    for wire in connections:
        to = wire.to
        if isinstance(to, int):
            to = f"GPIO {to}" + (f" (pin {HEADER[to]})" if to < len(HEADER) else "")
        lines.append(f"  {wire.pins if has_pinout else '':12}{wire.signal:13}{to}")
    if not has_pinout:
        lines.append("The module's datasheet has its pin numbers, and the BS pins for this bus.")
    if any(wire.to == RESET_CIRCUIT for wire in connections):
        lines.append("/RES needs a low pulse after power-on, so tying it high is not enough. "
                     "Give it 10 kohm to VDD and 10 uF to ground.")
    if any(wire.to == "5 V" for wire in connections):
        lines.append("The Pi's pins are 3.3 V only: put a level shifter in every signal.")
    return "\n".join(lines)
