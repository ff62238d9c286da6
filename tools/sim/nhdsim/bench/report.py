# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's tables, in Markdown."""

import statistics
from collections.abc import Iterable, Sequence

from .results import FLAT, LUMA, OURS, PI_4, PI_5, PRICES, SSD130X, WHOLE, Price, Results
from .scenes import ANIMATED, PLAIN


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    cells = [list(heading), *([f"{cell:,.0f}" if isinstance(cell, (int, float)) else str(cell)
                               for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width for width in widths])
    return "".join(f"| {' | '.join(map(str.ljust, row, widths))} |\n" for row in cells)


def leads(results: Results, scenes: Iterable[str]) -> str:
    return table(["Costs", *(part.chip.upper() for part in results.panels)], (
        [str(price), *(f"{results.lead(part, price, scenes):.2f}" for part in results.panels)]
        for price in PRICES))


def least_leads(results: Results) -> str:
    rows = []
    for part in results.panels:
        lead, price, scene = min((results.lead(part, price, [scene]), price, scene)
                                 for price in PRICES for scene in results.changing)
        rows.append([part.chip.upper(), f"{lead:.3f}", scene, str(price)])
    return table(["Chip", "Lead", "Scene", "Costs"], rows)


def times(results: Results, price: Price) -> str:
    return table(["Chip", "Driver", *results.scenes], (
        [part.chip.upper(), driver,
         *(results.time(part, price, scene, driver) for scene in results.scenes)]
        for part in results.panels for driver in (OURS, LUMA, WHOLE)))


def bus_tables(results: Results) -> dict[str, str]:
    lead = f"Lead over the better of {LUMA} and {WHOLE}"
    return {
        **({f"{lead}, animated scenes": leads(results, ANIMATED)}
           if results.has_every_animation else {}),
        f"{lead}, scenes that change": leads(results, results.changing),
        "The least lead, in any scene at any costs": least_leads(results),
        **{f"Microseconds a frame: {price}": times(results, price) for price in (PI_4, PI_5)},
    }


def load_tables(results: Results) -> dict[str, str]:
    return {"Time under load, against that at a fixed price": table(["Chip", *results.changing], (
        [part.chip.upper(), *(f"{share:.2f}" for share in results.learned_to_fixed(part).values())]
        for part in results.panels))}


def cpu_tables(results: Results) -> dict[str, str]:
    rows = {(part, f"{OURS}, {price}"): costs for (part, price), costs in results.fixed.items()}
    rows |= {key: costs for key, costs in results.peers.items() if key[1] == SSD130X}
    return {
        "Thousands of kernel instructions a frame": table(["Chip", "Driver", *results.scenes], (
            [part.chip.upper(), name, *(cost.instructions / 1000 for cost in costs.values())]
            for part in results.panels for (its, name), costs in rows.items() if its == part)),
        f"Share of {SSD130X}'s instructions": table(["Chip", "Costs", "Geometric mean", "Most"], (
            [part.chip.upper(), str(price), f"{statistics.geometric_mean(shares):.2f}",
             f"{max(shares):.2f}"] for (part, price), shares in results.cpu_shares().items())),
    }


def other_bus_tables(results: Results) -> dict[str, str]:
    scenes = [scene for scene in results.scenes if scene in PLAIN]
    rows = {(part, name, "spi"): costs for (part, name), costs in results.peers.items()
            if name != LUMA}
    rows |= {(part, OURS, bus): costs for (part, bus), costs in results.other_buses.items()}
    return {f"Microseconds a frame at {FLAT} a message, other drivers and buses": table(
        ["Chip", "Driver", "Bus", *scenes],
        ([part.chip.upper(), name, bus,
          *(FLAT.microseconds(part, costs[scene], bus) for scene in scenes)]
         for (part, name, bus), costs in rows.items()))}


def limit_tables(results: Results) -> dict[str, str]:
    return {
        "Bytes for a scrolled console line": table(["Chip", "Driver", "Bytes"], (
            [part.chip.upper(), name, count] for (part, name), count in results.console.items())),
        "Frames a second through mmap": table([part.chip.upper() for part in results.mmap_rates],
                                              [list(results.mmap_rates.values())]),
        "Instructions to plan a frame": table(
            ["Changes", "128x128 cells", "405x405 cells", "Growth"],
            ([name, small, large, f"{large / small:.1f}"]
             for name, (small, large) in results.planning.items())),
        "Driver memory": f"{results.memory / 1024:.0f} KiB for 128x128 in RGB666, the largest.\n",
        "Instructions on the emulated Pi 3": table(["For", "Instructions"],
                                                   results.messages.items()),
    }
