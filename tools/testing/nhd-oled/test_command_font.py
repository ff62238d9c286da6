# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled font, on dumps of the stand-in ROM."""

import re
import struct
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import command
from command import as_array, draw, glyphs, rom, run, source_font


def test_list_marks_what_is_inferred():
    rows = [line.split() for line in run("font", "list").stdout.decode().splitlines()[1:27]]
    assert [int(row[0]) for row in rows] == list(range(1, 27))
    assert [int(row[0]) for row in rows if row[-1] == "inferred"] == [
        10, 11, 12, 13, 19, 20, 21, 23, 24, 25, 26]


def test_dump(tmp_path):
    assert run("font", "dump", "--rom", rom()).stdout == rom().read_bytes()
    (tmp_path / "short").write_bytes(rom().read_bytes()[:979248])
    (tmp_path / "copy").write_text("earlier")
    (tmp_path / "link").symlink_to("copy")
    run("font", "dump", "--rom", tmp_path / "short", "-o", tmp_path / "link")
    assert (tmp_path / "copy").read_bytes() == rom().read_bytes()
    assert "No space" in run("font", "dump", "--rom", rom(), "-o/dev/full", status=1).stderr


@pytest.mark.parametrize("content, status, message", [
    (bytes(1 << 20), command.NO_DEVICE, "22 (MF_SO to MISO)"),
    (b"\xff" * (1 << 20), command.NO_DEVICE, "22 (MF_SO to MISO)"),
    (b"x" * 979247, command.BAD_INPUT, "not a whole ROM dump"),
], ids=["zeros", "ones", "short"])
def test_a_bad_dump_is_refused(tmp_path, content, status, message):
    (tmp_path / "rom").write_bytes(content)
    for words in (["font", "verify"], ["text", "-o-", "x"]):
        assert message in run(*words, "--rom", tmp_path / "rom", status=status).stderr


def test_show():
    shown = run("font", "show", "--rom", rom(), "--font=1", "--range=U+41").stdout.decode()
    assert shown.split() == ["U+0041", "A", "5x7-ascii", ".###..", "#...#.", "#...#.", "#...#.",
                             "#####.", "#...#.", "#...#.", "......"]
    shown = run("font", "show", "--rom", rom(), "-s8", "B", env={"LANG": "C.UTF-8"}).stdout
    assert shown.decode().split()[3:] == ["█▀▀▀▄·", "█▄▄▄▀·", "█···█·", "▀▀▀▀··"]


def read_psf2(data):
    magic, _, start, flags, count, size, height, width = struct.unpack_from("<8I", data)
    assert (magic, flags, size) == (0x864ab572, 1, height * -(-width // 8))
    bits = np.unpackbits(np.frombuffer(data, np.uint8, count * size, start))
    bitmaps = bits.reshape(count, height, -1)[:, :, :width].astype(bool)
    names = [entry.decode() for entry in data[start + count * size:].split(b"\xff")[:-1]]
    assert len(names) == count
    return names, dict(zip(names, bitmaps))


def test_psf_export_holds_the_roms_glyphs(tmp_path):
    result = run("font", "export", "5x7", "--rom", rom(), "--range=20-ff,410-44f",
                 "-o", tmp_path / "5x7.psf")
    names, bitmaps = read_psf2((tmp_path / "5x7.psf").read_bytes())
    assert result.stderr == "" and len(names) == 256
    assert names[32:127] == [chr(code) for code in range(32, 127)]
    for char in " Cz~":
        assert np.array_equal(bitmaps[char], as_array(source_font("clR6x8", 7, 1).shape(char), 8))
    for char in "éЖя":
        assert np.array_equal(bitmaps[char], as_array(source_font("5x7", 7).shape(char), 8, 6))
    assert np.array_equal(draw("text", "--font", tmp_path / "5x7.psf", "Az é Жя"),
                          draw("text", "--rom", rom(), "--font-size=8", "Az é Жя"))


def test_psf_export_says_what_does_not_fit():
    result = run("font", "export", "8x16", "--rom", rom())
    names, _ = read_psf2(result.stdout)
    first_left_out = int(re.search(r"from U\+(\w+) on", result.stderr)[1], 16)
    assert len(set(names)) == 512
    assert max(ord(name) for name in names if name != "\ufffd") == first_left_out - 1


def test_bdf_export_loads_in_freetype_and_x11(tmp_path):
    path = tmp_path / "font.bdf"
    run("font", "export", "prop-arabic", "jisx0208", "--rom", rom(), "-o", path)
    subprocess.run(["bdftopcf", "-o", tmp_path / "font.pcf", path], check=True)
    text, picture = "あ\ufe91熙", Image.new("1", (40, 16))
    font = ImageFont.truetype(str(path), 16, layout_engine=ImageFont.Layout.BASIC)
    ImageDraw.Draw(picture).text((0, 0), text, font=font, fill=1)
    assert np.array_equal(np.asarray(picture), glyphs(text))


@pytest.mark.parametrize("arguments, message", [
    (["prop"], "glyphs of one width"), (["1", "8x16-greek"], "differ in height"),
    (["27"], "no font '27'"), (["5x7", "--range=7e-20"], "--range takes"),
    (["5x7", "--range=20,"], "--range takes"), (["5x7", "--range=110000"], "--range takes"),
])
def test_export_refuses(tmp_path, arguments, message):
    result = run("font", "export", "--rom", rom(), "-o", tmp_path / "font", *arguments,
                 status=command.USAGE)
    assert message in result.stderr and not list(tmp_path.iterdir())


def test_verify_shows_every_inferred_font_at_the_worked_addresses():
    report = run("font", "verify", "--rom", rom()).stdout.decode()
    assert report.count(": matches") == 5
    for row in run("font", "list").stdout.decode().splitlines():
        assert not row.endswith("inferred") or f"\n{row.split()[1]}. " in report
    for address in (415424, 490592, 499680, 534208, 629056, 629088, 737536, 630464, 535744, 632000):
        assert str(address) in report
    first_row = "".join(".#"[bit] for bit in glyphs("弌")[4].tolist())
    assert first_row in report[report.index("629088"):].splitlines()[5]


def test_verify_finds_one_wrong_bit(tmp_path):
    image = bytearray(rom().read_bytes())
    image[4228 + 33] ^= 0x10
    (tmp_path / "rom").write_bytes(image)
    report = run("font", "verify", "--rom", tmp_path / "rom", status=command.PROBLEM_FOUND).stdout
    assert re.search(rb"arial-ascii +B at 4228: DIFFERS, reads 00 0C .* 00 10\n", report)
    assert b"1 of 5 known glyphs differ" in report
