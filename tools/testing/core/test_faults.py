# SPDX-License-Identifier: GPL-2.0-only
"""A failed transfer is repaired within a second, with no further drawing."""

import numpy as np
import pytest

from nhdsim import parts, wiring
from nhdsim.board import Board
from nhdsim.wiring import usual
from reference import Sketch, assert_shows, traffic

# Each chip on SPI, and the SSD1305 on I2C too, first with a reset line and then without.
SWEPT = [*(usual(part, port=slot // 3, unit=slot % 3, dc=slot,
                 reset=20 + slot if slot < 4 else None)
           for slot, part in enumerate(2 * parts.GRAPHIC)),
         usual(parts.MONO, "i2c", reset=30), usual(parts.MONO, "i2c", unit=0x3D, reset=None)]


@pytest.fixture(scope="module")
def sweep_board():
    """The stock kernel is several times faster. The other tests here fail transfers under KASAN."""
    with Board(kernel="6.12", virtual_time=True,
               tree="".join(map(wiring.node_source, SWEPT))) as board:
        yield board


@pytest.fixture(params=SWEPT, ids=lambda wires:
                f"{wires.part.chip}-{wires.bus}-{'reset' if wires.reset else 'no-reset'}")
def panel(sweep_board, request):
    yield next(panel for panel in sweep_board.panels if panel.device == request.param.device)
    sweep_board.take_complaints("bus transfer failed")
    sweep_board.check()
    for other in sweep_board.panels:
        other.take_marks()


def cut_points(part, reset):
    """Percentages of the failed transfer that get through.

    After a reset it cannot matter how much did. Without one it does, most of all on the chips
    whose parameters look like commands, where a transfer holds many commands.
    """
    if reset:
        return (0, 50)
    return (0, 50, 100) if part.chip in ("ssd1322", "ssd1351") else (0, 10, 25, 34, 50, 67, 85, 100)


def a_frame(sketch, rng):
    for corner in ((4, 1), (100, 20)):
        sketch.scribble(rng, (*corner, 8, 8))
    return ["dirty 0"]


def a_scroll(sketch, rng):
    sketch.put(sketch.whole, np.roll(sketch.picture, -8, axis=0))
    sketch.scribble(rng, (40, sketch.height - 8, 16, 8))
    return ["dirty 0"]


def a_brightness_change(sketch, rng):
    sketch.level = sketch.level % 15 + 1
    return [f"store {sketch.panel.brightness} {sketch.level}"]


def an_enable(sketch, rng):
    sketch.do("active 0")
    sketch.scribble(rng, (60, 10, 8, 8))
    return ["active 1"]


def test_any_transfer_of_an_update_can_fail(panel, record_property):
    board, part, reset = panel.board, panel.part, panel.wiring.reset
    rng = np.random.default_rng(1)
    faults = 0
    for action in (a_frame, a_scroll, a_brightness_change, an_enable):
        # Transfers are tried in turn until the action has no more.
        for skip in range(0, 100, 4):
            sketch = Sketch(panel)
            sketch.level = 1
            sketch.do(f"store {panel.brightness} 1")
            sketch.do(f"dirty 0 {sketch.scribble(rng, (40, 0, 16, sketch.height))}")
            sketch.expect()
            levels = []
            for index in range(skip, skip + 4):
                for percent in cut_points(part, reset):
                    commands = action(sketch, rng)
                    sketch.do(f"board {panel.fail(index, 1, percent)}", *commands,
                              f"board {panel.fail(count=0)}", "sleep 950")
                    sketch.expect(f"{action.__name__}, transfer {index}, {percent}%")
                    levels.append(sketch.level)
            marks = sketch.run()
            peaks = np.array([mark.scale.max() for mark in marks])
            offset = part.chip != "ssd1351"
            assert peaks[1:] / peaks[0] == pytest.approx((np.array(levels) + offset) / (1 + offset))
            faults += (marks[-1].counters - marks[0].counters).faults
            if not traffic(marks)[-1].faults:
                break
    assert faults >= 6 * len(cut_points(part, reset))
    assert int(board.run(f"cat {panel.sysfs}/bus_errors")) == faults
    record_property("faults", faults)


