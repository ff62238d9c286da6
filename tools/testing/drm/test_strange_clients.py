# SPDX-License-Identifier: GPL-2.0-only
"""Two clients make random calls. Each either fails cleanly or gives the right picture."""

import itertools
import os
import random
import time

import pytest

from nhdsim import parts
from nhdsim.wiring import usual
from onlooker import Onlooker
from strange_client import StrangeClient


def episode(board, seed, length):
    rng = random.Random(seed)
    part = parts.GRAPHIC[seed % len(parts.GRAPHIC)]
    rotation, fps = rng.choice((0, 90, 180, 270)), rng.choice((60, 60, 120, 7))
    bits = rng.choice((32, 32, 16))
    board.control(f"set spi0 timed {rng.randrange(2)}")
    panel = board.attach(usual(part), f"rotation = <{rotation}>; newhaven,fps = <{fps}>;"
                         f"newhaven,fbdev-bpp = <{bits}>;")
    onlooker = Onlooker(panel, rotation, fps, bits)
    steps = StrangeClient(seed, panel, onlooker.size, bits).steps(length)
    onlooker.run(steps)
    return len(steps), len(onlooker.pictures)


@pytest.mark.parametrize("seed", range(4))
def test_a_short_run(board, seed):
    steps, pictures = episode(board, seed, 100)
    assert pictures >= 8, "too few calls work for the run to mean anything"


@pytest.mark.fuzz
def test_a_long_run(board):
    end = time.monotonic() + float(os.environ.get("FUZZ_SECONDS") or 600)
    first = int(os.environ.get("SEED") or 1000)
    steps = pictures = 0
    for seed in itertools.count(first):
        try:
            counts = episode(board, seed, 300)
            board.detach_all()
        except Exception as error:
            error.add_note(f"Repeat this with: make fuzz SEED={seed} FUZZ_SECONDS=1")
            raise
        steps, pictures = steps + counts[0], pictures + counts[1]
        if time.monotonic() > end:
            break
    print(f"seeds {first} to {seed}: {steps} steps, {pictures} different pictures")
    assert pictures > steps // 20
