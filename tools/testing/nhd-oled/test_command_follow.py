# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled text --follow"""

import contextlib
import fcntl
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


@pytest.mark.parametrize("options, data, status", [
    (["--marquee"], b"", command.USAGE), (["words"], b"", command.USAGE),
    ([], b"\x7fELF\x02\x01\0\0\x03", command.BAD_INPUT),
])
def test_refusals(tmp_path, options, data, status):
    run("text", "--follow", "-o", tmp_path, *options, stdin=data, status=status)
    assert not list(tmp_path.iterdir())
