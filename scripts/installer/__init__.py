# SPDX-License-Identifier: GPL-2.0-only
"""The installer. It runs from a fresh clone, so it uses only Python's standard library."""

import re
from pathlib import Path

# A clone, or the folder where an installation keeps these scripts in the same layout.
TOP = Path(__file__).resolve().parents[2]


class InstallError(Exception):
    """A failure whose message tells the user what to do."""


def printable(line: str) -> str:
    """A line that quotes a user's file, with nothing in it that a terminal would act on."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "?", line)
