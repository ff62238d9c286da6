# SPDX-License-Identifier: GPL-2.0-only
"""Stands in where RPi.GPIO is not installed: many programs import it only for luma's sake.

The folder has no __init__.py, so that it can never hide a real RPi package.
"""

from __future__ import annotations

import sys
import threading

from nhd_oled.report import warn_once

if "gpiozero.pins.rpigpio" in sys.modules:
    raise ImportError("RPi.GPIO is not installed, and gpiozero has other ways to the pins")

VERSION, RPI_REVISION = "0.7.1", 3
LOW, HIGH = 0, 1
OUT, IN = 0, 1
UNKNOWN, BOARD, BCM = -1, 10, 11
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33
SERIAL, SPI, I2C, HARD_PWM = 40, 41, 42, 43

_pulled_up: set[int] = set()
_mode: int | None = None


def _harmless(*arguments: object, **options: object) -> None:
    pass


def _ignored(*arguments: object, **options: object) -> None:
    warn_once("RPi.GPIO is not installed, so the program's own GPIO pins do nothing")


setwarnings = cleanup = _harmless
output = add_event_detect = add_event_callback = remove_event_detect = event_detected = _ignored


class PWM:
    __init__ = start = stop = ChangeDutyCycle = ChangeFrequency = _ignored


def setmode(mode: int) -> None:
    global _mode
    _mode = mode


def getmode() -> int | None:
    return _mode


def gpio_function(channel: int) -> int:
    return IN


def setup(channel: int | list[int], direction: int, pull_up_down: int = PUD_OFF,
          initial: int = LOW) -> None:
    _ignored()
    if pull_up_down == PUD_UP:
        _pulled_up.update([channel] if isinstance(channel, int) else channel)


def input(channel: int) -> int:
    """As a button that nobody presses."""
    _ignored()
    return HIGH if channel in _pulled_up else LOW


def wait_for_edge(channel: int, edge: int, bouncetime: int | None = None,
                  timeout: int | None = None) -> None:
    """Likewise. The time is in milliseconds."""
    _ignored()
    threading.Event().wait(None if timeout is None or timeout < 0 else timeout / 1000)


def __getattr__(name: str) -> object:
    raise AttributeError(f"RPi.GPIO is not installed, and nhd-oled's stand-in has no {name}")
