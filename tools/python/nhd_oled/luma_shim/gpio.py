# SPDX-License-Identifier: GPL-2.0-only
"""Keeps a program's GPIO library off the panels' pins, and leaves it all the others.

rpi-lgpio and gpiozero would fail there with "GPIO busy". RPi.GPIO writes registers, so it would
reset the chip behind the kernel's back.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable
from typing import Any

from ..panel import panels
from ..report import warn_once
from . import header

Function = Callable[..., Any]

_expects_lumas_numbering = False


def expect_lumas_numbering() -> None:
    """luma's spi() chooses BCM numbers, and programs with buttons rely on that.

    It waits until a pin is used, since rpi-lgpio needs a folder to write in and the gpio group.
    """
    global _expects_lumas_numbering
    _expects_lumas_numbering = True


@functools.cache
def _held_pins() -> dict[int, str]:
    return {pin: f"the {signal} pin of {panel.name}" for panel in panels()
            for signal, pins in header.pins_of(panel).items() for pin in pins}


def _is_free(pin: Any) -> bool:
    if pin in _held_pins():
        warn_once(f"the program's own use of GPIO {pin} is ignored, because the kernel has it as "
                  f"{_held_pins()[pin]}")
    return pin not in _held_pins()


def _guard_rpi_gpio(library: Any, original: Function, when_held: object) -> Function:
    """The first argument is a channel or a list of them, and the second may be a list to match."""
    @functools.wraps(original)
    def guarded(*arguments: Any, **options: Any) -> Any:
        arguments = arguments or tuple(options.pop(name) for name in ("channel", "chanlist")
                                       if name in options)
        if not arguments or arguments[0] is None:
            return original(*arguments, **options)
        if _expects_lumas_numbering and getattr(library, "getmode", lambda: None)() is None:
            library.setmode(library.BCM)
        channels = arguments[0] if isinstance(arguments[0], (list, tuple)) else arguments[:1]
        free = [_is_free(header.gpio_number(library, channel)) for channel in channels]
        if all(free):
            return original(*arguments, **options)
        if not any(free):
            return when_held
        return original(*(list(itertools.compress(each, free)) if isinstance(each, (list, tuple))
                          else each for each in arguments), **options)

    return guarded


def _guard_lgpio(original: Function, when_held: object) -> Function:
    @functools.wraps(original)
    def guarded(handle: int, gpio: int, *arguments: object, **options: object) -> Any:
        return original(handle, gpio, *arguments, **options) if _is_free(gpio) else when_held

    return guarded


def patch(module: Any) -> None:
    """For RPi.GPIO and lgpio. A panel's pin reads as high, which is how reset idles."""
    if module.__name__ == "lgpio":
        guard, answers = _guard_lgpio, {"gpio_claim_input": 0, "gpio_claim_output": 0,
                                        "gpio_write": 0, "gpio_free": 0, "gpio_read": 1}
    else:
        guard = functools.partial(_guard_rpi_gpio, module)
        answers = {"setup": 0, "output": 0, "cleanup": 0, "input": 1}
    for name, when_held in answers.items():
        if hasattr(module, name):
            setattr(module, name, guard(getattr(module, name), when_held))
