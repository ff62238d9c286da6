# SPDX-License-Identifier: GPL-2.0-only
"""Stands in where RPi.GPIO is not installed: many programs import it only for luma's sake.

The folder has no __init__.py, so that it can never hide a real RPi package.
"""

from __future__ import annotations

import sys

from nhd_oled.report import warn_once

if "gpiozero.pins.rpigpio" in sys.modules:
    raise ImportError("RPi.GPIO is not installed, and gpiozero has other ways to the pins")

LOW, HIGH = 0, 1
OUT, IN = 0, 1
BOARD, BCM = 10, 11
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33

_pulled_up: set[int] = set()


def _harmless(*arguments: object, **options: object) -> None:
    pass


def _ignored(*arguments: object, **options: object) -> None:
    warn_once("RPi.GPIO is not installed, so the program's own GPIO pins do nothing")


setwarnings = setmode = cleanup = _harmless
output = add_event_detect = add_event_callback = remove_event_detect = event_detected = _ignored


def setup(channel: int | list[int], direction: int, pull_up_down: int = PUD_OFF,
          initial: int = LOW) -> None:
    _ignored()
    if pull_up_down == PUD_UP:
        _pulled_up.update([channel] if isinstance(channel, int) else channel)


def input(channel: int) -> int:
    """As a button that nobody presses."""
    _ignored()
    return HIGH if channel in _pulled_up else LOW


def __getattr__(name: str) -> object:
    raise AttributeError(f"RPi.GPIO is not installed, and nhd-oled's stand-in has no {name}")
