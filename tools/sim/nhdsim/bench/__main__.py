# SPDX-License-Identifier: GPL-2.0-only
"""Runs the benchmark, prints its tables, and exits with 1 if a target is missed."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from .. import SimulatorError, parts
from ..board import Board
from . import drivers, report
from .report import OURS, Results
from .scenes import SCENES

# Microseconds a frame for seed 1: 5% over a plain band planner or, for noise, the best peer.
CEILINGS = {
    parts.MONO: (0, 107, 88, 570, 555, 249, 1034),
    parts.GREY: (0, 236, 159, 872, 939, 761, 8274),
    parts.WIDE: (0, 151, 185, 1341, 814, 664, 6816),
    parts.COLOUR: (0, 670, 412, 3026, 3123, 2342, 43813),
}
PEERS = ("ssd130x", "fbtft", "luma.oled")
OTHER_BUSES = ("3wire", "i2c", "8080")
QUIET_SCENES, QUIET_CPU_SHARE = ("still", "clock", "corners"), 0.6
CONSOLE_SHARES = {parts.MONO: 1 / 3, parts.GREY: 1 / 4}
LEAST_MMAP_RATE, MOST_MEMORY, MOST_PLANNING_GROWTH = 50, 160 << 10, 12


class Bench:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.results: Results = {}
        self.console: dict[tuple[parts.Part, str], float] = {}
        self.mmap_rates: dict[parts.Part, float] = {}
        self.planning: dict[str, tuple[int, int]] = {}
        self.memory = 0

    def play_all(self, board: Board, name: str) -> None:
        print(f"Playing the scenes through {name}", file=sys.stderr, flush=True)
        for panel in board.panels:
            self.results[panel.part, name] = [
                drivers.play(panel, scene, self.seed, name not in PEERS, name == "fbtft")
                for scene in SCENES]

    def scroll_consoles(self, board: Board, name: str) -> None:
        for panel in board.panels:
            if panel.part in CONSOLE_SHARES:
                self.console[panel.part, name] = drivers.console_line_bytes(panel, self.seed)

    def measure(self) -> None:
        with drivers.boot_ours() as board:
            self.play_all(board, OURS)
            self.mmap_rates = {panel.part: drivers.mmap_frame_rate(panel) for panel in board.panels}
            self.planning = drivers.planning_cost(board)
            self.scroll_consoles(board, OURS)
        # The peers break rules that the models enforce, so their boards are not checked.
        with closing(drivers.boot_ssd130x()) as board:
            self.play_all(board, "ssd130x")
            self.scroll_consoles(board, "ssd130x")
        with closing(drivers.boot_fbtft()) as board:
            self.play_all(board, "fbtft")
        for part in parts.GRAPHIC:
            self.results[part, "luma.oled"] = [drivers.play_luma(part, scene, self.seed)
                                               for scene in SCENES]
        for bus in OTHER_BUSES:
            with drivers.boot_ours(bus) as board:
                self.play_all(board, f"{OURS}, {bus}")
        self.memory = drivers.driver_memory()

    def bus_rows(self, names: tuple[str, ...]) -> Iterator[list[object]]:
        for part in parts.GRAPHIC:
            for name in names:
                if (part, name) in self.results:
                    yield [part.chip.upper(), name,
                           *(cost.microseconds for cost in self.results[part, name])]
            if OURS in names and self.seed == 1:
                yield [part.chip.upper(), "ceiling", *CEILINGS[part]]

    def tables(self) -> str:
        scenes = ["Chip", "Driver", *SCENES]
        sections = {
            "Microseconds a frame on 4-wire SPI": report.table(
                scenes, self.bus_rows((OURS, *PEERS))),
            "Microseconds a frame on the other buses": report.table(
                scenes, self.bus_rows(tuple(f"{OURS}, {bus}" for bus in OTHER_BUSES))),
            "Thousands of kernel instructions a frame": report.table(scenes, (
                [part.chip.upper(), name, *(cost.instructions / 1000 for cost in costs)]
                for part in parts.GRAPHIC for name in (OURS, "ssd130x")
                if (costs := self.results.get((part, name))))),
            "Bytes for a scrolled console line": report.table(["Chip", OURS, "ssd130x"], (
                [part.chip.upper(), self.console[part, OURS], self.console[part, "ssd130x"]]
                for part in CONSOLE_SHARES)),
            "Frames a second through mmap": report.table(
                [part.chip.upper() for part in self.mmap_rates], [list(self.mmap_rates.values())]),
            "Instructions to plan a frame": report.table(
                ["Changes", "128x128 cells", "405x405 cells", "Growth"],
                ([name, small, large, f"{large / small:.1f}"]
                 for name, (small, large) in self.planning.items())),
            "Driver memory": f"{self.memory / 1024:.0f} KiB for 128x128 in RGB666, the largest.\n",
        }
        return "\n".join(f"### {title}\n\n{body}" for title, body in sections.items())

    def scene_misses(self, part: parts.Part, index: int, scene: str) -> Iterator[str]:
        ours = self.results[part, OURS][index]
        if self.seed == 1 and ours.microseconds > CEILINGS[part][index]:
            yield "over its ceiling"
        for peer in PEERS:
            theirs = self.results.get((part, peer))
            if not theirs:
                continue
            if ours.microseconds > theirs[index].microseconds + 1e-6:
                yield f"behind {peer}"
            share = QUIET_CPU_SHARE if scene in QUIET_SCENES else 1
            if peer == "ssd130x" and ours.instructions > share * theirs[index].instructions:
                yield f"over {share} of ssd130x's instructions"

    def misses(self) -> Iterator[str]:
        for part in parts.GRAPHIC:
            for index, scene in enumerate(SCENES):
                yield from (f"{part.chip} {scene} is {miss}"
                            for miss in self.scene_misses(part, index, scene))
        yield from (f"{part.chip} console lines cost too much"
                    for part, share in CONSOLE_SHARES.items()
                    if self.console[part, OURS] > share * self.console[part, "ssd130x"])
        yield from (f"{part.chip} is slow through mmap" for part, rate in self.mmap_rates.items()
                    if rate < LEAST_MMAP_RATE)
        yield from (f"planning {name} grows too fast"
                    for name, (small, large) in self.planning.items()
                    if large > MOST_PLANNING_GROWTH * small)
        if self.memory > MOST_MEMORY:
            yield "the driver takes too much memory"


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.seed)
    try:
        bench.measure()
    except SimulatorError as error:
        print(f"bench: {error}", file=sys.stderr)
        return 2
    (arguments.output / "results.md").write_text(bench.tables())
    report.chart(bench.results, arguments.output / "chart.png")
    misses = [f"MISSED: {miss}" for miss in bench.misses()]
    print(bench.tables(), *(misses or ["Every target is met."]),
          f"The tables and the chart are in {arguments.output}.", sep="\n")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main())
