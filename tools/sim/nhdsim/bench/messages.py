# SPDX-License-Identifier: GPL-2.0-only
"""Counts the instructions for a short SPI message and a parallel byte, on the emulated Pi 3."""

import re
from collections.abc import Iterator
from dataclasses import astuple, dataclass

from .. import build
from ..board import Board
from . import report

OVERLAYS = ("nhd-2.7-12864umy3,no_font", "nhd-2.7-12864umy3-8080,dc_pin=17,reset_pin=18")
MODULE = "tools/testing/bus/message-cost"
MOST_SHARE_OF_RELEASE = 0.75


@dataclass(frozen=True)
class Instructions:
    """For each message or byte. `bare` is what the SPI core and spi-bcm2835 need for a prepared
    message on a locked bus. Our share, in an update of `many` or of `few` messages, is the rest,
    the kernel's helpers and D/C included. A parallel byte includes its 300 ns of waiting."""

    bare: int
    many: int
    few: int
    flat: int
    noise: int


# Version 0.1.0, measured in the same way.
RELEASE = Instructions(bare=2439, many=911, few=921, flat=876, noise=2572)
ROWS = ("Three-byte SPI message: Linux's share", "Our share, 32 to an update",
        "Our share, 6 to an update", "Parallel byte, the same as the last", "Parallel byte, random")


def count(board: Board) -> Instructions:
    module = board.share((build.modules("6.12", MODULE) / "nhd-message-cost.ko").read_bytes())
    log = board.run(f"sleep 1; insmod {module}; dmesg", timeout=600)
    found = {name: int(value) for name, value in re.findall(r"message-cost: (\w+) (\d+)", log)}
    for name in ("many", "few"):
        found[name] -= found["bare"]
    return Instructions(**found)


def measure() -> Instructions:
    with Board(*OVERLAYS, board="pi3", virtual_time=True) as board:
        return count(board)


def table(ours: Instructions) -> str:
    return report.table(["Instructions", "0.1.0", "Now"],
                        map(list, zip(ROWS, astuple(RELEASE), astuple(ours))))


def misses(ours: Instructions) -> Iterator[str]:
    if max(ours.many / RELEASE.many, ours.few / RELEASE.few) > MOST_SHARE_OF_RELEASE:
        yield "our share of a three-byte message is not a quarter below 0.1.0's"
    if ours.noise / RELEASE.noise > MOST_SHARE_OF_RELEASE:
        yield "a random parallel byte is not a quarter below 0.1.0's"
