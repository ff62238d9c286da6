# SPDX-License-Identifier: GPL-2.0-only
"""Which Raspberry Pi this is, and what follows from that."""

import re
from dataclasses import dataclass

HEADER_GPIOS = frozenset(range(28))
SHORT_HEADER_GPIOS = frozenset({2, 3, 4, 7, 8, 9, 10, 11, 14, 15, 17, 18, 22, 23, 24, 25, 27})
MODULE_GPIOS = frozenset(range(46))
# The first pattern that the model's name matches gives its chip, config.txt filters and GPIOs.
MODELS = [
    ("Compute Module 5", 2712, "pi5 cm5", HEADER_GPIOS),
    ("500", 2712, "pi5 pi500", HEADER_GPIOS),
    ("5", 2712, "pi5", HEADER_GPIOS),
    ("Compute Module 4S", 2711, "pi4 cm4s", MODULE_GPIOS),
    ("Compute Module 4", 2711, "pi4 cm4", HEADER_GPIOS),
    ("400", 2711, "pi4 pi400", HEADER_GPIOS),
    ("4", 2711, "pi4", HEADER_GPIOS),
    (r"Compute Module 3( Plus|\+)", 2837, "pi3 pi3+ cm3+", MODULE_GPIOS),
    ("Compute Module 3", 2837, "pi3 cm3", MODULE_GPIOS),
    (r"3 Model .( Plus|\+)", 2837, "pi3 pi3+", HEADER_GPIOS),
    ("3", 2837, "pi3", HEADER_GPIOS),
    ("2", 2836, "pi2", HEADER_GPIOS),
    ("Zero 2", 2837, "pi0 pi0w pi02", HEADER_GPIOS),
    ("Zero W", 2835, "pi0 pi0w", HEADER_GPIOS),
    ("Zero", 2835, "pi0", HEADER_GPIOS),
    ("Compute Module( Rev|$)", 2835, "pi1 cm1", MODULE_GPIOS),
    (r"Model .( Plus|\+)", 2835, "pi1", HEADER_GPIOS),
    ("Model", 2835, "pi1", SHORT_HEADER_GPIOS),
]


@dataclass(frozen=True)
class Board:
    """The defaults stand for any Pi with a 40-pin header, as when an image is being built."""

    name: str = "a Raspberry Pi"
    chip: int | None = None
    filters: frozenset[str] = frozenset()
    gpios: frozenset[int] = HEADER_GPIOS


def from_model(model: str) -> Board:
    for pattern, chip, filters, gpios in MODELS:
        if re.match(f"Raspberry Pi {pattern}", model):
            return Board("this " + model.partition(" Rev")[0], chip, frozenset(filters.split()),
                         gpios)
    return Board()
