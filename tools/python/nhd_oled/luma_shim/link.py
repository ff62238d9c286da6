# SPDX-License-Identifier: GPL-2.0-only
"""What luma's spi(), i2c() and bitbang_6800() become where the kernel has the panel."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable
from types import ModuleType
from typing import Any

from luma.core import error

from ..device import Device
from ..panel import Panel, describe, panels
from ..report import warn_once
from . import gpio
from .places import PLACES, Place

# Set by `nhd-oled luma --panel`.
CHOSEN_PANEL = "NHD_OLED_PANEL"


class Link:
    """Takes over an interface's methods."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._device: Device | None = None
        self.open()

    def open(self) -> Device:
        """Again, if an earlier screen on this interface has been cleaned up."""
        try:
            if not self._device or self._device.framebuffer.closed:
                self._device = Device(self._panel)
        except PermissionError as refusal:
            raise error.DevicePermissionError(f"nhd-oled: {refusal.strerror}") from None
        except FileNotFoundError as absence:
            raise error.DeviceNotFoundError(f"nhd-oled: {absence.strerror}") from None
        return self._device

    def command(self, *values: int) -> None:
        self._ignore(f"command({', '.join(f'{value:#04x}' for value in values)})")

    def data(self, values: object) -> None:
        self._ignore("data()")

    def cleanup(self) -> None:
        if self._device:
            self._device.close()

    def _ignore(self, call: str) -> None:
        name = self._panel.name
        warn_once(f"{call} is ignored, like all raw commands and data for {name}, "
                  "because the kernel drives the chip", topic=f"raw {name}")


class Wires:
    """Takes the place of an interface's spidev, SMBus and GPIO objects."""

    def __getattr__(self, name: str) -> Callable[..., None]:
        return lambda *arguments, **options: self.__setattr__(name, None)

    def __setattr__(self, name: str, value: object) -> None:
        warn_once(f"the program's use of the bus's own {name} is ignored, because the kernel has "
                  "the bus; the overlay's parameters set it up", topic="wires")


def _panel_at(place: Place) -> Panel | None:
    """None if the place may have a display that is none of ours."""
    running, chosen = panels(), os.environ.get(CHOSEN_PANEL)
    for panel in running:
        if panel.name == chosen if chosen else place.holds(panel):
            return panel
    missing = f"the kernel has no graphic panel at {chosen or place.description}"
    advice = describe(running) + ("; 'nhd-oled luma --panel NAME' picks one" if running else "")
    advice += "" if chosen else place.advice
    if chosen or place.node and not os.path.exists(place.node):
        raise error.DeviceNotFoundError(f"nhd-oled: {missing}; {advice}")
    warn_once(f"{missing}, so luma drives that itself; {advice}")
    return None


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
        place.warn_of_differences(panel)
        # luma's own constructor would pulse the reset pin behind the kernel's back.
        link = self.nhd_link = Link(panel)
        self.command, self.data, self.cleanup = link.command, link.data, link.cleanup
        self._spi = self._bus = self._gpio = Wires()
        if place.sets_pin_numbering:
            gpio.expect_lumas_numbering()

    interface.__init__ = __init__


def patch(module: ModuleType) -> None:
    """For luma.core.interface.serial and luma.core.interface.parallel."""
    for name, locate in PLACES.items():
        if hasattr(module, name):
            _reroute(getattr(module, name), locate)
