# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's tables, in Markdown."""

from collections.abc import Iterable, Sequence

from .. import parts
from . import baseline
from .results import ASSUMED, BASELINE, DEAR, LUMA, OURS, PRICES, WHOLE, Price, Results
from .scenes import ANIMATED, PLAIN, SCENES

CHIPS = [part.chip.upper() for part in parts.GRAPHIC]
CHANGING = [scene for scene in SCENES if scene != "still"]


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    cells = [list(heading), *([f"{cell:,.0f}" if isinstance(cell, (int, float)) else str(cell)
                               for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width for width in widths])
    return "".join(f"| {' | '.join(map(str.ljust, row, widths))} |\n" for row in cells)


def leads(results: Results, scenes: Iterable[str], over: Sequence[str]) -> str:
    return table(["A message", *CHIPS], (
        [str(price), *(f"{results.lead(part, price, scenes, over):.2f}" for part in parts.GRAPHIC)]
        for price in PRICES))


def least_leads(results: Results) -> str:
    rows = []
    for part in parts.GRAPHIC:
        lead, price, scene = min((results.lead(part, price, [scene]), price, scene)
                                 for price in PRICES for scene in CHANGING)
        rows.append([part.chip.upper(), f"{lead:.3f}", scene, str(price)])
    return table(["Chip", "Lead", "Scene", "A message"], rows)


def times(results: Results, price: Price) -> str:
    drivers = [OURS, *([BASELINE] if results.seed == baseline.SEED else []), LUMA, WHOLE]
    return table(["Chip", "Driver", *SCENES], (
        [part.chip.upper(), driver, *(results.time(part, price, scene, driver) for scene in SCENES)]
        for part in parts.GRAPHIC for driver in drivers))


def plain_times(results: Results) -> str:
    kernel_peers = ([part.chip.upper(), name, "spi",
                     *(ASSUMED.microseconds(part, costs[scene]) for scene in PLAIN)]
                    for (part, name), costs in results.peers.items() if name != LUMA)
    ours = ([part.chip.upper(), OURS, bus,
             *(ASSUMED.microseconds(part, cost, bus) for cost in costs.values())]
            for (part, bus), costs in results.other_buses.items())
    return table(["Chip", "Driver", "Bus", *PLAIN], [*kernel_peers, *ours])


def instructions(results: Results) -> str:
    rows = {(part, f"{OURS}, {price}"): costs for (part, price), costs in results.fixed.items()}
    rows |= {key: costs for key, costs in results.peers.items() if key[1] == "ssd130x"}
    return table(["Chip", "Driver", *SCENES], (
        [part.chip.upper(), name, *(cost.instructions / 1000 for cost in costs.values())]
        for part in parts.GRAPHIC for (its, name), costs in rows.items() if its == part))


def tables(results: Results) -> str:
    rival = f"the better of {LUMA} and {WHOLE}"
    sections = {
        f"Lead over {rival}, animated scenes": leads(results, ANIMATED, (LUMA, WHOLE)),
        f"Lead over {rival}, all scenes that change": leads(results, CHANGING, (LUMA, WHOLE)),
        "The least lead, in any scene at any price": least_leads(results),
    }
    if results.seed == baseline.SEED:
        sections[f"Lead over {BASELINE}, animated scenes"] = leads(results, ANIMATED, [BASELINE])
    sections |= {
        **{f"Microseconds a frame at {price}": times(results, price) for price in (ASSUMED, DEAR)},
        f"Microseconds a frame at {ASSUMED}, other drivers and buses": plain_times(results),
        "Thousands of kernel instructions a frame": instructions(results),
        "Bytes for a scrolled console line": table(["Chip", "Driver", "Bytes"], (
            [part.chip.upper(), name, count] for (part, name), count in results.console.items())),
        "Frames a second through mmap": table(CHIPS, [list(results.mmap_rates.values())]),
        "Instructions to plan a frame": table(
            ["Changes", "128x128 cells", "405x405 cells", "Growth"],
            ([name, small, large, f"{large / small:.1f}"]
             for name, (small, large) in results.planning.items())),
        "Driver memory": f"{results.memory / 1024:.0f} KiB for 128x128 in RGB666, the largest.\n",
    }
    return "\n".join(f"### {title}\n\n{body}" for title, body in sections.items())
