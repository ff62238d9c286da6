# SPDX-License-Identifier: GPL-2.0-only
"""Works out what to connect to what, for a part, a bus and overlay parameters."""

import re
from dataclasses import dataclass, replace

from . import headers
from .headers import FIVE_VOLTS, GROUND, SUPPLY
from .request import Request

DATA_GPIOS = (5, 6, 12, 13, 16, 19, 20, 21)
OPEN, RESET_CIRCUIT = "leave open", "a power-on reset circuit"
IF_PRESENT = "if the module has this pin"
# Each bus's GPIOs, by signal.
BusGpios = dict[str, dict[str, int]]


@dataclass(frozen=True)
class Wire:
    signal: str
    to: int | str  # a BCM GPIO, or words
    role: str = ""  # wires with one role may share a GPIO
    parameter: str = ""  # the one that moves it
    optional: str = ""  # the parameter that does without it
    remark: str = ""
    pin: int | None = None  # on the module, if its header is known


# By the name that the pin has on a parallel bus.
Wires = dict[str, Wire]


def _on_bus(buses: BusGpios, signal: str, bus: str, line: str) -> Wire:
    role = "" if line.startswith("CE") else f"{bus} {line}"
    return Wire(signal, buses.get(bus, {}).get(line, f"{line} of {bus}"), role)


def _on_gpio(request: Request, signal: str, parameter: str, default: int, tied: str = "") -> Wire:
    without = "no_" + parameter.replace("pin", "").strip("_") if tied else ""
    if without in request.parameters:
        return Wire(signal, tied)
    gpio = int(request.parameters.get(parameter, str(default)), 0)
    return Wire(signal, gpio, parameter=parameter, optional=without)


def _spi(request: Request, buses: BusGpios) -> Wires:
    bus, select = request.spi_places["panel"]
    return {"DB0": _on_bus(buses, "SCLK", bus, "SCLK"), "DB1": _on_bus(buses, "SDIN", bus, "MOSI"),
            "/CS": _on_bus(buses, "/CS", bus, f"CE{select}"),
            "D/C": (_on_gpio(request, "D/C", "dc_pin", 24) if request.overlay.has_dc_pin
                    else Wire("D/C", GROUND, remark=IF_PRESENT))}


def _i2c(request: Request, buses: BusGpios) -> Wires:
    bus, address = request.addresses["panel"]
    return {"DB0": _on_bus(buses, "SCL", bus, "SCL"), "DB1": _on_bus(buses, "SDA", bus, "SDA"),
            "DB2": replace(_on_bus(buses, "SDA out", bus, "SDA"), remark=IF_PRESENT),
            "D/C": Wire("SA0", SUPPLY if address == 0x3D else GROUND, remark=IF_PRESENT),
            "/CS": Wire("/CS", GROUND, remark=IF_PRESENT)}


def _parallel(request: Request) -> Wires:
    found = {"D/C": _on_gpio(request, "D/C", "dc_pin", 24),
             "/CS": _on_gpio(request, "/CS", "pin_cs", 27, GROUND)}
    if request.overlay.bus.startswith("8080"):
        found |= {"R/W": _on_gpio(request, "/WR", "pin_wr", 22),
                  "E": _on_gpio(request, "/RD", "pin_rd", 23, SUPPLY)}
    else:
        found |= {"R/W": _on_gpio(request, "R/W", "pin_rw", 22, GROUND),
                  "E": _on_gpio(request, "E", "pin_en", 23)}
    return found | {f"DB{bit}": _on_gpio(request, f"DB{bit}", f"pin_d{bit}", DATA_GPIOS[bit])
                    for bit in range(4 if request.overlay.bus.endswith("4bit") else 0, 8)}


def _font_rom(buses: BusGpios, bus: str, select: int) -> Wires:
    lines = {"MF_SCLK": "SCLK", "MF_SI": "MOSI", "/MF_CS2": f"CE{select}", "MF_SO": "MISO"}
    return {signal: replace(_on_bus(buses, signal, bus, line), optional="no_font")
            for signal, line in lines.items()}


def _needed(request: Request, buses: BusGpios, header: headers.Header) -> Wires:
    overlay = request.overlay
    found = {"VSS": Wire("VSS", GROUND), "VDD": Wire("VDD", SUPPLY)}
    if not overlay.part.is_graphic:
        found["REGVDD"] = Wire("REGVDD", SUPPLY if request.is_on("5v_io") else GROUND,
                               remark=IF_PRESENT)
    found |= (_spi(request, buses) if overlay.is_on_spi else
              _i2c(request, buses) if request.i2c_bus else _parallel(request))
    if "no_reset" not in request.parameters or not request.usually_lacks_reset:
        found["/RES"] = _on_gpio(request, "/RES", "reset_pin", 25, RESET_CIRCUIT)
    straps = [name for name in header.pins if name.startswith("BS")]
    for name, level in zip(straps, header.levels[overlay.bus] if straps else "", strict=True):
        found[name] = Wire(name, SUPPLY if level == "1" else GROUND, remark="chooses the bus")
    if font := request.spi_places.get("font"):
        found |= _font_rom(buses, *font)
    return found


def _unused(request: Request, name: str) -> Wire:
    """The chips want their spare bus pins low, but for DB2 on SPI. Any other pin might be hurt."""
    if re.fullmatch(r"R/W|E|DB\d", name) and not (name == "DB2" and request.overlay.is_on_spi):
        return Wire(name, GROUND, remark="unused")
    return Wire(name, OPEN, remark="the font ROM is left out" if "MF_" in name else "")


def wires(request: Request, buses: BusGpios) -> list[Wire]:
    """One for each pin of the module's header. If that is unknown, only those that are needed."""
    header = headers.of(request.overlay.part.number)
    needed = _needed(request, buses, header)
    if header.form == "hat":
        return [Wire(wire.signal, wire.to, wire.role) for wire in needed.values()
                if wire.remark != IF_PRESENT and wire.to not in (GROUND, SUPPLY)]
    found = [replace(wire, pin=pin, remark=wire.remark.replace(IF_PRESENT, ""))
             for pin, name in enumerate(header.pins, 1)
             for wire in [needed.get(name) or _unused(request, name)]] or list(needed.values())
    return [replace(wire, to=FIVE_VOLTS) if wire.to == SUPPLY and request.is_on("5v_io") else wire
            for wire in found]
