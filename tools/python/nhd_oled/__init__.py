# SPDX-License-Identifier: GPL-2.0-only
"""Shows Pillow images on the graphic panels that the nhd-oled drivers run."""

from .device import Device
from .panel import Panel, PanelNotFoundError, panels

__all__ = ["Device", "Panel", "PanelNotFoundError", "panels"]
