# SPDX-License-Identifier: GPL-2.0-only
"""The planner, compiled for the host, on random pictures."""

import ctypes
import itertools
import random
from ctypes import c_uint16, c_uint64
from pathlib import Path

import pytest

from nhdsim import TOP, build

SIDE, MOST_WINDOWS = 64, 224
# Bytes in a cell, nanoseconds for a byte at full clock, and whether parameters go with D/C high.
CHIPS = ((1, 2000, False), (2, 800, True), (2, 1778, True))
MESSAGE_NS = (1000, 5000, 10000, 30000, 60000, 120000)


@pytest.fixture(scope="module")
def planner(tmp_path_factory):
    library = tmp_path_factory.mktemp("planner") / "planner.so"
    names = ("chain", "changes", "cut", "plan", "prices")
    build.call("gcc", "-O2", "-Wall", "-Werror", "-shared", "-fPIC", f"-I{TOP}/tools/include",
               "-o", library, Path(__file__).parent / "host" / "planner.c",
               *(TOP / "drivers" / "picture" / f"{name}.c" for name in names))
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


def windows_from(function, cells, *arguments):
    rows, out = (c_uint64 * SIDE)(), (c_uint16 * 4 * MOST_WINDOWS)()
    for x, y in cells:
        rows[y] |= 1 << x
    windows = [tuple(window) for window in out[:function(rows, *arguments, out)]]
    assert all(x1 < x2 <= SIDE and y1 < y2 <= SIDE for x1, x2, y1, y2 in windows)
    assert all(any(x1 <= x < x2 and y1 <= y < y2 for x1, x2, y1, y2 in windows) for x, y in cells)
    return windows


def area(window):
    return (window[1] - window[0]) * (window[3] - window[2])


def overheads(byte, message, data_parameters):
    """By the number of address commands, as counted on the wire."""
    if data_parameters:
        return message, 4 * byte + 4 * message, 7 * byte + 6 * message
    return message, 3 * byte + 2 * message, 6 * byte + 2 * message


def cost_of(windows, held, cell, overhead):
    return sum(overhead[(now[:2] != before[:2]) + (now[2:] != before[2:])] + cell * area(now)
               for before, now in itertools.pairwise([held, *windows]))


@pytest.mark.parametrize("side, most_cells", [(5, 12), (16, 40), (64, 6), (64, 300)])
def test_a_plan_covers_every_change_for_no_more_than_the_box_would(planner, side, most_cells):
    rng = random.Random(side)
    for _ in range(300):
        cells = scatter(rng, side, most_cells)
        held = any_window(rng, side) if rng.random() < 0.75 else (0, 0, 0, 0)
        cell_bytes, byte, data_parameters = rng.choice(CHIPS)
        message = rng.choice(MESSAGE_NS)
        windows = windows_from(planner.plan_picture, cells, (c_uint16 * 4)(*held), cell_bytes, byte,
                               message, data_parameters)
        prices = held, cell_bytes * byte, overheads(byte, message, data_parameters)
        xs, ys = zip(*cells)
        box = min(xs), max(xs) + 1, min(ys), max(ys) + 1
        # The planner rounds its prices, and may stake half of a window's commands on typing.
        stake = (prices[2][1] - message) / 2 * (windows[0][2:] == held[2:])
        assert cost_of(windows, *prices) <= 1.01 * (cost_of([box], *prices) + stake)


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
def test_a_cut_is_exact_until_bands_are_closed_and_then_nearly(planner, axis):
    rng, inexact = random.Random(axis), 0
    for _ in range(500):
        cells, overhead = scatter(rng, rng.choice((6, 16, 64)), 10), rng.choice((2, 10, 40, 200))
        bands = windows_from(planner.cut_picture, cells, not axis, overhead)
        loss = sum(overhead + area(band) for band in bands) - cheapest_cut(cells, axis, overhead)
        closed = max(len({cell[axis] for cell in cells}) - 4, 0)
        assert 0 <= loss <= closed * overhead
        inexact += loss > 0
    assert inexact <= 10
