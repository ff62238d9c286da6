# SPDX-License-Identifier: GPL-2.0-only
"""Shows Pillow images on the graphic panels that the nhd-oled drivers run."""

import importlib
from typing import TYPE_CHECKING

from .panel import Panel, PanelNotFoundError, panels

if TYPE_CHECKING:
    from .device import Device

__all__ = ["Device", "Panel", "PanelNotFoundError", "panels"]


def __getattr__(name: str) -> object:
    """A program that only reads buttons loads this package too, and may have no Pillow."""
    if name != "Device":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module(".device", __name__).Device
