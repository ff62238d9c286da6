# SPDX-License-Identifier: GPL-2.0-only
"""What the benchmark measures, and how traffic becomes time."""

import statistics
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import parts
from ..standins.model import MESSAGE_MICROSECONDS
from . import baseline

OURS, LUMA, WHOLE, BASELINE = "nhd-oled", "luma.oled", "one whole frame", "nhd-oled 0.1.0"
PIXEL_BITS = {"ssd1305": 1, "ssd1325": 4, "ssd1322": 4, "ssd1351": 16}
I2C_HZ = 400_000
PARALLEL_CYCLE_MICROSECONDS = 0.3


class Cost(NamedTuple):
    """The mean for a frame. On a parallel bus, a clock is a byte."""

    clocks: float
    messages: float
    instructions: float = 0

    @staticmethod
    def whole(part: parts.Part) -> "Cost":
        """The pixels alone, into a window that is already set."""
        return Cost(part.width * part.height * PIXEL_BITS[part.chip], 1)


Costs = dict[str, Cost]


class Price(NamedTuple):
    message_us: int
    clock_percent: int = 100

    def __str__(self) -> str:
        slowed = f", {self.clock_percent}% clock" if self.clock_percent < 100 else ""
        return f"{self.message_us} us{slowed}"

    def microseconds(self, part: parts.Part, cost: Cost, bus: str = "spi") -> float:
        if bus in parts.PARALLEL:
            return cost.clocks * PARALLEL_CYCLE_MICROSECONDS
        hz = I2C_HZ if bus == "i2c" else parts.TOP_CLOCK_HZ[part.chip]
        return cost.clocks * 1e8 / (hz * self.clock_percent) + cost.messages * self.message_us


PRICES = [Price(message, clock) for clock in (100, 40) for message in (5, 10, 30, 60, 120)]
ASSUMED, DEAR = Price(MESSAGE_MICROSECONDS), Price(60)


@dataclass
class Results:
    seed: int
    # Ours, learning on a bus that takes its time; and with prices fixed, on one that does not.
    timed: dict[tuple[parts.Part, Price], Costs] = field(default_factory=dict)
    fixed: dict[tuple[parts.Part, Price], Costs] = field(default_factory=dict)
    other_buses: dict[tuple[parts.Part, str], Costs] = field(default_factory=dict)
    # These send the same whatever it costs.
    peers: dict[tuple[parts.Part, str], Costs] = field(default_factory=dict)
    console: dict[tuple[parts.Part, str], float] = field(default_factory=dict)
    mmap_rates: dict[parts.Part, float] = field(default_factory=dict)
    planning: dict[str, tuple[int, int]] = field(default_factory=dict)
    memory: int = 0

    def time(self, part: parts.Part, price: Price, scene: str, driver: str = OURS) -> float:
        if driver == OURS:
            cost = self.timed[part, price][scene]
        elif driver == WHOLE:
            cost = Cost.whole(part)
        elif driver == BASELINE:
            cost = Cost(*baseline.TRAFFIC[part.chip][scene])
        else:
            cost = self.peers[part, driver][scene]
        return price.microseconds(part, cost)

    def lead(self, part: parts.Part, price: Price, scenes: Iterable[str],
             over: Iterable[str] = (LUMA, WHOLE)) -> float:
        """The geometric mean of how many times longer the best of `over` takes."""
        return statistics.geometric_mean(
            min(self.time(part, price, scene, driver) for driver in over)
            / self.time(part, price, scene) for scene in scenes)
