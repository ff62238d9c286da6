# SPDX-License-Identifier: GPL-2.0-only
"""The planner, compiled for the host, against exhaustive searches. -s shows the distances."""

import ctypes
import itertools
import random
from ctypes import byref, c_int
from pathlib import Path

import numpy as np
import pytest

from nhdsim import TOP, build

MOST_CELLS = 12
# Bytes in a cell, nanoseconds for a byte at full clock, and whether parameters go with D/C high.
CHIPS = ((1, 2000, False), (2, 800, True), (2, 1778, True))
MESSAGE_NS = (1000, 5000, 10000, 30000, 60000, 120000)


class Picture(ctypes.Structure):
    _fields_ = [("count", c_int), ("x", c_int * MOST_CELLS), ("y", c_int * MOST_CELLS),
                ("held", c_int * 4)]


@pytest.fixture(scope="module")
def contest(tmp_path_factory):
    library = tmp_path_factory.mktemp("search") / "contest.so"
    planner = ("chain", "changes", "cut", "forecast", "plan", "prices")
    build.call("gcc", "-O2", "-Wall", "-Werror", "-shared", "-fPIC", f"-I{TOP}/tools/include",
               "-o", library, *(Path(__file__).parent / "search").glob("*.c"),
               *(TOP / "drivers" / "picture" / f"{name}.c" for name in planner))
    return ctypes.CDLL(str(library))


def scatter(rng, side, most):
    """Cells anywhere, of which a third are near the one before."""
    cells = []
    for _ in range(rng.randint(2, most)):
        near = cells and rng.random() < 1 / 3
        cells.append(tuple(min(max(place + rng.randint(-3, 3), 0), side - 1) for place in cells[-1])
                     if near else (rng.randrange(side), rng.randrange(side)))
    return sorted(set(cells))


def any_window(rng, side):
    (x1, x2), (y1, y2) = (sorted(rng.sample(range(side + 1), 2)) for _ in "xy")
    return x1, x2, y1, y2


def as_picture(cells, held=(0, 0, 0, 0)):
    return byref(Picture(len(cells), *zip(*cells), held))


def windows_from(function, cells, held, *arguments):
    out = (c_int * 4 * (MOST_CELLS + 1))()
    windows = [tuple(window) for window in out[:function(as_picture(cells, held), *arguments, out)]]
    assert all(any(x1 <= x < x2 and y1 <= y < y2 for x1, x2, y1, y2 in windows) for x, y in cells)
    return windows


def area(window):
    return (window[1] - window[0]) * (window[3] - window[2])


def overheads(byte, message, data_parameters):
    """By the number of address commands, as counted on the wire."""
    if data_parameters:
        return message, 4 * byte + 4 * message, 7 * byte + 6 * message
    return message, 3 * byte + 2 * message, 6 * byte + 2 * message


@pytest.mark.parametrize("side, most_cells", [(5, 12), (8, 10), (16, 10), (32, 9), (64, 9)])
def test_plans_are_near_the_cheapest_there_is(contest, side, most_cells):
    rng, distances = random.Random(side), []
    for _ in range(600):
        cells = scatter(rng, side, most_cells)
        held = any_window(rng, side) if rng.random() < 0.75 else (0, 0, 0, 0)
        cell_bytes, byte, data_parameters = rng.choice(CHIPS)
        byte, message = byte * 100 // rng.choice((100, 40)), rng.choice(MESSAGE_NS)
        windows = windows_from(contest.plan_picture, cells, held, cell_bytes, byte, message,
                               data_parameters)
        cell, overhead = cell_bytes * byte, overheads(byte, message, data_parameters)
        cost = sum(overhead[(now[:2] != before[:2]) + (now[2:] != before[2:])] + cell * area(now)
                   for before, now in itertools.pairwise([held, *windows]))
        least = contest.cheapest_plan(as_picture(cells, held), (c_int * 4)(cell, *overhead))
        distances.append(cost / least - 1)
    print(f"\n{side}x{side}: mean {np.mean(distances):.2%}, worst {max(distances):.1%}")
    assert min(distances) == 0
    assert np.mean(distances) <= 0.03 and max(distances) <= 0.15


def cheapest_cut(cells, axis, overhead):
    """Tries every way of grouping the lines."""
    lines = sorted({cell[axis] for cell in cells})

    def band(first, last):
        across = [cell[1 - axis] for cell in cells if lines[first] <= cell[axis] <= lines[last]]
        return overhead + (lines[last] - lines[first] + 1) * (max(across) - min(across) + 1)

    bands = {ends: band(*ends)
             for ends in itertools.combinations_with_replacement(range(len(lines)), 2)}
    return min(sum(bands[first, end - 1]
                   for first, end in itertools.pairwise([0, *cuts, len(lines)]))
               for count in range(len(lines))
               for cuts in itertools.combinations(range(1, len(lines)), count))


@pytest.mark.parametrize("axis", [0, 1], ids=["by columns", "by rows"])
def test_a_cut_is_exact_until_bands_are_closed_and_then_nearly(contest, axis):
    rng, inexact = random.Random(axis), 0
    for _ in range(500):
        cells, overhead = scatter(rng, rng.choice((6, 16, 64)), 10), rng.choice((2, 10, 40, 200))
        bands = windows_from(contest.cut_picture, cells, (0, 0, 0, 0), not axis, overhead)
        loss = sum(overhead + area(band) for band in bands) - cheapest_cut(cells, axis, overhead)
        closed = max(len({cell[axis] for cell in cells}) - 4, 0)
        assert 0 <= loss <= closed * overhead
        inexact += loss > 0
    assert inexact <= 10
