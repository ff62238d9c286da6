# SPDX-License-Identifier: GPL-2.0-only
"""What luma's spi(), i2c() and bitbang_6800() become where the kernel has the panel."""

from __future__ import annotations

import contextlib
import functools
import importlib
import os
from collections.abc import Callable
from types import ModuleType
from typing import Any, NamedTuple

from luma.core import error

from ..device import Device
from ..panel import Panel, describe, panels
from ..report import warn_once

# Set by `nhd-oled luma --panel`.
CHOSEN_PANEL = "NHD_OLED_PANEL"


class Place(NamedTuple):
    """Where a program says that its display is. luma would open `node` to get there."""

    description: str
    holds: Callable[[Panel], bool]
    node: str | None = None
    sets_pin_numbering: bool = False


class Link:
    """Takes over an interface's methods."""

    def __init__(self, panel: Panel) -> None:
        try:
            self.device = Device(panel)
        except PermissionError as refusal:
            raise error.DevicePermissionError(f"nhd-oled: {refusal.strerror}") from None

    def command(self, *values: int) -> None:
        self._ignore(f"command({', '.join(f'{value:#04x}' for value in values)})")

    def data(self, values: object) -> None:
        self._ignore("data()")

    def cleanup(self) -> None:
        self.device.close()

    def _ignore(self, call: str) -> None:
        name = self.device.panel.name
        warn_once(f"{call} is ignored, like all raw commands and data for {name}, "
                  "because the kernel drives the chip", topic=f"raw {name}")


class Wires:
    """Takes the place of an interface's spidev, SMBus and GPIO objects."""

    def __getattr__(self, name: str) -> Callable[..., None]:
        return lambda *arguments, **options: self.__setattr__(name, None)

    def __setattr__(self, name: str, value: object) -> None:
        warn_once(f"the program's use of the bus's own {name} is ignored, because the kernel has "
                  "the bus; the overlay's parameters set it up", topic="wires")


def _is_ftdi(adapter: object) -> bool:
    """luma builds its USB interfaces from spi() and i2c(), with adapters of its own."""
    return type(adapter).__module__.startswith("luma.")


# Each of these takes the arguments of one of luma's classes.

def _spi(spi: object = None, gpio: object = None, port: int = 0, device: int = 0,
         *_: object, **__: object) -> Place | None:
    name = f"spi{port}.{device}"
    if _is_ftdi(spi):
        return None
    return Place(name, lambda panel: panel.name == name, f"/dev/spidev{port}.{device}", not gpio)


def _i2c(bus: object = None, port: int = 1, address: object = 0x3C,
         *_: object, **__: object) -> Place | None:
    try:
        number = int(str(address), 0)
    except ValueError:
        return None
    if _is_ftdi(bus):
        return None
    suffix = f"-{number:04x}"
    if bus is not None:
        return Place(f"I2C address {number:#04x}", lambda panel: panel.name.endswith(suffix))
    return Place(f"address {number:#04x} of I2C port {port}",
                 lambda panel: panel.name == f"{port}{suffix}", f"/dev/i2c-{port}")


def _bitbang(gpio: object = None, *_: object, SCLK: int = 0, CE: int = 0, **__: object) -> Place:
    name = {(11, 8): "spi0.0", (11, 7): "spi0.1"}.get((SCLK, CE))
    return Place("the pins given to bitbang()", lambda panel: panel.name == name, None, not gpio)


def _bitbang_6800(gpio: object = None, *_: object, RS: int = 22, **__: object) -> Place:
    parallel = [panel for panel in panels() if "data" in panel.pins]
    if len(parallel) > 1:
        parallel = [panel for panel in parallel if panel.pins["dc"] == (RS,)]
    return Place(f"a parallel bus with D/C on GPIO {RS}", parallel.__contains__, None, not gpio)


PLACES: dict[str, Callable[..., Place | None]] = {
    "spi": _spi, "gpio_cs_spi": _spi, "i2c": _i2c, "bitbang": _bitbang,
    "bitbang_6800": _bitbang_6800,
}


def _panel_at(place: Place) -> Panel | None:
    """None if the place may have a display that is none of ours."""
    running, chosen = panels(), os.environ.get(CHOSEN_PANEL)
    for panel in running:
        if panel.name == chosen if chosen else place.holds(panel):
            return panel
    missing = f"the kernel has no graphic panel at {chosen or place.description}"
    advice = describe(running) + ("; 'nhd-oled luma --panel NAME' picks one" if running else "")
    if chosen or place.node and not os.path.exists(place.node):
        raise error.DeviceNotFoundError(f"nhd-oled: {missing}; {advice}")
    warn_once(f"{missing}, so luma drives that itself; {advice}")
    return None


def _set_pin_numbering() -> None:
    """luma does this, and programs with buttons rely on it."""
    with contextlib.suppress(ImportError, RuntimeError, ValueError):
        gpio = importlib.import_module("RPi.GPIO")
        gpio.setmode(gpio.BCM)


def _reroute(interface: Any, locate: Callable[..., Place | None]) -> None:
    original = interface.__init__

    @functools.wraps(original)
    def __init__(self: Any, *arguments: object, **options: object) -> None:
        # One of luma's constructors calls another, and the outer one has decided.
        if "nhd_link" in vars(self):
            original(self, *arguments, **options)
            return
        self.nhd_link = None
        place = locate(*arguments, **options)
        panel = place and _panel_at(place)
        if not place or not panel:
            original(self, *arguments, **options)
            return
        # luma's own constructor would pulse the reset pin behind the kernel's back.
        link = self.nhd_link = Link(panel)
        self.command, self.data, self.cleanup = link.command, link.data, link.cleanup
        self._spi = self._bus = self._gpio = Wires()
        if place.sets_pin_numbering:
            _set_pin_numbering()

    interface.__init__ = __init__


def patch(module: ModuleType) -> None:
    """For luma.core.interface.serial and luma.core.interface.parallel."""
    for name, locate in PLACES.items():
        if hasattr(module, name):
            _reroute(getattr(module, name), locate)
