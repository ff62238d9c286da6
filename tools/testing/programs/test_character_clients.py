# SPDX-License-Identifier: GPL-2.0-only
"""The lines of programs.md for the character display."""

import numpy as np
import pytest

from manual_lines import PATIENCE, guest, lines, running
from nhdsim.views import character

pytestmark = pytest.mark.clients


@pytest.fixture(scope="module")
def pi():
    """A graphic panel is there too, so that the bridge has to pick the right one."""
    with guest("nhd-0420cw-ar3-i2c,reset_pin=17", "nhd-1.27-12896ugc3", monitor=True) as board:
        board.text, _ = sorted(board.panels, key=lambda panel: panel.part.name)
        board.run("python3 -c 'import fcntl, socket, struct; fcntl.ioctl(socket.socket(), "
                  "0x8914, struct.pack(\"16sH22x\", b\"lo\", 1))'  # SIOCSIFFLAGS, IFF_UP")
        yield board


def dots(seen):
    """By row, column, dot row and dot column."""
    return character.cells(seen) == character.STEADY


def comes_to(pi, judge):
    seen = pi.text.wait_for(judge, PATIENCE)
    print(*character.read(seen), sep="\n")
    return judge(seen)


def client(pi, *widgets, then=()):
    """A line that puts widgets on a screen of LCDd's. Each is a type and its settings."""
    orders = ["hello", "screen_add s", "screen_set s -heartbeat off -priority foreground"]
    for name, (kind, settings) in enumerate(widgets):
        orders += [f"widget_add s {name} {kind}", f"widget_set s {name} {settings}"]
    path = pi.share("".join(f"{order}\n" for order in (*orders, *then)).encode("latin-1"))
    pi.run(f"cp {path} /tmp/orders")
    return "bash -c 'exec 3<>/dev/tcp/127.0.0.1/13666; cat /tmp/orders >&3; cat <&3'"


@pytest.fixture(scope="class")
def server(pi):
    pi.run(r"printf '\033[Lu\033[LS\033[LH4;\033[LCleft over' >/dev/charoled0")
    with running(pi, lines()["LCDd"]):
        assert comes_to(pi, lambda seen: "LCDproc" in character.read(seen)[0])
        yield
    assert "Thanks for using" in "".join(character.read(pi.text.look()))


@pytest.mark.usefixtures("server")
class TestLCDd:
    def test_text_stays_text(self, pi):
        rows = ["Grüße, café ~[]\\", "x" * 20, "\x1b[2J\x11!", "last"]
        widgets = [("string", f'1 {number} "{row.replace(chr(92), chr(92) * 2)}"')
                   for number, row in enumerate(rows, 1)]
        wanted = [rows[0], rows[1], "←[2J !", rows[3]]
        with running(pi, client(pi, *widgets)):
            assert comes_to(pi, lambda seen: character.read(seen)[3] == "last")
            shown = pi.run("cat /dev/charoled0").splitlines()
        assert [row.rstrip() for row in shown] == wanted

    def test_backlight_off(self, pi):
        with running(pi, client(pi, then=["backlight off"])):
            assert comes_to(pi, lambda seen: not seen.lit)
        assert comes_to(pi, lambda seen: seen.lit)

    def test_bars_across(self, pi):
        lengths = [1, 13, 59, 100]
        wanted = np.arange(100) < np.array(lengths)[:, None]
        with running(pi, client(pi, *(("hbar", f"1 {row} {length}")
                                      for row, length in enumerate(lengths, 1)))):
            assert comes_to(pi, lambda seen: (dots(seen)[:, :, 3].reshape(4, -1) == wanted).all())

    def test_bars_up(self, pi):
        heights = [1, 5, 8, 14, 23, 32]
        wanted = np.arange(32)[::-1] < np.array(heights)[:, None]
        with running(pi, client(pi, *(("vbar", f"{column} 4 {height}")
                                      for column, height in enumerate(heights, 1)))):
            assert comes_to(pi, lambda seen: (
                dots(seen)[:, :6, :, 2].swapaxes(0, 1).reshape(6, -1) == wanted).all())

    def test_the_big_clock_of_its_own_client(self, pi):
        def has_big_digits(seen):
            text = "".join(character.read(seen))
            return dots(seen).any(axis=(1, 2, 3)).all() and text.count(character.UNREADABLE) > 20 \
                and not any(map(str.isalnum, text))

        with running(pi, lines()["LCDd's clients"]):
            assert comes_to(pi, has_big_digits)


def test_lcd4linux(pi):
    def has_a_long_bar(seen):
        bar = dots(seen)[1, :, 3].reshape(-1)
        return character.read(seen)[0] == "Linux" and bar[:40].all() and not bar[80:].any()

    with running(pi, lines()["lcd4linux"]):
        assert comes_to(pi, has_a_long_bar)
