# SPDX-License-Identifier: GPL-2.0-only
"""Every wait works at every rate, and nothing of the driver's own holds a flip up."""

import numpy as np
import pytest

from nhdsim import parts
from nhdsim.wiring import usual
from reference import Sketch


@pytest.mark.parametrize("fps", [1, 3, 9, 120])
def test_every_wait_takes_one_frame(board, fps):
    panel = board.attach(usual(parts.MONO), f"newhaven,fps = <{fps}>;")
    for start, wait in (([f"fb {panel.fb}"], "fb-vsync"), *(
            ([f"card {panel.card}", "buffer 0 32 128 32", "show 0"], wait)
            for wait in ("vblank 1", "flip 0", "dirty 0"))):
        times = np.array(board.draw([*start, *[wait, "time"] * 4]).split(), int)
        assert np.diff(times) == pytest.approx(1e6 / fps, abs=1500), wait


def test_unbinding_ends_a_wait_for_vsync(board):
    panel = board.attach(usual(parts.MONO), "newhaven,fps = <1>;")
    output = board.draw([f"fb {panel.fb}", "fb-vsync", "start 0 fb-vsync", "sleep 100",
                         f"store {panel.driver}/unbind {panel.device}", "join 0"])
    assert output.split() == ["outcome", "0"] and not panel.look().lit


@pytest.mark.parametrize("job", ["orbit_step 1", "refresh_interval 1", "reinit 1", "invert 1",
                                 "colour_balance 9 9 9", "repair"])
def test_no_background_job_holds_up_a_flip(board, job):
    """A whole frame is 44 ms on this bus, and each job sends at least one."""
    board.control("set spi0 timed 1")
    panel = board.attach(usual(parts.COLOUR))
    sketch = Sketch(panel)
    sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(1), sketch.whole)}", "flip 0")
    sketch.expect()
    if job == "repair":
        sketch.do(f"board {panel.fail()}")
        sketch.scribble(np.random.default_rng(2), (0, 0, 9, 9))
    sketch.do("start 0 sleep 50" + f";store {panel.sysfs}/{job}" * (job != "repair"),
              *["flip 0 2"] * (75 if "_step" in job or "_interval" in job else 15), "join 0")
    sketch.expect("after", "any")
    before, after = sketch.run()
    if job == "repair":
        assert board.take_complaints("bus transfer failed")
    *flips, outcome = sketch.output.splitlines()
    in_call, until_event = np.array([line.split() for line in flips], int).T
    assert outcome == "outcome 0" and (after.counters - before.counters).bytes >= 128 * 96
    assert in_call.max() < 1e6 / 60 / 2 and until_event.max() < 2.2e6 / 60
