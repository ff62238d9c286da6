# SPDX-License-Identifier: GPL-2.0-only
"""What the nhd-oled command costs, built as users have it, and what it does without a library."""

import re
import struct
import subprocess

import pytest
from PIL import Image

import command
from command import run
from pictures import assert_close, encoded, noise, patched

SANS = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
SVG = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2">%s</svg>'
HEAVY = ("freetype", "harfbuzz", "fontconfig", "rsvg", "webp", "netpbm")


def measured(tool, *arguments, stdin=b"", status=0):
    result = subprocess.run([*tool, command.program("nhd-oled-plain", "-O2"), *arguments],
                            input=stdin, env=command.environment(), capture_output=True)
    assert result.returncode == status, result.stderr
    return result.stdout, result.stderr.decode()


def instructions(*arguments, **options):
    tool = ["/usr/bin/valgrind", "--tool=cachegrind", "--cache-sim=no",
            "--cachegrind-out-file=/dev/null"]
    return int(re.search(r"refs: +(\S+)", measured(tool, *arguments, **options)[1])[1]
               .replace(",", ""))


def peak_mib(*arguments, **options):
    output, said = measured(["/usr/bin/time", "-f%M"], *arguments, **options)
    return output, int(said.split()[-1]) / 1024


def test_plain_text_loads_no_heavy_library():
    _, loaded = measured(["/usr/bin/env", "LD_DEBUG=files"], "text", "-o-", "Hello ┌─┐ Жук")
    assert "libfribidi" in loaded and not [name for name in HEAVY if name in loaded]
    assert peak_mib("text", "-o-", "Hello")[1] < 6
    assert instructions("text", "-o-", "Hello") < 11e6


@pytest.mark.parametrize("part, size", [(command.GREY, "32x16"), (command.CHARACTERS, "20x8")])
def test_a_marquee_costs_in_proportion_to_its_length(part, size):
    short, medium, long = (instructions("text", "--marquee", "--part", part, "--size", size, "-o-",
                                        stdin=b"word " * words) for words in (20, 120, 1020))
    assert (long - medium) / 900 == pytest.approx((medium - short) / 100, rel=0.15)


@pytest.mark.parametrize("piece", [b"a line\n", b"no end ", b"\n", "\u0301".encode(),
                                   b"\0\xff\x81\x1b\x01", b"\fscreen\r"],
                         ids=["lines", "one line", "blank lines", "accents", "noise", "screens"])
def test_following_takes_bounded_memory(piece):
    assert peak_mib("text", "--follow", "-o-", stdin=piece * (4_000_000 // len(piece)))[1] < 16


def test_a_200_megapixel_jpeg():
    # Each restart interval stands alone, so a flat picture is one interval over and over.
    row = encoded(Image.new("RGB", (16384, 16), "orange"), "JPEG")
    scan = row.index(b"\xff\xda")
    header = patched(row[:scan], row.index(b"\xff\xc0") + 5, struct.pack(">H", 12288))
    intervals = b"".join(row[scan + 14:-2] + bytes([0xff, 0xd0 + n % 8]) for n in range(768))
    data = (header + struct.pack(">HHH", 0xffdd, 4, 1024) + row[scan:scan + 14] + intervals[:-1]
            + b"\xd9")
    output, memory = peak_mib("image", "--part", command.COLOUR, "--dither=none", "-o-", "-",
                              stdin=data)
    assert_close(command.pixels(output), Image.new("RGB", (128, 96), "orange"))
    assert memory < 32


def test_an_svg_cannot_take_much_memory():
    assert peak_mib("image", "-o-", "-", stdin=SVG % (b"<g/>" * 1_900_000),
                    status=command.BAD_INPUT)[1] < 256


@pytest.mark.parametrize("library, package, arguments, data, status", [
    ("libwebpdemux.so.2", "libwebpdemux2", ["image", "-"], encoded(noise(), "WEBP"), 1),
    ("libnetpbm.so.11", "libnetpbm11", ["image", "-"], encoded(noise(), "PPM"), 1),
    ("librsvg-2.so.2", "librsvg2-2", ["image", "-"], SVG % b"", 1),
    ("libfreetype.so.6", "libfreetype6", ["text", "-f", SANS], b"x", 1),
    ("libfontconfig.so.1", "libfontconfig1", ["text", "-f", "sans"], b"x", 1),
    ("libfontconfig.so.1", "libfontconfig1", ["text"], "✈✉".encode(), 0),
    ("libharfbuzz.so.0", "libharfbuzz0b", ["text", "-f", SANS], b"xy", 0),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_missing_library_is_named(tmp_path, library, package, arguments, data, status):
    (tmp_path / library).touch()
    result = run(*arguments, "-o-", stdin=data, status=status, env={"LD_LIBRARY_PATH": tmp_path})
    assert result.stderr.count(f"needs {library}: install the package {package}") == 1
    assert status or command.pixels(result.stdout).any()


@pytest.mark.parametrize("arguments, data, most_mib", [
    (["image", "-"], encoded(noise().resize((1500, 1000)), "JPEG", progressive=True), 24),
    (["image", "--scale=none", "-"], encoded(noise().resize((1500, 1000)), "BMP"), 30),
    (["image", "-"], encoded(noise().resize((1500, 1000)), "WEBP", lossless=True, method=0), 30),
    (["image", "-"], SVG % b'<rect width="1" height="1" fill="red"/>', 90),
    (["text", "-f", SANS], b"Hello", 20),
], ids=["JPEG", "BMP", "WebP", "SVG", "font"])
def test_running_out_of_memory_is_called_that(arguments, data, most_mib):
    outcomes = set()
    for step in range(25):
        limit = int((8 + (most_mib - 8) * step / 24) * 2**20)
        result = subprocess.run(
            ["/usr/bin/prlimit", f"--as={limit}", command.program("nhd-oled-plain", "-O2"),
             *arguments, "-o-"], input=data, env=command.environment(), capture_output=True)
        # 127 is the loader's, before the command starts.
        if result.returncode != 127:
            outcomes.add((result.returncode, result.stderr.decode().partition(" (")[0].strip()))
    assert outcomes == {(1, "nhd-oled: out of memory"), (0, "")}
