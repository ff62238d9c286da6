# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi with Newhaven panels, simulated: a real arm64 kernel and models of the glass."""

import os
import time
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
CACHE = Path(os.environ.get("NHD_OLED_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "nhd-oled")
# The set-up scripts count their seconds from here.
os.environ.setdefault("NHD_OLED_STARTED", str(int(time.time())))


class SimulatorError(Exception):
    """Something that the user can act on; it needs no traceback."""
