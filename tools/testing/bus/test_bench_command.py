# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled bench, on buses whose real speed the test sets."""

import json
import signal

import numpy as np
import pytest

import charoled
from nhdsim import parts
from nhdsim.board import Board
from nhdsim.wiring import node_source, usual
from reference import assert_shows

WIRED = (usual(parts.COLOUR), usual(parts.CHARACTER, "i2c", reset=1))


@pytest.fixture(scope="module")
def bench_board():
    with Board(kernel="6.12", virtual_time=True, tree="".join(map(node_source, WIRED))) as board:
        board.control("set spi0 timed 1", "set spi0 message_ns 60000", "set spi0 clock_percent 40",
                      "set i2c1 timed 1", "set i2c1 message_ns 120000")
        # Virtual time leaps while the guest waits for a file, so have them all in its cache.
        board.run("command=$(command -v nhd-oled)\n"
                  "cat $command /lib/*/libc.so.6 /lib/*/libunistring.so.? >/dev/null\n"
                  "nhd-oled list")
        yield board


@pytest.fixture
def panel(bench_board):
    """The graphic panel, with a picture that must be there again after the test."""
    panel = next(panel for panel in bench_board.panels if panel.part == parts.COLOUR)
    bench_board.draw([f"fb {panel.fb}", "fb-blank 0", "fb-write", "sleep 300"],
                     np.random.default_rng(1).bytes(128 * 96 * 4))
    before = panel.look()
    assert before.levels.any()
    yield panel
    bench_board.draw([f"fb {panel.fb}", "fb-blank 0", "sleep 500"])
    assert_shows(panel.look(), before.levels)


def test_a_graphic_panel_as_json(panel):
    board = panel.board
    board.film_step_ns, panel.film = 10**9, []
    report = json.loads(board.run("nhd-oled bench --json -p spi0.0", timeout=400))
    board.catch_up()
    board.film_step_ns = 0
    assert 5e9 < panel.film[-1].time_ns - panel.film[1].time_ns < 50e9
    assert (report["part"], report["bus"], report["bus_errors"]) == (parts.COLOUR.name, "spi", 0)
    assert report["kernel"] == board.run("uname -r").strip()
    assert report["board"] == board.run("cat /proc/device-tree/model").rstrip("\0")

    byte_ns = 8e9 / (4.5e6 * 0.4)
    prices = report["prices"]
    assert prices["byte_ns"] == pytest.approx(byte_ns, rel=0.04) and not prices["fixed"]
    # The last scene has only long messages, which hide an error of a 256th of their time.
    assert 60000 <= prices["message_ns"] <= 62000 + 8192 * byte_ns / 256
    assert report["timed_message_ns"] == pytest.approx(62000, rel=0.04)
    counter, dots, scroll, whole = report["scenes"]
    assert counter["frames_per_second"] == pytest.approx(60, rel=0.05)
    assert whole["bytes"] == pytest.approx(128 * 96 * 2, rel=0.01)
    assert whole["frames_per_second"] == pytest.approx(1e9 / (128 * 96 * 2 * byte_ns), rel=0.05)
    assert dots["messages"] > 20 and scroll["bytes"] < whole["bytes"] / 10


def test_an_interrupted_run_gives_back_the_picture_and_a_dark_panel_stays_dark(panel):
    panel.board.draw([f"fb {panel.fb}", "fb-blank 4"])
    before = panel.look().counters
    status, _ = panel.board.attempt("""cd /sys/kernel/debug/nhd-oled/spi0.0; read start <frames
        nhd-oled bench -p spi0.0 &
        until read now <frames && [ $now -gt $((start + 3)) ]; do sleep 0.05; done
        kill $!; wait $!""")
    assert status == 128 + signal.SIGTERM
    seen = panel.look()
    assert not seen.lit and (seen.counters - before).bytes > 128 * 96


@pytest.mark.parametrize("prefix, status, said", [
    ("setpriv --reuid 1000", 4, "use sudo"),
    ("nhd-oled brightness -p spi0.0 0;", 1, "has brightness 0"),
    ("exec 3<>/dev/dri/card0;", 1, "has taken /dev/fb0 through DRM"),
    ("cd /; umount /sys/kernel/debug;", 1, "mount -t debugfs"),
])
def test_what_stops_it_is_named(panel, prefix, status, said):
    result = panel.board.attempt(f"{prefix} nhd-oled bench -p spi0.0")
    panel.board.run("nhd-oled brightness -p spi0.0 100%; cd /sys/kernel\n"
                    "[ -e debug/nhd-oled ] || mount -t debugfs none debug")
    assert result[0] == status and said in result[1]


def test_a_character_display_as_text(bench_board):
    panel = next(panel for panel in bench_board.panels if panel.part == parts.CHARACTER)
    charoled.write(panel, f"\f{charoled.L}V" "Hello\nwor")
    before = panel.look()
    lines = bench_board.run(f"nhd-oled bench -p {panel.device}", timeout=400).splitlines()
    assert lines[0] == f"Panel:    {panel.device}, {parts.CHARACTER.name} on i2c"
    assert "22.5" in lines[4] and lines[4].endswith("learned")
    assert float(lines[5].split()[1]) == pytest.approx(120 + 20 * 2.5, rel=0.04)
    (_, few, *_), (_, many, *_) = map(str.split, lines[-2:])
    assert float(few) > 2 * float(many) > 50
    assert_shows(panel.look(), before.levels)
