# SPDX-License-Identifier: GPL-2.0-only
"""What the results must meet."""

from collections.abc import Iterator

from .. import parts
from . import baseline
from .results import ASSUMED, BASELINE, DEAR, LUMA, OURS, WHOLE, Results
from .scenes import ANIMATED, PLAIN

# Of the time of each peer, and of one whole frame; and in the plain scenes, of the baseline's.
MOST_SHARE = 1.02
LEAST_GAINS = {(parts.WIDE, ASSUMED): 1, (parts.COLOUR, ASSUMED): 1,
               (parts.WIDE, DEAR): 1.3, (parts.COLOUR, DEAR): 1.18}
# An aim, which is reported and fails nothing.
LEAD_GOAL = 3
QUIET_SCENES, QUIET_CPU_SHARE = ("still", "clock", "corners"), 0.6
CONSOLE_SHARES = {parts.MONO: 1 / 3, parts.GREY: 1 / 4}
LEAST_MMAP_RATE, MOST_MEMORY, MOST_PLANNING_GROWTH = 50, 160 << 10, 12


def bus_time_misses(results: Results) -> Iterator[str]:
    for (part, price), costs in results.timed.items():
        for scene in costs:
            others = [WHOLE, *(name for (its, name), played in results.peers.items()
                               if its == part and scene in played)]
            if results.seed == baseline.SEED and price == ASSUMED and scene in PLAIN:
                others.append(BASELINE)
            yield from (f"{part.chip} {scene} at {price} is behind {other}" for other in others
                        if results.time(part, price, scene)
                        > MOST_SHARE * results.time(part, price, scene, other))
    if results.seed == baseline.SEED:
        yield from (f"{part.chip} at {price} is not {gain} times as fast as {BASELINE}"
                    for (part, price), gain in LEAST_GAINS.items()
                    if results.lead(part, price, ANIMATED, [BASELINE]) < gain)


def cpu_misses(results: Results) -> Iterator[str]:
    for (part, price), costs in results.fixed.items():
        for scene, theirs in results.peers.get((part, "ssd130x"), {}).items():
            share = QUIET_CPU_SHARE if scene in QUIET_SCENES else 1
            if costs[scene].instructions > share * theirs.instructions:
                yield f"{part.chip} {scene} at {price} is over {share} of ssd130x's instructions"
    yield from (f"planning {name} grows too fast"
                for name, (small, large) in results.planning.items()
                if large > MOST_PLANNING_GROWTH * small)


def misses(results: Results) -> Iterator[str]:
    yield from bus_time_misses(results)
    yield from cpu_misses(results)
    yield from (f"{part.chip} console lines cost too much" for part, share in CONSOLE_SHARES.items()
                if results.console[part, OURS] > share * results.console[part, "ssd130x"])
    yield from (f"{part.chip} is slow through mmap" for part, rate in results.mmap_rates.items()
                if rate < LEAST_MMAP_RATE)
    if results.memory > MOST_MEMORY:
        yield "the driver takes too much memory"


def shortfalls(results: Results) -> Iterator[str]:
    for part in (parts.WIDE, parts.COLOUR):
        if (lead := results.lead(part, DEAR, ANIMATED)) < LEAD_GOAL:
            yield (f"{part.chip} at {DEAR} is {lead:.2f} times as fast as the better of {LUMA} and "
                   f"{WHOLE}, and the goal is {LEAD_GOAL}")
