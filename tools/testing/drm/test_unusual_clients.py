# SPDX-License-Identifier: GPL-2.0-only
"""Odd modes, formats, rotations and orders of calls. Onlooker judges the glass at every step."""

import errno

import numpy as np
import pytest

from nhdsim import parts
from nhdsim.wiring import usual
from onlooker import Onlooker
from reference import Sketch, assert_shows, encode, levels, random_picture
from scanout import ALLOW_MODESET, BITS, FRAME_PACKING, ROTATIONS, fourcc, is_sideways


def run(panel, *commands, **settings):
    """Returns what each command gave, and how many pictures the glass showed."""
    onlooker = Onlooker(panel, **settings)
    outcomes = onlooker.run([[(0, command)] for command in (f"card {panel.card}", *commands)])
    return [min(outcome, 0) for outcome, in outcomes[1:]], len(onlooker.pictures)


def noisy(slot, width, height, name="XR24"):
    pitch = (width * BITS[name] + 7) // 8
    return (f"memory {slot} {pitch * height} 0;noise {slot} 0 {pitch * height} {slot * 99999};"
            f"addfb {slot} {fourcc(name)} {width} {height} {pitch} 0")


def test_a_mode_is_taken_only_if_its_size_is_right_and_its_timings_sane(board):
    sane = ["256 64 256 64 983 0 0", "256 64 320 80 1250 6 1", "256 64 800 525 25175 10 0"]
    insane = ["256 64 256 64 2147483647 0 0", "256 64 32768 32768 983 0 4", "0 64 256 64 983 0 0",
              "256 64 65535 65535 983 0 0", "256 63 256 64 983 0 0", "256 64 256 64 983 16 0",
              "256 64 256 64 983 32 0", f"256 64 256 64 983 {FRAME_PACKING} 0"]
    outcomes, _ = run(board.attach(usual(parts.WIDE)), noisy(0, 256, 64),
                      f"timings 256 64 256 65473 1000000 {FRAME_PACKING} 0;show 0 0 63",
                      *(f"timings {mode};show 0" for mode in sane + insane))
    assert outcomes == [0, -errno.EINVAL] + [0] * len(sane) + [-errno.EINVAL] * len(insane)


@pytest.mark.parametrize("unseen", ["rmfb 0", "plane-off", "begin 0;plane 1;commit"])
def test_a_picture_that_goes_while_the_display_is_off_stays_gone(board, unseen):
    outcomes, _ = run(board.attach(usual(parts.MONO)), noisy(0, 128, 32), noisy(1, 128, 32),
                      "show 0", "dpms 3", unseen, "dpms 0")
    assert not any(outcomes)


def test_clips_that_come_with_another_buffer_leave_nothing_of_the_old_one(board):
    assert run(board.attach(usual(parts.MONO)), noisy(0, 128, 32), noisy(1, 128, 32), "show 0",
               "begin 0;plane 1;clips 1 0 0 1 1;commit") == ([0] * 4, 3)


def test_a_small_buffer_can_be_made_but_not_shown(board):
    outcomes, _ = run(board.attach(usual(parts.MONO)), noisy(0, 128, 32), "show 0",
                      noisy(1, 1, 1, "AR24"), noisy(1, 127, 31), "begin 0;plane 1;commit")
    assert outcomes == [0, 0, 0, 0, -errno.ENOSPC]


def test_the_plane_keeps_its_buffer_while_the_crtc_is_disabled(board):
    assert run(board.attach(usual(parts.MONO)), noisy(0, 128, 32), "show 0", *(
        f"begin {ALLOW_MODESET};output {on} {on};commit" for on in (0, 1))) == ([0] * 4, 2)


@pytest.mark.parametrize("part", parts.GRAPHIC, ids=str)
def test_every_format_from_an_odd_column(board, part):
    outcomes, pictures = run(board.attach(usual(part)), *(
        command for name in BITS
        for command in (noisy(0, part.width + 9, part.height + 1, name), "show 0 3 1")))
    assert not any(outcomes) and pictures == len(BITS)  # The two 32-bit ones match, and black.


@pytest.mark.parametrize("mounting, name", [(0, "XR24"), (90, "R1  ")])
def test_every_plane_rotation_and_its_damage(board, mounting, name):
    panel = board.attach(usual(parts.GREY), f"rotation = <{mounting}>;")
    size = (64, 128) if mounting else (128, 64)
    pitch = 136 * BITS[name] // 8
    commands = [noisy(0, 136, 136, name), "show 0"]
    for rotation in ROTATIONS:
        columns, rows = size[::-1] if is_sideways(rotation) else size
        commands += [f"begin 0;plane 0 {5 << 16} {3 << 16} {columns << 16} {rows << 16} "
                     f"0 0 {size[0]} {size[1]} {rotation};commit",
                     f"noise 0 {9 * pitch + pitch // 6} {pitch // 8} {rotation};dirty 0 8 9 40 1"]
    outcomes, pictures = run(panel, *commands, rotation=mounting)
    assert not any(outcomes) and pictures > 2 * len(ROTATIONS)


@pytest.mark.parametrize("part", [parts.WIDE, parts.COLOUR], ids=str)
def test_fbdev_at_16_bits(board, part):
    panel = board.attach(usual(part), "newhaven,fbdev-bpp = <16>;")
    picture = random_picture(np.random.default_rng(1), part.width, part.height)
    board.run(f"cat {board.share(encode(picture, 16))} >{panel.fb}; sleep 0.1")
    assert_shows(panel.look(), levels(part, picture, bits=16))


def test_fbdev_at_another_depth_is_refused(board):
    board.attach(usual(parts.MONO), "newhaven,fbdev-bpp = <24>;")
    assert board.take_refusal("newhaven,fbdev-bpp must be 16 or 32")


def test_many_clips_cost_little_more_than_one(board):
    sketch = Sketch(board.attach(usual(parts.WIDE), "newhaven,fps = <120>;"))
    for count in (1, 256, 10_000):
        sketch.scribble(np.random.default_rng(count), (0, 0, 8, 1))
        sketch.do("begin 0", "plane 0", f"clips {count} 0 0 256 64", "vblank 1", "time", "commit",
                  "time")
        sketch.expect()
    sketch.run()
    times = np.array(sketch.output.split(), int)
    assert (times[1::2] - times[::2] < 1.2e6 / 120).all()
