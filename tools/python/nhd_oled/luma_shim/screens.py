# SPDX-License-Identifier: GPL-2.0-only
"""Makes luma.oled's device classes draw through a Glass when their interface has a Link."""

from __future__ import annotations

import functools
from collections.abc import Callable
from types import ModuleType
from typing import Any

from luma.core.device import device, parallel_device

from .glass import Glass

Method = Callable[..., Any]


def _glass(screen: Any) -> Glass | None:
    """Made on first use, since luma's constructors already draw."""
    state = vars(screen)
    if "nhd_glass" not in state:
        # Not getattr(), to which luma's noop() answers anything.
        link = getattr(state.get("_serial_interface"), "__dict__", {}).get("nhd_link")
        if not link or "nhd_starting" not in state:
            return None
        screen.nhd_glass = Glass(screen, link.open())
        screen.nhd_glass.revive()
    glass: Glass = screen.nhd_glass
    return glass


def _constructor(original: Method) -> Method:
    @functools.wraps(original)
    def __init__(self: Any, *arguments: object, **options: object) -> None:
        is_outermost = not vars(self).get("nhd_starting")
        self.nhd_starting = True
        original(self, *arguments, **options)
        if is_outermost:
            self.nhd_starting = False
            if glass := _glass(self):
                glass.warn_of_differences()

    return __init__


def _silent_at_start(original: Method) -> Method:
    """The kernel has set the chip up, so luma's set-up is dropped with no warning."""
    @functools.wraps(original)
    def send(self: Any, *arguments: Any, **options: object) -> None:
        glass = _glass(self)
        is_command = original.__name__ == "command"
        if not (glass and (self.nhd_starting or is_command and glass.takes_command(*arguments))):
            original(self, *arguments, **options)

    return send


def _on_the_glass(original: Method) -> Method:
    @functools.wraps(original)
    def method(self: Any, *arguments: object, **options: object) -> Any:
        if glass := vars(self).get("nhd_glass") or _glass(self):
            return getattr(glass, original.__name__)(*arguments, **options)
        return original(self, *arguments, **options)

    return method


WRAPPERS = {
    "__init__": _constructor, "command": _silent_at_start, "data": _silent_at_start,
    **dict.fromkeys(("display", "contrast", "hide", "show", "cleanup"), _on_the_glass),
}


def patch(module: ModuleType) -> None:
    """For luma.oled.device. Its parallel_device classes are character displays."""
    screens = [kind for kind in vars(module).values()
               if isinstance(kind, type) and issubclass(kind, device)
               and not issubclass(kind, parallel_device)]
    for kind in {base for screen in screens for base in screen.__mro__ if issubclass(base, device)}:
        for name, wrap in WRAPPERS.items():
            # The base class is also that of luma's other libraries, which are left as they are.
            if name in vars(kind) and (kind, name) != (device, "__init__"):
                setattr(kind, name, wrap(vars(kind)[name]))
