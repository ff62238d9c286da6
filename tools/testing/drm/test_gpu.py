# SPDX-License-Identifier: GPL-2.0-only
"""Buffers that a GPU draws into. QEMU has no caches, so the kernel's trace shows the syncs."""

import re

import numpy as np
import pytest

from nhdsim import build, parts
from nhdsim.board import Board
from nhdsim.wiring import node_source, usual
from reference import Sketch

TRACING = "/sys/kernel/debug/tracing"
FD = 100
WRITE_OUT, DROP = "dma_sync_sg_for_device", "dma_sync_sg_for_cpu"


@pytest.fixture(scope="module")
def gpu_board():
    """The stock kernel has tracing."""
    tree = node_source(usual(parts.COLOUR)) + node_source(usual(parts.MONO, "i2c", reset=1))
    module = build.modules("6.12", "tools/testing/drm/gpu") / "nhd-gpu.ko"
    with Board(kernel="6.12", virtual_time=True, tree=tree) as board:
        board.run(f"insmod {board.share(module.read_bytes())}; echo 1 >{TRACING}/events/dma/enable")
        yield board


@pytest.fixture
def sketch(gpu_board):
    yield Sketch(next(panel for panel in gpu_board.panels if panel.part == parts.COLOUR))
    gpu_board.check()


def gpu_draws(sketch, grey):
    sketch.picture[:] = grey
    sketch.do(f"store /sys/module/nhd_gpu/parameters/draw {FD} {grey} 100")


def note(sketch, text):
    sketch.do(f"store {TRACING}/trace_marker {text}")


def run_traced(sketch):
    """The notes, and the cache work that was done for the panel, in order."""
    sketch.panel.board.run(f"echo >{TRACING}/trace")
    sketch.run()
    return [event or text for event, text in re.findall(
        rf"(dma_map_sg|dma_sync\w+): {sketch.panel.device} dir=BIDIRECTIONAL|mark_write: (\w+)",
        sketch.panel.board.run(f"cat {TRACING}/trace"))]


def test_an_exported_buffer_is_synced_before_every_reading(sketch):
    sketch.do(f"export 0 {FD}")
    note(sketch, "exported")
    for grey, reading in ((80, "flip 0"), (160, "dirty 0")):
        gpu_draws(sketch, grey)
        sketch.do(f"start 0 sleep 80;store {TRACING}/trace_marker drawing", reading, "join 0",
                  "sleep 50")
        sketch.expect(reading)
    note(sketch, "setting")
    sketch.do(f"store {sketch.panel.sysfs}/invert 0")
    assert run_traced(sketch) == ["dma_map_sg", "exported", *["drawing", WRITE_OUT, DROP] * 2,
                                  "setting", WRITE_OUT, DROP]


def test_a_client_that_exports_nothing_pays_for_no_sync(sketch):
    note(sketch, "drawing")
    for reading in ("flip 0", "dirty 0"):
        sketch.scribble(np.random.default_rng(len(reading)))
        sketch.do(reading, "sleep 50")
        sketch.expect()
    assert run_traced(sketch) == ["drawing"]


def test_a_signal_during_the_wait_for_an_imported_buffers_fence_blanks_nothing(sketch):
    other, = (panel for panel in sketch.panel.board.panels if panel is not sketch.panel)
    sketch.lines = [f"card {other.card}", "buffer 0 32 128 96", f"export 0 {FD}",
                    f"card {sketch.panel.card}", f"buffer 0 32 128 96 0 0 {FD}", "show 0"]
    gpu_draws(sketch, 200)
    sketch.do("alarm 20", f"store {sketch.panel.sysfs}/invert 0")
    sketch.expect()
    sketch.run()
