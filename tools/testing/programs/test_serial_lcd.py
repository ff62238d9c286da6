# SPDX-License-Identifier: GPL-2.0-only
"""`nhd-oled serial-lcd` with a shell for a client. `make clients` has the real ones."""

import random
import shlex

import pytest

from nhdsim import parts, wiring
from nhdsim.views import character

LADDER = bytes([0x1F, 0x11] * 4)


def bridged(board, sent, then="true"):
    """The pipe stays open until the bridge has ended too."""
    client = shlex.quote(f"cat {board.share(sent)} >/dev/fd/3; {then}")
    return board.run(f"{{ nhd-oled serial-lcd sh -c {client} || echo status $?; }} 2>&1 | cat")


@pytest.mark.parametrize("part, addresses", [
    (parts.CHARACTER, b"\x80\xc0\x94\xd4"), (parts.find("0216cw-ar3")[0], b"\x80\xc0")], ids=str)
def test_rows_glyphs_and_the_exit_status(board, part, addresses):
    panel = board.attach(wiring.usual(part, "i2c"))
    sent = b"gone\xfe\x01\xfe\x58" + LADDER
    for number, address in enumerate(addresses):
        sent += b"\xfe%c%d \x03\x0c[H \xe9\n!" % (address, number)
    assert bridged(board, sent, "exit 9") == "status 9\n"
    assert character.read(panel.look(), {LADDER: "#", bytes(8): " "}) == [
        character.lookalike(f"{number} ") + "# " + character.lookalike("[H é ") + "!"
        for number in range(len(addresses))]


def test_noise_never_becomes_an_escape_code(board):
    panel = board.attach(wiring.usual(parts.CHARACTER, "i2c"))
    noise = random.Random(1).randbytes(5000)
    assert bridged(board, noise + b"  \xfe\x01\x1b[Ld\x1b[LH4;\xfe\x0c\xfe\xd4end") == ""
    assert board.run("cat /dev/charoled*").split() == ["←[Ld←[LH4;", "end"]
    assert character.read(panel.look())[3] == character.lookalike("end")


def test_the_backlight_codes_switch_the_display_but_a_first_home_does_not(board):
    panel = board.attach(wiring.usual(parts.CHARACTER, "i2c"))
    for sent, lit in (b"\xfe\2", True), (b"\xfe\3\xfe\2", False), (b"\xfe\3\xfe\2\xfe\3", True):
        assert bridged(board, sent + b"text") == "" and panel.look().lit == lit


def test_a_graphic_panel_is_refused(board):
    board.attach(wiring.usual(parts.MONO))
    assert "has no character device\nstatus 3" in bridged(board, b"")
