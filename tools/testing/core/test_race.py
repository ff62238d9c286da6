# SPDX-License-Identifier: GPL-2.0-only
"""Everything at once, on two CPUs that really run side by side."""

import hashlib

import numpy as np
import pytest

from nhdsim import parts, wiring
from nhdsim.board import Board
from nhdsim.standins import standin_rom
from nhdsim.views import character
from nhdsim.wiring import usual
from reference import Sketch, assert_shows

GRAPHIC = [usual(parts.WIDE, dc=0, reset=1), usual(parts.WIDE, "3wire", port=1, reset=2),
           usual(parts.COLOUR, port=1, unit=1, dc=3, reset=4), usual(parts.GREY, "8080"),
           usual(parts.MONO, "i2c", reset=7)]
OTHERS = [usual(parts.CHARACTER, unit=2, reset=8), usual(parts.FONT_ROM)]


def client(panel, rng, frames):
    """Small edits, as flips or with damage, and now and then a blanking."""
    sketch = Sketch(panel)
    for frame in range(frames // len(GRAPHIC)):
        box = sketch.scribble(rng, (rng.integers(120), rng.integers(28), 8, 4))
        sketch.do("flip 0" if frame % 10 == 0 else f"dirty 0 {box}")
        if frame % 100 == 50:
            sketch.do("dpms 3", "dpms 0")
    return sketch


@pytest.mark.parametrize("frames", [500, pytest.param(10_000, marks=pytest.mark.fuzz)])
def test_frames_with_everything_racing(frames):
    rng = np.random.default_rng(1)
    tree = "".join([*(wiring.node_source(wires, "newhaven,fps = <120>;") for wires in GRAPHIC),
                    *map(wiring.node_source, OTHERS)])
    with Board(tree=tree, cpus=2) as board:
        text, = (panel for panel in board.panels if panel.part == parts.CHARACTER)
        sketches = [client(panel, rng, frames) for panel in board.panels if panel is not text]
        rom = standin_rom.image_path().read_bytes()[:4096]
        brightness = [f"store {panel.brightness} {level}" for level in (3, 0, 16)
                      for panel in board.panels]
        meddler = board.draw_command(
            line for round_ in range(10) for line in (
                *brightness, f"store /dev/charoled0 \fround {round_}", "sleep 150"))
        reader = (f'[ "$(head -c {len(rom)} /dev/multifont0 | md5sum)" = '
                  f'"{hashlib.md5(rom).hexdigest()}  -" ]; sleep 0.5')
        meddlers = [board.start(f"set -e; until [ -e /run/stop ]; do {command}; done")
                    for command in (meddler, reader)]
        read_before = board.roms[0].look().counters.bytes
        # Each client then waits, since its picture would go when it closed the device.
        clients = [board.start(f"(cat {sketch.command().split()[1]}; echo say done; read _) | draw")
                   for sketch in sketches]
        assert [channel.read_line(400) for channel in clients] == ["done"] * len(clients)
        assert board.roms[0].look().counters.bytes > read_before + len(rom)
        board.run("touch /run/stop")
        assert [channel.finish() for channel in meddlers] == [(0, "")] * 2

        for sketch in sketches:
            assert_shows(sketch.panel.look(), sketch.levels())
        assert character.read(text.look())[0].rstrip() == "round 9"
        for channel in clients:
            channel.send("\n")
            assert channel.finish() == (0, "")
        board.check_for_leaks()
