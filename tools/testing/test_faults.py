# SPDX-License-Identifier: GPL-2.0-only
"""A failed transfer is repaired within a second, with no further drawing."""

import numpy as np
import pytest

from nhdsim import parts
from nhdsim.wiring import usual
from reference import Sketch, assert_shows, traffic

SERIAL = [*((part, "spi") for part in parts.GRAPHIC), (parts.MONO, "i2c")]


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


@pytest.mark.parametrize("reset", [25, None], ids=["reset", "no-reset"])
@pytest.mark.parametrize("part, bus", SERIAL, ids=str)
def test_any_transfer_of_an_update_can_fail(board, record_property, part, bus, reset):
    panel = board.attach(usual(part, bus, reset=reset))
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
    assert all("bus transfer failed" in line for line in board.take_complaints())
    record_property("faults", faults)


@pytest.mark.parametrize("reset", [25, None], ids=["reset", "no-reset"])
@pytest.mark.parametrize("part, bus", SERIAL, ids=str)
def test_any_transfer_of_probe_can_fail(board, record_property, part, bus, reset):
    panel = board.attach(usual(part, bus, reset=reset))
    transfers = panel.look().counters.messages
    many = transfers > 20
    percents = (0,) if reset and many else (50,) if reset or many else cut_points(part, reset)
    cases = [(index, percent) for index in range(transfers) for percent in percents]
    good = panel.look()
    registers = [panel.inspect(opcode) for opcode in range(0x80, 0xE0)]
    for index, percent in cases:
        board.draw([f"store {panel.driver}/unbind {panel.device}",
                    f"board {panel.fail(index, 1, percent)}",
                    f"store {panel.driver}/bind {panel.device}", "sleep 950"])
        seen = panel.look()
        assert_shows(seen, good.levels)
        assert np.array_equal(seen.scale, good.scale)
        assert [panel.inspect(opcode) for opcode in range(0x80, 0xE0)] == registers
    assert panel.look().counters.faults == len(cases)
    assert all("bus transfer failed" in line for line in board.take_complaints())
    record_property("faults", len(cases))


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
    message, = board.take_complaints()
    assert "bus transfer failed" in message
    assert board.run(f"cat {panel.sysfs}/status") == "ok\n"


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
    assert len(board.take_complaints()) == 1
