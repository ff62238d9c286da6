# SPDX-License-Identifier: GPL-2.0-only
"""Orders to the guest. What a script leaves running keeps the channel as its standard streams."""

import socket

import pytest

from nhdsim import SimulatorError
from nhdsim.boards.channel import Channel

PRINTED = b"one\0two\0exit 130\nlate\n"


def test_a_reader_that_is_left_behind_gets_no_later_script(board):
    channel = board.start("exec 3<&0; cat <&3 >/tmp/stolen & echo $!; sleep 1")
    reader = int(channel.finish()[1])
    assert [board.run(f"echo {number}; sleep 1", 30) for number in range(5)] == [
        f"{number}\n" for number in range(5)]
    assert board.run(f"kill {reader}; sleep 1; cat /tmp/stolen; rm /tmp/stolen") == ""


@pytest.mark.parametrize("is_shown", [False, True])
def test_the_status_is_found_before_later_output_however_it_is_cut(is_shown):
    for cut in range(1, len(PRINTED)):
        ours, guest = socket.socketpair()
        with ours, guest:
            rest, shown = [PRINTED[cut:]], []
            channel = Channel(0, ours, ours, lambda: rest and guest.send(rest.pop()), lambda: None)
            guest.send(PRINTED[:cut])
            status, output = channel.finish(1, shown.append if is_shown else None)
        assert (status, output, b"".join(shown)) == (
            (130, "", b"one\0two") if is_shown else (130, "one\0two", b""))


def test_a_command_that_the_board_refuses_is_an_error(board):
    with pytest.raises(SimulatorError, match="refused 'set spi0 colour 1': Invalid argument"):
        board.control("set spi0 timed 1", "set spi0 colour 1")
