# SPDX-License-Identifier: GPL-2.0-only
"""Counts the instructions for a short SPI message and a parallel byte, on the emulated Pi 3."""

import re

from .. import build
from ..board import Board

OVERLAYS = ("nhd-2.7-12864umy3,no_font", "nhd-2.7-12864umy3-8080,dc_pin=17,reset_pin=18")
MODULE = "tools/testing/bus/message-cost"


def measure() -> dict[str, int]:
    """Linux's share is what the SPI core and spi-bcm2835 need for a prepared message. Ours is the
    rest, D/C included. A parallel byte includes its 300 ns of waiting."""
    with Board(*OVERLAYS, board="pi3", virtual_time=True) as board:
        module = board.share((build.modules("6.12", MODULE) / "nhd-message-cost.ko").read_bytes())
        log = board.run(f"sleep 1; insmod {module}; dmesg", timeout=600)
    found = {name: int(value) for name, value in re.findall(r"message-cost: (\w+) (\d+)", log)}
    return {"Three-byte SPI message: Linux's share": found["bare"],
            "Three-byte SPI message: our share": found["ours"] - found["bare"],
            "Parallel byte, the same as the last": found["flat"],
            "Parallel byte, random": found["noise"]}
