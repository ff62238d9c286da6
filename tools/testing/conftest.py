# SPDX-License-Identifier: GPL-2.0-only
"""Booting is slow, so tests that only need to attach panels share one board."""

import pytest

from nhdsim.board import Board

# The mark of a slow test, and the target that runs it.
SLOW_TARGETS = {"every_pi3": "test-pi3", "fuzz": "fuzz", "clients": "clients",
                "long": "test-long"}


def pytest_collection_modifyitems(config, items):
    """They are skipped, and not deselected, so that the closing line counts them."""
    for item in items if not config.option.markexpr else ():
        for mark, target in SLOW_TARGETS.items():
            if item.get_closest_marker(mark):
                item.add_marker(pytest.mark.skip(reason=f"left to make {target}"))


class SharedBoard:
    def __init__(self):
        self.board = None

    def get(self):
        # Tests that count bytes need the same plans every time.
        self.board = self.board or Board(virtual_time=True,
                                         arguments=["nhd_oled_core.learn_prices=0"])
        return self.board

    def discard(self):
        if self.board:
            self.board.close()
        self.board = None


@pytest.fixture(scope="session")
def shared_board():
    shared = SharedBoard()
    yield shared
    try:
        if shared.board:
            shared.board.check_for_leaks()
    finally:
        shared.discard()


@pytest.fixture
def board(shared_board):
    """A bare board on the debug kernel, in virtual time. Any kernel warning, refused transfer or
    violation that the test did not take fails it, and a leak fails the worker's last test."""
    board = shared_board.get()
    yield board
    try:
        board.detach_all()
        board.load_rom()
        board.film_step_ns = 0
    except BaseException:
        shared_board.discard()
        raise
