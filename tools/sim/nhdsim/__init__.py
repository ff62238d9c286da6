# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi with Newhaven panels, simulated: a real arm64 kernel and models of the glass."""

from pathlib import Path

TOP = Path(__file__).resolve().parents[3]


class SimulatorError(Exception):
    """Something that the user can act on; it needs no traceback."""
