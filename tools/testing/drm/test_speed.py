# SPDX-License-Identifier: GPL-2.0-only
"""Scrolling, tear-free flips, pacing and the counters. Virtual time makes these repeatable."""

import numpy as np
import pytest

from nhdsim import parts
from nhdsim.wiring import usual
from reference import Sketch, assert_shows, traffic

ROW_BYTES = {parts.MONO: 16, parts.GREY: 64, parts.WIDE: 128, parts.COLOUR: 256}


def counters(panel):
    text = panel.board.run(f"cd /sys/kernel/debug/nhd-oled/{panel.device}; grep -d skip . *")
    return {name: int(value) for name, value in (line.split(":") for line in text.split())}


def scroll(sketch, rng, rows):
    sketch.put(sketch.whole, np.roll(sketch.picture, -rows, axis=0))
    sketch.scribble(rng, (0, sketch.height - rows if rows > 0 else 0, sketch.width, abs(rows)))
    sketch.do("dirty 0")
    sketch.expect(f"scrolled by {rows}")


@pytest.mark.parametrize("rotation", [0, 180])
@pytest.mark.parametrize("part", parts.GRAPHIC, ids=str)
def test_scrolls_send_only_new_rows_and_are_counted(board, part, rotation):
    rng = np.random.default_rng(1)
    panel = board.attach(usual(part), f"rotation = <{rotation}>;")
    sketch = Sketch(panel, rotation)
    sketch.do(f"dirty 0 {sketch.scribble(rng, sketch.whole)}")
    sketch.expect()
    # These add up to more than any RAM's height, and then come back across the wrap.
    steps = [1, 7, 8, 13, 16, 16, 15, 16, 14, 16, 16, -5, -16, -3]
    for rows in steps:
        scroll(sketch, rng, rows)
    for rows, sent in zip(steps, traffic(sketch.run())):
        written = abs(rows) + (14 if part == parts.MONO else 0)
        assert sent.bytes <= written * ROW_BYTES[part] + 18, rows

    total, counted = panel.look().counters, counters(panel)
    assert counted.pop("scrolls") >= len(steps) and counted.pop("frames") >= len(steps) + 2
    assert counted == {"bytes": total.bytes, "messages": total.messages, "errors": 0}


def assert_only_whole_pictures(panel, marks):
    """Every glass that the wires ever gave, after any one transfer, is one of the frames."""
    film = [seen for seen in panel.film if marks[0].time_ns < seen.time_ns < marks[-1].time_ns
            and not np.array_equal(seen.levels, marks[0].levels)]
    assert len(film) == len(marks) - 1
    for seen, mark in zip(film, marks[1:]):
        assert_shows(seen, mark.levels)


def test_new_rows_are_hidden_until_the_start_line_moves(board):
    rng = np.random.default_rng(2)
    sketch = Sketch(board.attach(usual(parts.GREY)))
    board.film_step_ns = 1
    sketch.do(f"dirty 0 {sketch.scribble(rng, sketch.whole)}")
    sketch.expect()
    for rows in (16, 9, -12):
        scroll(sketch, rng, rows)
    assert_only_whole_pictures(sketch.panel, sketch.run())


@pytest.mark.parametrize("part", [parts.MONO, parts.WIDE], ids=str)
def test_tear_free_flips(board, part):
    rng = np.random.default_rng(3)
    board.control("set spi0 max_transfer 128")
    sketch = Sketch(board.attach(usual(part), "newhaven,tear-free;"))
    board.film_step_ns = 1
    sketch.expect()
    for box in (sketch.whole, (3, 3, 90, 20), sketch.whole):
        sketch.do(f"dirty 0 {sketch.scribble(rng, box)}")
        sketch.expect()
        scroll(sketch, rng, 5)
    assert_only_whole_pictures(sketch.panel, sketch.run())


@pytest.mark.parametrize("fps, properties", [(60, ""), (25, "newhaven,fps = <25>;")])
def test_flips_of_an_unchanged_frame_keep_the_refresh_rate(board, fps, properties):
    sketch = Sketch(board.attach(usual(parts.MONO), properties))
    sketch.expect()
    sketch.do("mode", *["flip 0 1"] * 20)
    sketch.expect()
    sketch.do(*["dirty 0"] * 20)
    sketch.expect()
    marks = sketch.run()
    mode, *events = sketch.output.splitlines()
    sequence, stamp, arrival = np.array([line.split() for line in events], int).T
    assert float(mode.split()[2]) == pytest.approx(fps, rel=0.005)
    assert set(np.diff(sequence)) == {1}
    assert np.diff(stamp) == pytest.approx(1e6 / fps, rel=0.005)
    assert ((arrival - stamp >= 0) & (arrival - stamp < 3000)).all()
    assert marks[2].time_ns - marks[1].time_ns == pytest.approx(20e9 / fps, rel=0.06)
    assert (marks[2].counters - marks[0].counters).messages == 0


def test_a_client_faster_than_the_bus_gets_its_newest_frame(board):
    board.control("set spi0 timed 1")
    sketch = Sketch(board.attach(usual(parts.COLOUR)))
    sketch.expect()
    for frame in range(1, 31):
        sketch.do(f"fill 0 0 0 128 96 {frame * 0x080808}", "flip 0")
    sketch.expect("last flip", "any")
    # Time for the frame on the wire and then the newest, at 44 ms each, but not for a third.
    sketch.picture[:] = 30 * 8
    sketch.do("sleep 120")
    sketch.expect("settled")
    start, flipped, settled = sketch.run()
    assert flipped.time_ns - start.time_ns < 32e9 / 60
    assert (settled.counters - start.counters).bytes < 14 * 128 * 96 * 2


@pytest.mark.parametrize("properties, least, most", [("", 50, 61), ("newhaven,fps = <10>;", 9, 11)])
def test_frame_rate_through_mmap(board, properties, least, most):
    panel = board.attach(usual(parts.MONO), properties)
    board.film_step_ns = 4_000_000
    board.draw([f"fb {panel.fb}", *(line for step in range(127) for line in (
        f"fb-fill {step} 0 1 8 0xffffff", "sleep 8"))])
    board.catch_up()
    film = panel.film[2:-1]
    assert least <= (len(film) - 1) * 1e9 / (film[-1].time_ns - film[0].time_ns) <= most
