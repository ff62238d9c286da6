# SPDX-License-Identifier: GPL-2.0-only
"""The right picture reaches the glass, in every format and rotation."""

import numpy as np
import pytest

from nhdsim import parts
from nhdsim.wiring import usual
from reference import Sketch, assert_shows, encode, levels, random_picture, traffic

VARIANTS = [*((part, False) for part in parts.GRAPHIC), (parts.COLOUR, True)]


def attach(board, part, rotation=0, rgb666=False):
    return board.attach(usual(part), f"rotation = <{rotation}>;" + "newhaven,rgb666;" * rgb666)


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("part, rgb666", VARIANTS, ids=str)
def test_random_damage_and_single_pixels(board, part, rgb666, rotation):
    panel = attach(board, part, rotation, rgb666)
    # Each buffer has padding after its rows, and starts at an offset that is not word-aligned.
    for bits, layout in ((32, "20 12"), (16, "6 2")):
        rng = np.random.default_rng([rotation, bits])
        sketch = Sketch(panel, rotation, bits, layout, rgb666=rgb666)
        sketch.expect("black")
        sketch.do(f"dirty 0 {sketch.scribble(rng, sketch.whole)}")
        sketch.expect("noise")
        for step in range(6):
            clips = [sketch.scribble(rng) for _ in range(step % 3 + 1)]
            sketch.do(f"damage 0 {' '.join(clips)}")
            sketch.expect(f"{bits}-bit {clips}")

        right, bottom = sketch.width - 1, sketch.height - 1
        spots = [(0, 0), (right, 0), (0, bottom), (right, bottom)]
        for x, y in spots + [(8 + i, 16 + i) for i in range(8) if bits == 32]:
            lit = sketch.picture[y, x].max() >= 80
            sketch.put((x, y, 1, 1), 0 if lit else 255)
            sketch.do(f"dirty 0 {x} {y} 1 1")
            sketch.expect(f"{bits}-bit pixel {x},{y}")
        sketch.run()


@pytest.mark.parametrize("part", parts.GRAPHIC + parts.SIBLINGS, ids=str)
def test_border_ramp_and_stripes(board, part):
    sketch = Sketch(attach(board, part))
    x, y = np.meshgrid(np.arange(part.width), np.arange(part.height))
    patterns = {
        "border": 255 * ((x == 0) | (y == 0) | (x == part.width - 1) | (y == part.height - 1)),
        "ramp": (x + y * part.width) % 256, "columns": 255 * (x % 2), "rows": 255 * (y % 2),
    }
    for name, grey in patterns.items():
        sketch.put(sketch.whole, grey[..., None])
        sketch.do("dirty 0")
        sketch.expect(name)
    sketch.do(f"dirty 0 {sketch.scribble(np.random.default_rng(1), sketch.whole)}")
    sketch.expect("noise")
    sketch.run()


@pytest.mark.parametrize("part, cell", [
    (parts.MONO, (1, 8, 1)), (parts.GREY, (2, 1, 1)), (parts.WIDE, (4, 1, 2)),
    (parts.COLOUR, (1, 1, 2))], ids=str)
def test_only_changes_are_sent(board, part, cell):
    cell_width, cell_height, cell_bytes = cell
    rng = np.random.default_rng(2)
    sketch = Sketch(attach(board, part))
    sketch.do(f"dirty 0 {sketch.scribble(rng, sketch.whole)}")
    sketch.expect()
    sketch.do("dirty 0", "flip 0", "show 0")
    sketch.expect("unchanged")
    sketch.scribble(rng, (36, 8, 12, 16))
    sketch.do("dirty 0")
    sketch.expect("one box, with no hint")
    unchanged, box = traffic(sketch.run())
    assert unchanged.messages == 0
    # The rest is two window commands and a write-RAM or a NOP.
    assert 0 < box.bytes <= 12 // cell_width * 16 // cell_height * cell_bytes + 7


def test_pixels_outside_the_damage_are_not_read(board):
    sketch = Sketch(attach(board, parts.WIDE))
    sketch.do("fill 0 0 0 256 64 0xffffff")
    sketch.put((64, 10, 32, 5), 255)
    sketch.do("damage 0 64 10 32 5")
    sketch.expect()
    sketch.run()


@pytest.mark.parametrize("rotation", [0, 270])
def test_panning_over_a_larger_buffer(board, rotation):
    sketch = Sketch(attach(board, parts.GREY, rotation), rotation)
    rng = np.random.default_rng(3)
    large = random_picture(rng, 200, 200)
    view = np.s_[9:9 + sketch.height, 13:13 + sketch.width]
    sketch.data += encode(large)
    sketch.do("buffer 1 32 200 200", "put 1 0 0 200 200", "show 1 13 9")
    sketch.expect("panned", levels(parts.GREY, large[view], rotation))
    large[5:40, 10:30] = 255
    sketch.do("fill 1 10 5 20 35 0xffffff", "dirty 1 10 5 20 35")
    sketch.expect("damage across the edge", levels(parts.GREY, large[view], rotation))
    sketch.run()


@pytest.mark.parametrize("bits", [32, 16])
def test_imported_dma_buf(board, bits):
    sketch = Sketch(attach(board, parts.COLOUR), bits=bits, layout="0 0 1")
    rng = np.random.default_rng(4)
    for box in (sketch.whole, None):
        sketch.do(f"dirty 0 {sketch.scribble(rng, box)}")
        sketch.expect()
    sketch.run()


@pytest.mark.parametrize("part", parts.GRAPHIC, ids=str)
def test_fbdev_keeps_the_frame_of_a_program_that_exits_at_once(board, part):
    panel = attach(board, part)
    rng = np.random.default_rng(5)
    for command in (f"fb-put 0 0 {part.width} {part.height}", "fb-write"):
        picture = random_picture(rng, part.width, part.height)
        board.run(board.draw_command([f"fb {panel.fb}", command], encode(picture)) + "; sleep 0.1")
        assert_shows(panel.look(), levels(part, picture))


def test_fbdev_write_of_one_row_or_its_end(board):
    panel = board.attach(usual(parts.MONO))
    white = board.share(b"\xff" * 512)
    board.run(f"dd if={white} of={panel.fb} bs=512 seek=5; sleep 0.1\n"
              f"dd if={white} of={panel.fb} bs=64 seek=79 count=1; sleep 0.1")
    picture = np.zeros((32, 128, 3), np.uint8)
    picture[5] = picture[9, 112:] = 255
    assert_shows(panel.look(), levels(parts.MONO, picture))


@pytest.mark.parametrize("part, rotation, millimetres", [
    (parts.MONO, 0, (55, 14)), (parts.GREY, 0, (61, 31)), (parts.WIDE, 90, (19, 77)),
    (parts.COLOUR, 0, (26, 19))], ids=str)
def test_mode_is_true_and_survives_a_round_trip(board, part, rotation, millimetres):
    panel = attach(board, part, rotation)
    size = (part.height, part.width) if rotation else (part.width, part.height)
    drm, fbdev = ([float(word) for word in line.split()] for line in board.draw(
        [f"card {panel.card}", "mode", f"fb {panel.fb}", "fb-round-trip"]).splitlines())
    assert drm == [*size, pytest.approx(60, abs=0.1), *millimetres]
    assert fbdev == [*size, 32, *millimetres]
