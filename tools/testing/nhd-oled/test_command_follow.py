# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled text --follow"""

import contextlib
import fcntl
import random
import signal
import subprocess
import termios
import time

import pytest

import command
from command import run

BOTH_KINDS = pytest.mark.parametrize("part", [command.GREY, command.CHARACTERS])


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextlib.contextmanager
def following(*options):
    """Yields a function that returns once the command has read what it is given."""
    def send(data):
        process.stdin.write(data)
        wait_until(lambda: not any(fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4))))

    with subprocess.Popen([command.program(), "text", "--follow", *options], bufsize=0,
                          stdin=subprocess.PIPE, env=command.environment()) as process:
        yield send
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0


def preview(part, text, *options):
    return run("text", "--part", part, "-o-", *options, stdin=text.encode()).stdout


@BOTH_KINDS
def test_text_shows_as_it_arrives_and_scrolls(tmp_path, part):
    output = tmp_path / "shown"
    with following("--part", part, "-o", output) as send:
        for data, text in [("1\n", "1"), ("2 un", "1\n2 un"),
                           ("ended\n3\n4\n", "1\n2 unended\n3\n4"), ("5\n\n", "3\n4\n5\n")]:
            send(data.encode())
            expected = preview(part, text)
            wait_until(lambda: output.exists() and output.read_bytes() == expected)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_it_may_arrive_a_byte_at_a_time(tmp_path, encoding):
    text = "Ж\x1b[32me\u0301\r\ngreen\x1b[m €"
    expected = preview(command.COLOUR, text)
    with following("--part", command.COLOUR, "-o", tmp_path / "shown") as send:
        for byte in text.encode(encoding):
            send(bytes([byte]))
    assert (tmp_path / "shown").read_bytes() == expected


@BOTH_KINDS
@pytest.mark.parametrize("text, options", [
    ("".join(f"line {number} of a log, long enough to be wrapped\n" for number in range(3000)), []),
    ("".join(map(str, range(30000))), []),
    ("start " + "x" * 99999 + "\nend", ["--no-wrap"]),
], ids=["lines", "one line", "not wrapped"])
def test_a_long_input_ends_as_its_tail_would(part, text, options):
    # 160 characters are whole rows on both displays.
    tail = text[:99] + "\nend" if options else text[(len(text) - 999) // 160 * 160:]
    assert preview(part, text, "--follow", *options) == preview(
        part, tail, *options, *["--valign=bottom"] * (not options))


def test_it_takes_no_text_of_its_own(tmp_path):
    run("text", "--follow", "-o", tmp_path, "words", status=command.USAGE)
    assert not list(tmp_path.iterdir())


CLEARS = {"form feed": "\f", "xterm": "\x1b[H\x1b[2J\x1b[3J", "linux": "\x1b[H\x1b[J",
          "erase first": "\x1b[2J\x1b[1;1H", "reset": "\x1bc"}


@pytest.mark.parametrize("clear", CLEARS)
def test_a_new_screen_replaces_the_last(clear):
    text = CLEARS[clear].join(["log\n", "a long first screen\n2\n3\n", "second\n"])
    assert preview(command.CHARACTERS, text, "--follow") == preview(command.CHARACTERS, "second")


@pytest.mark.parametrize("text, shown", [
    ("top\n100 of 900\r9\r", "top\n9"), ("a\r\nb\r\r\nc", "a\nb\nc"), ("old\r\x1b[K\nx", "\nx"),
    ("wait\x1b[1G\x1b[31mgo", "go"), ("text\f", ""), ("\f1\n2\n3\n4\n5\n", "1\n2\n3\n4"),
    ("\f" + "".join(f"{number}\n" for number in range(99)), "95\n96\n97\n98")])
def test_returns_and_screens_of_any_length(text, shown):
    assert preview(command.CHARACTERS, text, "--follow") == preview(command.CHARACTERS, shown)


def rows_of(directory):
    return [[row.rstrip() for row in path.read_text().splitlines()]
            for path in sorted(directory.glob("*.txt"))]


def test_a_line_that_is_still_there_keeps_its_place_in_the_scroll(tmp_path):
    title = "".join(map(chr, range(0x4e00, 0x4f00)))
    with following("--part", command.CHARACTERS, "-o", tmp_path, "--marquee", "--split",
                   "--speed=20") as send:
        for time_so_far, heading in enumerate(["", "", "Now\n"]):
            send(f"\f{heading}{title}\t{time_so_far}\nstill\n".encode())
            wait_until(lambda: sum(f" {time_so_far}" in "".join(rows)
                                   for rows in rows_of(tmp_path)) > 2)
    *moving, last = (rows[1:] if rows[0] == "Now" else rows for rows in rows_of(tmp_path))
    places = [title.index(rows[0][0]) for rows in moving]
    assert places[-1] >= 6 and all(after - before in (0, 1)
                                   for before, after in zip(places, places[1:]))
    assert all(rows[1] == "still" for rows in moving) and last[0] == title[:18] + " 2"


@pytest.mark.parametrize("options", [
    ["--part", command.CHARACTERS], ["--overflow=shrink", "--split"], ["--encoding=euc-jp"],
    ["--marquee"]], ids=lambda options: options[-1])
def test_no_byte_stops_it(tmp_path, options):
    noise = random.Random(5).randbytes(3000)
    output, expected = tmp_path / "shown", run("text", "-o-", *options, "all well").stdout
    with following("-o", output, *options) as send:
        for piece in b"\xff\xfe\0\xd8", noise[:9], noise, bytes(70), b"\n\x1bcall\0\0 well\n":
            send(piece)
        wait_until(lambda: output.exists() and output.read_bytes() == expected)
