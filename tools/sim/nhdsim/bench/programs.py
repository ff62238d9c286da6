# SPDX-License-Identifier: GPL-2.0-only
"""What a luma.oled program's frames cost through `nhd-oled luma`, and over spidev."""

import json
import shlex
import sys
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import SimulatorError, parts, wiring
from ..board import Board, Panel
from .drivers import spread_out
from .report import table
from .results import PI_4, Results

HERE = Path(__file__).parent
# The least leads in instructions. Elsewhere it is enough not to lose.
LEADS = {"still": 3, "clock": 2}


class Row(NamedTuple):
    """`hz` is a clock that both are given. Otherwise each has its default."""

    title: str
    part: parts.Part
    kind: str
    options: dict[str, object]
    hz: int = 0


LARGE_COLOUR = parts.BY_NAME["nhd-1.5-128128ugc3"]
ROWS = (
    Row("SSD1322, RGB", parts.WIDE, "ssd1322", {}),
    Row('SSD1322, "1"', parts.WIDE, "ssd1322", {"mode": "1"}),
    Row("SSD1351", LARGE_COLOUR, "ssd1351", {"bgr": True}),
    Row("SSD1351, 16 MHz", LARGE_COLOUR, "ssd1351", {"bgr": True}, 16_000_000),
    Row("SSD1305", parts.MONO, "ssd1306", {"height": 32}),
)


def _order(row: Row, panel: Panel) -> list[object]:
    wires = panel.wiring
    clock = {"bus_speed_hz": row.hz} if row.hz else {}
    return [{"port": wires.port, "device": wires.unit, "gpio_DC": wires.dc,
             "gpio_RST": wires.reset, **clock}, row.kind, row.options]


def _check_pictures(panel: Panel) -> None:
    """luma's SSD1306 class starts four columns too far left on an SSD1305."""
    marks = [mark for mark in panel.take_marks() if mark.label.startswith(f"{panel.device} ")]
    shift = 4 if panel.part == parts.MONO else 0
    for ours, lumas in zip(marks, marks[len(marks) // 2:]):
        if not ours.levels.any() or not np.array_equal(
                ours.levels[:, shift:], lumas.levels[:, :panel.part.width - shift]):
            raise SimulatorError(f"the picture differs from luma's at {ours.label}")


def measure(results: Results) -> None:
    rows = [row for row in ROWS if row.part.chip in (part.chip for part in results.panels)]
    if not rows:
        return
    print("Running a luma.oled program, with and without the drivers", file=sys.stderr, flush=True)
    tree = "".join(
        wiring.node_source(wires, f"spi-max-frequency = <{row.hz}>;" if row.hz else "")
        for row, wires in zip(rows, spread_out((row.part for row in rows), "spi")))
    # luma breaks rules that the models enforce, so the board is not checked.
    with closing(Board(kernel="6.12", root="full", virtual_time=True, tree=tree,
                       arguments=["nhd_oled_core.learn_prices=0"])) as board:
        panels = sorted(board.panels, key=lambda panel: panel.device)
        board.control(*(f"set {port} {setting}" for port in ("spi0", "spi1") for setting in (
            f"message_ns {PI_4.polled * 1000}", f"interrupt_ns {PI_4.interrupt * 1000}",
            f"dma_ns {PI_4.dma * 1000}")))
        gpio = board.share((HERE.parent / "standins/guest_gpio.py").read_bytes())
        program = f"python3 {board.share((HERE / 'luma_program.py').read_bytes())} " + \
            shlex.quote(json.dumps(list(map(_order, rows, panels))))
        lend = "".join(f"nhd-oled lend --panel {panel.device} " for panel in panels)
        ours, lumas = (json.loads(board.run(script, 1800).splitlines()[-1]) for script in (
            f"nhd-oled luma {program}",
            f"install -D {gpio} /tmp/RPi/GPIO.py; cd /tmp; PYTHONPATH=/tmp {lend}{program}"))
        for panel in panels:
            _check_pictures(panel)
    results.programs = {row.title: {scene: (*costs[scene], *theirs[scene]) for scene in costs}
                        for row, costs, theirs in zip(rows, ours, lumas)}


def tables(results: Results) -> dict[str, str]:
    if not results.programs:
        return {}
    scenes = list(next(iter(results.programs.values())))
    return {
        "Millions of instructions for a luma program's frame: nhd-oled luma / luma over spidev":
        table(["", *scenes], (
            [title, *(f"{ours / 1e6:.2f} / {lumas / 1e6:.2f} ({lumas / ours:.1f}x)"
                      for ours, _, lumas, _ in costs.values())]
            for title, costs in results.programs.items())),
        "A luma program's frames a second, of 240 offered: nhd-oled luma / luma over spidev":
        table(["", *scenes[1:]], (
            [title, *(f"{ours:.0f} / {lumas:.0f}" for _, ours, _, lumas in [*costs.values()][1:])]
            for title, costs in results.programs.items())),
    }


def misses(results: Results) -> list[str]:
    return [f"{title}, {scene}: a luma program's frame is only {lumas / ours:.1f} times cheaper"
            for title, costs in results.programs.items()
            for scene, (ours, _, lumas, _) in costs.items() if lumas < ours * LEADS.get(scene, 1)]
