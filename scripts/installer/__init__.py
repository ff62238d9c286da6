# SPDX-License-Identifier: GPL-2.0-only
"""The installer. It runs from a fresh clone, so it uses only Python's standard library."""

from pathlib import Path

TOP = Path(__file__).resolve().parents[2]


class InstallError(Exception):
    """A failure whose message tells the user what to do."""
