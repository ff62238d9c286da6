# SPDX-License-Identifier: GPL-2.0-only
"""What the results must meet."""

import statistics

from .. import parts
from .results import FLAT, OURS, PI_5, PRICES, SSD130X, Results
from .scenes import ANIMATED

# In any one scene: of the rival's time, and under load, of that at a fixed price.
MOST_SHARE = 1.05
# In the animated scenes of seed 1: the best leads that a planner has had, and how far below them
# a simpler one may be.
BEST_LEADS = {"ssd1305": (3.17, 2.06), "ssd1325": (3.56, 2.35), "ssd1322": (2.34, 1.96),
              "ssd1351": (4.83, 2.84), "ssd1306": (2.91, 1.80), "ssd1309": (2.91, 1.80),
              "ssd1327": (4.04, 2.38)}
LEAST_SHARES_OF_LEAD = {FLAT: 0.98, PI_5: 0.97}
MEAN_CPU_SHARE, MOST_CPU_SHARE = 0.6, 1.5
CONSOLE_SHARES = {parts.MONO: 1 / 3, parts.GREY: 1 / 4}
LEAST_MMAP_RATE, MOST_MEMORY, MOST_PLANNING_GROWTH = 50, 132 << 10, 12


def bus_misses(results: Results) -> list[str]:
    misses = [f"{part.chip} {scene} at {price} is behind its rival"
              for part in results.panels for price in PRICES for scene in results.changing
              if results.lead(part, price, [scene]) < 1 / MOST_SHARE]
    if results.seed == 1 and results.has_every_animation:
        misses += [f"{part.chip} at {price} leads by less than {share * best:.2f}"
                   for part in results.panels
                   for (price, share), best in zip(LEAST_SHARES_OF_LEAD.items(),
                                                   BEST_LEADS[part.chip])
                   if results.lead(part, price, ANIMATED) < share * best]
    return misses


def load_misses(results: Results) -> list[str]:
    return [f"{part.chip} {scene} under load is slower than at a fixed price"
            for part in results.panels for scene, share in results.learned_to_fixed(part).items()
            if share > MOST_SHARE]


def cpu_misses(results: Results) -> list[str]:
    return [f"{part.chip} at {price} takes over {most} of {SSD130X}'s instructions {where}"
            for (part, price), shares in results.cpu_shares().items()
            for share, most, where in (
                (statistics.geometric_mean(shares), MEAN_CPU_SHARE, "on average"),
                (max(shares), MOST_CPU_SHARE, "in a scene")) if share > most]


def limit_misses(results: Results) -> list[str]:
    return [*(f"{part.chip} console lines cost too much" for part, share in CONSOLE_SHARES.items()
              if part in results.panels
              and results.console[part, OURS] > share * results.console[part, SSD130X]),
            *(f"{part.chip} is slow through mmap" for part, rate in results.mmap_rates.items()
              if rate < LEAST_MMAP_RATE),
            *(f"planning {name} grows too fast" for name, (small, large) in results.planning.items()
              if large > MOST_PLANNING_GROWTH * small),
            *(["the driver takes too much memory"] if results.memory > MOST_MEMORY else [])]
