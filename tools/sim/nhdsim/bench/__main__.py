# SPDX-License-Identifier: GPL-2.0-only
"""Runs the benchmark, prints its tables, and exits with 1 if a target is missed."""

import argparse
import sys
from contextlib import closing
from pathlib import Path

from .. import SimulatorError, parts
from ..board import Board
from . import chart, drivers, messages, report, targets
from .results import ASSUMED, DEAR, LUMA, OURS, PRICES, Results
from .scenes import PLAIN, SCENES

OTHER_BUSES = ("3wire", "i2c", "8080")


def announce(what: str) -> None:
    print(f"Playing the scenes {what}", file=sys.stderr, flush=True)


def scroll_consoles(results: Results, board: Board, name: str) -> None:
    for panel in board.panels:
        if panel.part in targets.CONSOLE_SHARES:
            results.console[panel.part, name] = drivers.console_line_bytes(panel, results.seed)


def measure_timed(results: Results) -> None:
    with drivers.boot_ours(learning=True) as board:
        for price in PRICES:
            announce(f"at {price}")
            for panel in board.panels:
                drivers.time_bus(panel, price)
                results.timed[panel.part, price] = drivers.play_all(panel, SCENES, results.seed,
                                                                    timed=price)


def measure_fixed(results: Results) -> None:
    announce("to count instructions")
    with drivers.boot_ours() as board:
        # The cheapest messages are the most, and dear ones get the most planning.
        for price in (ASSUMED, PRICES[0], DEAR):
            for panel in board.panels:
                drivers.fix_price(panel, price)
                results.fixed[panel.part, price] = drivers.play_all(panel, SCENES, results.seed)
        for panel in board.panels:
            drivers.fix_price(panel, ASSUMED)
        results.mmap_rates = {panel.part: drivers.mmap_frame_rate(panel) for panel in board.panels}
        results.planning = drivers.planning_cost(board)
        scroll_consoles(results, board, OURS)


def measure_other_buses(results: Results) -> None:
    for bus in OTHER_BUSES:
        announce(f"on {bus}")
        with drivers.boot_ours(bus) as board:
            for panel in board.panels:
                results.other_buses[panel.part, bus] = drivers.play_all(panel, PLAIN, results.seed)


def measure_peers(results: Results) -> None:
    for name, boot, scenes in (("ssd130x", drivers.boot_ssd130x, SCENES),
                               ("fbtft", drivers.boot_fbtft, PLAIN)):
        announce(f"through {name}")
        # The peers break rules that the models enforce, so their boards are not checked.
        with closing(boot()) as board:
            for panel in board.panels:
                results.peers[panel.part, name] = drivers.play_all(panel, scenes, results.seed,
                                                                   name)
            if name == "ssd130x":
                scroll_consoles(results, board, name)
    announce(f"through {LUMA}")
    for part in parts.GRAPHIC:
        results.peers[part, LUMA] = {scene: drivers.play_luma(part, scene, results.seed)
                                     for scene in SCENES}


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    results = Results(arguments.seed)
    try:
        for measure in (measure_timed, measure_fixed, measure_other_buses, measure_peers):
            measure(results)
        results.memory = drivers.driver_memory()
        message_costs = messages.measure()
    except SimulatorError as error:
        print(f"bench: {error}", file=sys.stderr)
        return 2
    tables = (f"{report.tables(results)}\n### Instructions on the emulated Pi 3\n\n"
              + messages.table(message_costs))
    (arguments.output / "results.md").write_text(tables)
    chart.draw(results, arguments.output / "chart.png")
    misses = [f"MISSED: {miss}"
              for miss in (*targets.misses(results), *messages.misses(message_costs))]
    print(tables, *(misses or ["Every target is met."]),
          *(f"Short of the goal: {text}" for text in targets.shortfalls(results)),
          f"The tables and the chart are in {arguments.output}.", sep="\n")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main())
