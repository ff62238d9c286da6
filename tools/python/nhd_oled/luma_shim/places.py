# SPDX-License-Identifier: GPL-2.0-only
"""Where a program says that its display is, from the arguments of one of luma's interfaces."""

from __future__ import annotations

import contextlib
import os
import stat
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..panel import Panel, panels
from ..report import warn_once
from . import header

I2C_DEV_MAJOR = 89
# luma's own defaults.
USUAL_DC, USUAL_RESET = 24, 25
UNSAID: Any = object()


def _parameters_of(panel: Panel) -> dict[str, int | None]:
    """The overlay's, as they are now."""
    pins: dict[str, Sequence[int | None]] = {"dc": [None], "reset": [None], "enable": [None],
                                             "data": [], **panel.pins}
    return {"dc_pin": pins["dc"][0], "reset_pin": pins["reset"][0], "pin_en": pins["enable"][0],
            "speed": int(panel.read("clock_hz")), **_data_parameters(pins["data"])}


def _data_parameters(pins: Sequence[int | None]) -> dict[str, int | None]:
    return {f"pin_d{bit}": pin for bit, pin in enumerate(pins, 8 - len(pins))}


def _spelled(parameters: dict[str, int | None]) -> str:
    return ",".join(f"no_{name.removesuffix('_pin')}" if value is None else f"{name}={value}"
                    for name, value in parameters.items())


class Place(NamedTuple):
    """luma would open `node` to get there. `parameters` are the overlay's for that wiring."""

    description: str
    holds: Callable[[Panel], bool]
    bus: str
    node: str | None = None
    parameters: dict[str, int | None] = {}
    sets_pin_numbering: bool = False
    advice: str = ""

    def warn_of_differences(self, panel: Panel) -> None:
        bus = panel.read("bus")
        if bus != self.bus:
            if self.holds(panel):
                warn_once(f"the program is for the bus {self.bus}, but the overlay of {panel.name} "
                          f"is for {bus}; if the panel stays dark, install with BUS={self.bus}")
            return
        now = _parameters_of(panel)
        wanted = {name: USUAL_RESET if value is UNSAID else value
                  for name, value in self.parameters.items()
                  # luma's default says nothing of a board that has no reset pin.
                  if value is not UNSAID or now[name] is not None}
        different = {name: value for name, value in wanted.items() if value != now.get(name)}
        if different:
            warn_once(f"the program's pins or clock are ignored, and {panel.name} has "
                      f"{_spelled({name: now.get(name) for name in different})}; to use the "
                      f"program's, add {_spelled(different)} to the panel's dtoverlay line in "
                      "config.txt, and reboot")


def _is_lumas(adapter: object) -> bool:
    """luma has noop(), and builds its USB interfaces from spi() and i2c() with adapters."""
    return type(adapter).__module__.startswith("luma.")


def _control_pins(gpio: object, dc: int | None, reset: int | None) -> dict[str, int | None]:
    if _is_lumas(gpio):
        return {}
    pins = {"reset_pin": reset if reset is UNSAID else header.gpio_number(gpio, reset)}
    return pins if dc is None else {"dc_pin": header.gpio_number(gpio, dc), **pins}


def _has_chip_select(panel: Panel, port: int | None, pin: int | None) -> bool:
    return panel.name.startswith(f"spi{port}.") and header.pins_of(panel).get("cs") == (pin,)


def _i2c_ports(bus: object) -> set[int]:
    """smbus2 shows its descriptor. smbus does not, but then it is one of those that are open."""
    own = getattr(bus, "fd", None)
    ports = set()
    for descriptor in [own] if isinstance(own, int) else map(int, os.listdir("/proc/self/fd")):
        with contextlib.suppress(OSError):
            status = os.fstat(descriptor)
            if stat.S_ISCHR(status.st_mode) and os.major(status.st_rdev) == I2C_DEV_MAJOR:
                ports.add(os.minor(status.st_rdev))
    return ports


# Each of these takes the arguments of one of luma's classes.

def _spi(spi: object = None, gpio: object = None, port: int = 0, device: int = 0,
         bus_speed_hz: int | None = None, transfer_size: int = 0, gpio_DC: int | None = USUAL_DC,
         gpio_RST: int | None = UNSAID, *_: object, **__: object) -> Place | None:
    if _is_lumas(spi):
        return None
    name = f"spi{port}.{device}"
    parameters = _control_pins(gpio, gpio_DC, gpio_RST)
    if bus_speed_hz:
        parameters["speed"] = int(bus_speed_hz)
    return Place(name, lambda panel: panel.name == name, "spi", f"/dev/spidev{port}.{device}",
                 parameters, not gpio)


def _gpio_cs_spi(spi: object = None, gpio: object = None, port: int = 0, *arguments: Any,
                 gpio_CS: int | None = None, **options: Any) -> Place | None:
    place = _spi(spi, gpio, port, *arguments, **options)
    if not place or not gpio_CS:
        return place
    pin = header.gpio_number(gpio, gpio_CS)
    return place._replace(
        description=f"the chip select on GPIO {pin} of spi{port}",
        holds=lambda panel: _has_chip_select(panel, port, pin),
        advice=f"; dtoverlay=spi{port}-2cs,cs0_pin={pin} would move spi{port}.0 to that pin")


def _i2c(bus: object = None, port: int = 1, address: object = 0x3C,
         *_: object, **__: object) -> Place | None:
    try:
        number = int(str(address), 0)
    except ValueError:
        return None
    if _is_lumas(bus):
        return None
    ports = {port} if bus is None else _i2c_ports(bus)
    if len(ports) != 1:
        return Place(f"address {number:#04x} of an I2C port that cannot be told from the program's "
                     "bus object", lambda panel: False, "i2c")
    port, = ports
    return Place(f"address {number:#04x} of I2C port {port}",
                 lambda panel: panel.name == f"{port}-{number:04x}", "i2c",
                 None if bus else f"/dev/i2c-{port}")


def _bitbang(gpio: object = None, *_: object, SCLK: int | None = None, CE: int | None = None,
             DC: int | None = None, RST: int | None = None, **__: object) -> Place:
    port = header.SPI_PORT_OF_CLOCK.get(header.gpio_number(gpio, SCLK))
    return Place("the pins given to bitbang()",
                 lambda panel: _has_chip_select(panel, port, header.gpio_number(gpio, CE)), "spi",
                 None, _control_pins(gpio, DC, RST), not gpio)


def _bitbang_6800(gpio: object = None, *_: object, RS: int = 22, E: int = 17,
                  PINS: Sequence[int] = (25, 24, 23, 18), **__: object) -> Place:
    """No other display can be on a pin that the kernel holds for a panel."""
    dc, enable, *data = (header.gpio_number(gpio, pin) for pin in (RS, E, *PINS))

    def shared_pins(panel: Panel) -> int:
        return len({dc, enable, *data}.intersection(sum(panel.pins.values(), ())))

    nearest = max((panel for panel in panels() if "data" in panel.pins and shared_pins(panel)),
                  key=shared_pins, default=None)
    return Place(f"a parallel bus with D/C on GPIO {dc}", lambda panel: panel == nearest, "6800",
                 None, {"dc_pin": dc, "pin_en": enable, **_data_parameters(data)}, not gpio)


PLACES: dict[str, Callable[..., Place | None]] = {
    "spi": _spi, "gpio_cs_spi": _gpio_cs_spi, "i2c": _i2c, "bitbang": _bitbang,
    "bitbang_6800": _bitbang_6800,
}
