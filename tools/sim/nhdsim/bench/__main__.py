# SPDX-License-Identifier: GPL-2.0-only
"""Runs the benchmark, prints its tables, and exits with 1 if a target is missed."""

import argparse
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from .. import SimulatorError, parts
from . import chart, drivers, messages, programs, report, targets
from .results import FLAT, LOADED, LUMA, OURS, PANELS, PI_5, PRICES, SSD130X, Price, Results
from .scenes import PLAIN, SCENES


def announce(what: str) -> None:
    print(f"Playing the scenes {what}", file=sys.stderr, flush=True)


def play_timed(results: Results, *prices: Price) -> None:
    with drivers.boot_ours(results.panels, learning=True) as board:
        for price in prices:
            announce(f"at the costs for: {price}")
            for panel in board.panels:
                drivers.time_bus(panel, price)
                results.timed[panel.part, price] = drivers.play_all(panel, results.scenes,
                                                                    results.seed, timed=price)


def play_fixed(results: Results, *prices: Price) -> None:
    prices = tuple(price for price in prices if (results.panels[0], price) not in results.fixed)
    if not prices:
        return
    announce("at fixed prices")
    with drivers.boot_ours(results.panels) as board:
        for price in prices:
            for panel in board.panels:
                drivers.fix_price(panel, price)
                results.fixed[panel.part, price] = drivers.play_all(panel, results.scenes,
                                                                    results.seed)


def measure_bus(results: Results) -> None:
    play_timed(results, *PRICES)
    announce(f"through {LUMA}")
    for part in results.panels:
        results.peers[part, LUMA] = {scene: drivers.play_luma(part, scene, results.seed)
                                     for scene in results.scenes}


def measure_cpu(results: Results) -> None:
    play_fixed(results, FLAT, PI_5)
    announce(f"through {SSD130X}")
    # The peers break rules that the models enforce, so their boards are not checked.
    with closing(drivers.boot_ssd130x(results.panels)) as board:
        for panel in board.panels:
            results.peers[panel.part, SSD130X] = drivers.play_all(panel, results.scenes,
                                                                  results.seed, SSD130X)


def measure_load(results: Results) -> None:
    play_fixed(results, FLAT)
    play_timed(results, LOADED)


def measure_other_buses(results: Results) -> None:
    scenes = [scene for scene in results.scenes if scene in PLAIN]
    panels = [part for part in results.panels if part in parts.GRAPHIC]
    for bus in ("3wire", "i2c", "8080"):
        announce(f"on {bus}")
        with drivers.boot_ours(panels, bus) as board:
            for panel in board.panels:
                results.other_buses[panel.part, bus] = drivers.play_all(panel, scenes, results.seed)
    announce("through fbtft")
    with closing(drivers.boot_fbtft(panels)) as board:
        for panel in board.panels:
            results.peers[panel.part, "fbtft"] = drivers.play_all(panel, scenes, results.seed,
                                                                  "fbtft")


def measure_limits(results: Results) -> None:
    consoles = [part for part in results.panels if part in targets.CONSOLE_SHARES]
    with drivers.boot_ours(results.panels) as board:
        results.mmap_rates = {panel.part: drivers.mmap_frame_rate(panel) for panel in board.panels}
        results.planning = drivers.planning_cost(board)
        results.console |= {(panel.part, OURS): drivers.console_line_bytes(panel, results.seed)
                            for panel in board.panels if panel.part in consoles}
    with closing(drivers.boot_ssd130x(consoles)) as board:
        results.console |= {(panel.part, SSD130X): drivers.console_line_bytes(panel, results.seed)
                            for panel in board.panels}
    results.memory = drivers.driver_memory()
    results.messages = messages.measure()


class Section(NamedTuple):
    measure: Callable[[Results], None]
    tables: Callable[[Results], dict[str, str]]
    misses: Callable[[Results], list[str]] = lambda results: []


SECTIONS = {
    "bus": Section(measure_bus, report.bus_tables, targets.bus_misses),
    "cpu": Section(measure_cpu, report.cpu_tables, targets.cpu_misses),
    "load": Section(measure_load, report.load_tables, targets.load_misses),
    "other-buses": Section(measure_other_buses, report.other_bus_tables),
    "limits": Section(measure_limits, report.limit_tables, targets.limit_misses),
    "programs": Section(programs.measure, programs.tables, programs.misses),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make bench BENCH=", description=__doc__)
    parser.add_argument("output", type=Path, help="a folder, which make gives")
    parser.add_argument("--seed", type=int, default=1)
    for option, names in (("--only", [*SECTIONS]), ("--chips", [part.chip for part in PANELS]),
                          ("--scenes", [*SCENES])):
        parser.add_argument(option, nargs="+", choices=names, default=names, metavar="NAME",
                            help=f"any of: {', '.join(names)}")
    arguments = parser.parse_args()
    if set(arguments.scenes) == {"still"}:
        parser.error("nothing is sent in the scene 'still', so give another with it")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    arguments.output.mkdir(parents=True, exist_ok=True)
    results = Results(arguments.seed, [part for part in PANELS if part.chip in arguments.chips],
                      [scene for scene in SCENES if scene in arguments.scenes])
    tables, misses = "", []
    try:
        for section in (SECTIONS[name] for name in SECTIONS if name in arguments.only):
            section.measure(results)
            tables += "".join(f"### {title}\n\n{body}\n"
                              for title, body in section.tables(results).items())
            misses += [f"MISSED: {miss}" for miss in section.misses(results)]
            (arguments.output / "results.md").write_text(tables)
            if section is SECTIONS["bus"]:
                chart.draw(results, arguments.output / "chart.png")
    except SimulatorError as error:
        print(f"{tables}bench: {error}", file=sys.stderr)
        return 2
    print(tables, *(misses or ["Every target that was measured is met."]),
          f"The results are in {arguments.output}.", sep="\n")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main())