def test_any_transfer_of_probe_can_fail(panel, record_property):
    def probe(*fault):
        panel.board.draw([f"store {panel.driver}/unbind {panel.device}", "board mark unbound",
                          *fault, f"store {panel.driver}/bind {panel.device}", "sleep 950"])
        return panel.look(), [panel.inspect(opcode) for opcode in range(0x80, 0xE0)]

    good, registers = probe()
    transfers = (good.counters - panel.take_marks()[-1].counters).messages
    # Where there are many transfers, each holds one command at most.
    percents = (0, 50) if transfers > 20 else cut_points(panel.part, panel.wiring.reset)
    for index in range(transfers):
        for percent in percents:
            seen, found = probe(f"board {panel.fail(index, 1, percent)}")
            assert_shows(seen, good.levels)
            assert np.array_equal(seen.scale, good.scale) and found == registers
    assert (seen.counters - good.counters).faults == transfers * len(percents)
    record_property("faults", transfers * len(percents))


@pytest.mark.parametrize("part, bus", [(parts.WIDE, "3wire"), (parts.MONO, "i2c")], ids=str)
def test_dead_bus_backs_off_logs_once_and_recovers(board, part, bus):
    panel = board.attach(usual(part, bus))
    rng = np.random.default_rng(2)
    sketch = Sketch(panel)
    sketch.do(f"board {panel.fail(count=10**6, percent=30)}")
    sketch.expect("dies", "any")
    for _ in range(20):
        sketch.do(f"dirty 0 {sketch.scribble(rng)}", "sleep 100")
    sketch.expect("2 s", "any")
    sketch.do("sleep 28000")
    sketch.expect("30 s", "any")
    sketch.do(f"board {panel.fail(count=0)}", "sleep 1200")
    sketch.expect("returns")
    early, late, _ = traffic(sketch.run())
    assert 5 <= early.faults <= 9 and 24 <= late.faults <= 29
    assert len(board.take_complaints("bus transfer failed")) == 1
    assert board.run(f"cat {panel.sysfs}/status") == "ok\n"


@pytest.mark.parametrize("panel, dead_s, back_ms",
                         [(SWEPT[0], 1800, 62000), (SWEPT[-1], 300, 1300)],
                         indirect=["panel"], ids=["spi", "i2c"])
def test_a_bus_that_stays_dead_floods_no_log(panel, dead_s, back_ms):
    """The SPI core logs each try. I2C's does not, and there a panel is back within a second."""
    sketch = Sketch(panel)
    sketch.do("board set spi0 loud 1", f"board {panel.fail(count=10**6)}",
              f"dirty 0 {sketch.scribble(np.random.default_rng(1), sketch.whole)}",
              f"sleep {1000 * dead_s}", f"board {panel.fail(count=0)}", "board set spi0 loud 0",
              f"sleep {back_ms}")
    sketch.expect("returns")
    sketch.run()
    tries = len(panel.board.take_complaints("failed to transfer one message"))
    panel.board.take_complaints("noqueue transfer failed")
    assert 100 < tries < 200 if panel.wiring.bus == "spi" else not tries


def test_a_failure_while_unbinding_does_not_leave_the_panel_lit(board):
    panel = board.attach(usual(parts.MONO))
    assert panel.look().lit
    board.draw([f"board {panel.fail()}", f"store {panel.driver}/unbind {panel.device}"])
    assert panel.look().counters.faults == 1 and not panel.look().lit


def test_a_bus_that_is_dead_at_probe(board):
    board.control("fail spi0 0 0 1000000 0")
    panel = board.attach(usual(parts.GREY))
    assert board.run(f"cat {panel.sysfs}/status") == "failing\n"
    assert board.attempt(f"echo 1 >{panel.sysfs}/reinit")[0]
    sketch = Sketch(panel)
    sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(3), sketch.whole)}",
              f"board {panel.fail(count=0)}", "sleep 1200")
    sketch.expect()
    sketch.run()
    assert len(board.take_complaints("bus transfer failed")) == 1
