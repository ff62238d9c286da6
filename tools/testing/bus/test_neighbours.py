# SPDX-License-Identifier: GPL-2.0-only
"""What other devices on the bus see of a panel. The test kernel has drm_mipi_dbi, as a Pi's has."""

import numpy as np
import pytest

from nhdsim import parts
from nhdsim.wiring import EXPANDER, node_source, usual
from reference import Sketch, traffic

NEIGHBOUR = "/sys/bus/spi/devices/spi0.2"
START_ASKING = ("board set spi0 timed 1", "board set spi0 message_ns 200000",
                f"start 0 store {NEIGHBOUR}/ask 100")
STOP_ASKING = ("join 0", f"cat {NEIGHBOUR}/refused")


def add_neighbour(board):
    board.apply_overlay("""/dts-v1/; /plugin/;
        &spi0 { neighbour@2 { reg = <2>; compatible = "nhd-sim,neighbour"; }; };""")


def test_dc_and_reset_on_an_expander_on_the_same_bus(board):
    add_neighbour(board)
    sketch = Sketch(board.attach(usual(parts.WIDE, dc=EXPANDER, reset=EXPANDER + 1)))
    for box in (sketch.whole, (8, 8, 4, 1)):
        sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(box), box)}")
        sketch.expect()
    messages = sketch.run()[-1].counters.messages
    assert int(board.run(f"cat {NEIGHBOUR}/statistics/spi_sync")) >= messages


@pytest.mark.parametrize("bus, box, most", [
    ("3wire", (0, 0, 256, 64), 0), ("spi", (0, 0, 8, 1), 0), ("spi", (0, 0, 256, 64), 4 * 7)],
    ids=["3-wire", "short messages", "long messages"])
def test_spi_async_is_refused_only_during_a_long_4_wire_message(board, bus, box, most):
    """A whole frame is one message of under 7 ms, and the neighbour asks every 1 or 2."""
    add_neighbour(board)
    sketch = Sketch(board.attach(usual(parts.WIDE, bus)))
    sketch.do(*START_ASKING)
    for frame in range(4):
        sketch.scribble(np.random.default_rng(frame), (0, frame * (box[3] == 1), *box[2:]))
        sketch.do("dirty 0")
        sketch.expect()
    sketch.do(*STOP_ASKING)
    sketch.run()
    assert most * 3 / 7 <= int(sketch.output.split()[-1]) <= most


def test_the_character_display_never_has_spi_async_refused(board):
    add_neighbour(board)
    panel = board.attach(usual(parts.CHARACTER))
    before = panel.look().counters
    output = board.draw([*START_ASKING, f"store /dev/charoled0 {'Hello' * 4}", *STOP_ASKING])
    assert (panel.look().counters - before).messages >= 20 and output.split()[-1] == "0"


def send_noise_through_adapter(board, properties):
    panel = board.wire(usual(parts.MONO, "i2c", port=2))
    adapter = f"""/dts-v1/; /plugin/; &{{/}} {{ i2c2: i2c-2 {{ compatible = "nhd-sim,i2c";
        port = <2>; {properties} #address-cells = <1>; #size-cells = <0>; }}; }};"""
    board.apply_overlay(adapter + node_source(panel.wiring))
    sketch = Sketch(panel)
    sketch.expect()
    sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(1), sketch.whole)}")
    sketch.expect()
    marks = sketch.run()
    assert not marks[-1].counters.faults
    sent, = traffic(marks)
    return sent


def test_a_cp2112_gets_no_more_than_it_takes(board):
    """The name and the limit are those in Linux's hid-cp2112, which declares no quirk."""
    sent = send_noise_through_adapter(board, """label = "CP2112 SMBus Bridge on hidraw0";
                                      clock-frequency = <100000>; hidden-longest = <61>;""")
    assert sent.messages <= 1 + -(-512 // 60)


@pytest.mark.parametrize("clock, hz, percent, timeout_ms", [
    ("clock-frequency", 100_000, 100, 1000), ("clock-frequency", 10_000, 40, 1000),
    ("clock-frequency", 100_000, 40, 20), ("hidden-frequency", 100_000, 100, 1000),
    ("hidden-frequency", 4_000, 40, 1000)])
def test_an_i2c_message_is_short_at_any_clock(board, clock, hz, percent, timeout_ms):
    board.control("set i2c2 timed 1", f"set i2c2 clock_percent {percent}",
                  f"set i2c2 timeout_ms {timeout_ms}")
    sent = send_noise_through_adapter(board, f"{clock} = <{hz}>;")
    byte_ms = 9e5 / (hz * percent)
    longest_ms = max(min(1000 / 60, timeout_ms / 4), 7 * byte_ms)
    assert longest_ms / 2 < 512 * byte_ms / (sent.messages - 1) <= longest_ms
