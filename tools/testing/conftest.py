# SPDX-License-Identifier: GPL-2.0-only
"""Booting is slow, so tests that only need to attach panels share one board."""

import pytest

from nhdsim.board import Board

# Started first, so that no worker is left with one of them at the end.
SLOW_FOLDERS = ("text", "core", "bus", "install", "drm")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.parent.name not in SLOW_FOLDERS)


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
