# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi's header."""

from __future__ import annotations

from typing import Any

from ..panel import Panel

GPIO_OF_PIN = {
    3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10, 21: 9,
    22: 25, 23: 11, 24: 8, 26: 7, 27: 0, 28: 1, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19, 36: 16,
    37: 26, 38: 20, 40: 21,
}
SPI_PORT_OF_CLOCK = {11: 0, 21: 1}
USUAL_CHIP_SELECTS = {"spi0.0": 8, "spi0.1": 7, "spi1.0": 18, "spi1.1": 17, "spi1.2": 16}


def pins_of(panel: Panel) -> dict[str, tuple[int, ...]]:
    """With the usual chip select, where the driver cannot tell."""
    usual = {"cs": (USUAL_CHIP_SELECTS[panel.name],)} if panel.name in USUAL_CHIP_SELECTS else {}
    return {**usual, **panel.pins}


def gpio_number(library: Any, channel: Any) -> Any:
    """`library` is RPi.GPIO or one like it, which may be counting the header's pins."""
    counts_pins = hasattr(library, "getmode") and library.getmode() == getattr(library, "BOARD", "")
    return GPIO_OF_PIN.get(channel) if counts_pins else channel
