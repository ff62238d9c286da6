# SPDX-License-Identifier: GPL-2.0-only
"""What the benchmark measures, and how traffic becomes time."""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import parts
from ..standins.model import MESSAGE_MICROSECONDS
from .scenes import ANIMATED

PANELS = parts.GRAPHIC + parts.RELATIVES
OURS, LUMA, WHOLE, SSD130X = "nhd-oled", "luma.oled", "one whole frame", "ssd130x"
PIXEL_BITS = {"ssd1305": 1, "ssd1325": 4, "ssd1322": 4, "ssd1351": 16, "ssd1306": 1, "ssd1309": 1,
              "ssd1327": 4}
I2C_HZ = 400_000
PARALLEL_CYCLE_MICROSECONDS = 0.3
# spi-bcm2835's limits, as in ../../board/spi.c.
POLLING_HZ_A_BYTE, DMA_LEAST_BYTES = 300_000, 96


class Cost(NamedTuple):
    """The mean for a frame. On a parallel bus, a clock is a byte."""

    clocks: float
    messages: float
    polled_messages: float
    dma_messages: float
    instructions: float = 0

    @staticmethod
    def of_messages(part: parts.Part, lengths: Sequence[int], frames: int = 1) -> "Cost":
        polled = parts.TOP_CLOCK_HZ[part.chip] // POLLING_HZ_A_BYTE
        return Cost(8 * sum(lengths) / frames, len(lengths) / frames,
                    sum(length < polled for length in lengths) / frames,
                    sum(length >= DMA_LEAST_BYTES for length in lengths) / frames)

    @staticmethod
    def whole(part: parts.Part) -> "Cost":
        """The pixels alone, into a window that is already set."""
        return Cost.of_messages(part, [part.width * part.height * PIXEL_BITS[part.chip] // 8])


Costs = dict[str, Cost]


class Price(NamedTuple):
    """Microseconds for a message, by the way in which spi-bcm2835 would send it."""

    name: str
    polled: int
    interrupt: int
    dma: int
    clock_percent: int = 100

    def __str__(self) -> str:
        return self.name

    def microseconds(self, part: parts.Part, cost: Cost, bus: str = "spi") -> float:
        if bus in parts.PARALLEL:
            return cost.clocks * PARALLEL_CYCLE_MICROSECONDS
        hz = I2C_HZ if bus == "i2c" else parts.TOP_CLOCK_HZ[part.chip]
        interrupts = cost.messages - cost.polled_messages - cost.dma_messages
        return (cost.clocks * 1e8 / (hz * self.clock_percent) + cost.polled_messages * self.polled
                + interrupts * self.interrupt + cost.dma_messages * self.dma)


# All of these costs are assumed.
PI_4 = Price("Pi 0 to 4", 5, 25, 50)
PI_5 = Price("Pi 5", 60, 60, 60)
IDLE_PI_4 = Price("idle Pi 4", 8, 40, 80, clock_percent=40)
FLAT = Price(f"{MESSAGE_MICROSECONDS} us", MESSAGE_MICROSECONDS, MESSAGE_MICROSECONDS,
             MESSAGE_MICROSECONDS)
LOADED = Price("loaded Pi 4", 5, 500, 500)
PRICES = (PI_4, PI_5, IDLE_PI_4, FLAT)


@dataclass
class Results:
    seed: int
    panels: Sequence[parts.Part]
    scenes: Sequence[str]
    # Ours, learning on a bus that takes its time; and with prices fixed, on one that does not.
    timed: dict[tuple[parts.Part, Price], Costs] = field(default_factory=dict)
    fixed: dict[tuple[parts.Part, Price], Costs] = field(default_factory=dict)
    other_buses: dict[tuple[parts.Part, str], Costs] = field(default_factory=dict)
    # These send the same whatever it costs.
    peers: dict[tuple[parts.Part, str], Costs] = field(default_factory=dict)
    console: dict[tuple[parts.Part, str], float] = field(default_factory=dict)
    mmap_rates: dict[parts.Part, float] = field(default_factory=dict)
    planning: dict[str, tuple[int, int]] = field(default_factory=dict)
    messages: dict[str, int] = field(default_factory=dict)
    memory: int = 0
    # By row and scene: our instructions and frames a second, and then luma's.
    programs: dict[str, dict[str, tuple[float, ...]]] = field(default_factory=dict)

    @property
    def changing(self) -> list[str]:
        return [scene for scene in self.scenes if scene != "still"]

    @property
    def has_every_animation(self) -> bool:
        return set(ANIMATED) <= set(self.scenes)

    def time(self, part: parts.Part, price: Price, scene: str, driver: str = OURS) -> float:
        if driver == OURS:
            cost = self.timed[part, price][scene]
        elif driver == WHOLE:
            cost = Cost.whole(part)
        else:
            cost = self.peers[part, driver][scene]
        return price.microseconds(part, cost)

    def lead(self, part: parts.Part, price: Price, scenes: Iterable[str]) -> float:
        """The geometric mean of how many times longer the better of luma and a frame takes."""
        return statistics.geometric_mean(
            min(self.time(part, price, scene, driver) for driver in (LUMA, WHOLE))
            / self.time(part, price, scene) for scene in scenes)

    def learned_to_fixed(self, part: parts.Part) -> dict[str, float]:
        """Each scene's time under load, against that with the prices fixed as they start."""
        return {scene: self.time(part, LOADED, scene)
                / LOADED.microseconds(part, self.fixed[part, FLAT][scene])
                for scene in self.changing}

    def cpu_shares(self) -> dict[tuple[parts.Part, Price], list[float]]:
        """Of ssd130x's instructions, in each scene."""
        return {(part, price): [costs[scene].instructions / theirs.instructions
                                for scene, theirs in self.peers[part, SSD130X].items()]
                for (part, price), costs in self.fixed.items() if (part, SSD130X) in self.peers}
