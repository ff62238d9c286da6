# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled image, on valid files of kinds that Pillow does not write."""

import io
import struct

import numpy as np
import pytest
from PIL import Image

from command import lit
from pictures import assert_close, in_colour, noise, played, refusal

PALETTE = np.uint8([(0, 0, 0), (255, 0, 0), (0, 255, 0), (0, 0, 255)])


def in_palette(indices):
    return Image.fromarray(PALETTE[np.asarray(indices)])


def bmp_file(size, depth, packing, pixels, between=b"", header_size=40):
    header = struct.pack("<IiiHHI", header_size, *size, 1, depth, packing).ljust(header_size, b"\0")
    if header_size == 12:
        header = struct.pack("<IHHHH", 12, *size, 1, depth)
    start = 14 + header_size + len(between)
    return struct.pack("<2sIII", b"BM", start + len(pixels), 0, start) + header + between + pixels


def bmp_palette(entry_size=4):
    return b"".join(bytes(colour[::-1]).ljust(entry_size, b"\0") for colour in PALETTE)


@pytest.mark.parametrize("depth, packing, codes", [
    (8, 1, "0501 0003020302 00 0000  0002 0306 0202 0001"),
    (4, 2, "0511 00032320 0000  0002 0306 0222 0001"),
])
def test_run_length_bmp(depth, packing, codes):
    expected = np.zeros((8, 8), int)
    expected[7], expected[0, 3:5] = [1, 1, 1, 1, 1, 2, 3, 2], 2
    data = bmp_file((8, 8), depth, packing, bytes.fromhex(codes), bmp_palette())
    assert_close(in_colour(data, size="8x8"), in_palette(expected))
    assert "is truncated" in refusal(data[:-5])


def test_bmp_runs_stay_inside_the_picture():
    data = bmp_file((8, 8), 8, 1, bytes.fromhex("ff01 0002 00ff 0101"), bmp_palette())
    assert lit(in_colour(data, size="8x8")).sum() == 8
    assert "past the end of its row" in refusal(bmp_file((8, 8), 8, 1, b"\xff\x01" * 9))


def test_bmp_headers():
    rows = np.asarray(noise())[::-1]
    spare_palette = bmp_file((48, 32), 24, 0, rows[:, :, ::-1].tobytes(), bytes(1024))
    assert_close(in_colour(spare_palette), noise())

    red, green, blue = rows.astype("<u2").transpose(2, 0, 1)
    packed = (red >> 3 << 11 | green >> 2 << 5 | blue >> 3).tobytes()
    masks = struct.pack("<III", 0xf800, 0x7e0, 0x1f)
    assert_close(in_colour(bmp_file((48, 32), 16, 3, packed, masks + bytes(64))), noise(), 8)

    indices = rows[:, :, 0] % 4
    for header_size, entry_size in [(12, 3), (64, 4), (124, 4)]:
        data = bmp_file((48, 32), 8, 0, indices.tobytes(), bmp_palette(entry_size), header_size)
        assert_close(in_colour(data), in_palette(indices[::-1]))


def lzw(indices, literal_bits):
    """Never clears its table, however full."""
    first_string = (1 << literal_bits) + 2
    table, code, bits, count = {}, int(indices[0]), 1 << literal_bits, literal_bits + 1
    for index in [*map(int, indices[1:]), None]:
        if (code, index) in table:
            code = table[code, index]
            continue
        bits |= code << count
        count += (first_string + len(table) - 1).bit_length()
        if first_string + len(table) < 4096:
            table[code, index] = first_string + len(table)
        code = index
    data = (bits | first_string - 1 << count).to_bytes(count // 8 + 3, "little")
    pieces = [data[at:at + 255] for at in range(0, len(data), 255)]
    return bytes([literal_bits]) + b"".join(bytes([len(piece)]) + piece for piece in pieces) + b"\0"


def gif_image(indices, left=0, top=0, delay=0, literal_bits=2):
    control = struct.pack("<4BH2B", 0x21, 0xf9, 4, 0, delay, 0, 0)
    descriptor = struct.pack("<B4HB", 0x2c, left, top, *indices.shape[::-1], 0)
    return control + descriptor + lzw(indices.flatten(), literal_bits)


def gif_file(side, *images):
    screen = struct.pack("<6sHH3B", b"GIF89a", side, side, 0x81, 0, 0)
    return screen + PALETTE.tobytes() + b"".join(images) + b";"


@pytest.mark.parametrize("literal_bits", [2, 8, 9, 11])
def test_a_gif_that_fills_its_code_table(literal_bits):
    indices = np.random.default_rng(2).integers(0, 4, (200, 200))
    indices[:3] = 1
    data = gif_file(200, gif_image(indices, literal_bits=literal_bits))
    if literal_bits <= 8:
        assert_close(PALETTE[indices].astype(int), Image.open(io.BytesIO(data)), 0)
    assert_close(in_colour(data, size="200x200"), in_palette(indices))


def square(index, side=4):
    return np.full((side, side), index)


@pytest.mark.parametrize("images, frames", [
    ([gif_image(square(1)), gif_image(square(2), 4, 0), gif_image(square(3), 4, 4)],
     [[[1, 2], [0, 3]]]),
    ([gif_image(square(1, 8), delay=9), gif_image(square(2)), gif_image(square(3), 4, 4, 9)],
     [[[1, 1], [1, 1]], [[2, 1], [1, 3]]]),
    ([gif_image(square(1, 8)), gif_image(square(2))], [[[1, 1], [1, 1]], [[2, 1], [1, 1]]]),
    ([gif_image(square(2, 8), 4, 4)], [[[0, 0], [0, 2]]]),
    ([gif_image(square(1), 9, 9)], [[[0, 0], [0, 0]]]),
    ([], [[[0, 0], [0, 0]]]),
], ids=["tiles", "layers", "animation with no delays", "clipped", "outside", "no image"])
def test_how_gif_images_make_frames(tmp_path, images, frames):
    for frame, quarters in zip(played(gif_file(8, *images), tmp_path, size="8x8"), frames,
                               strict=True):
        assert_close(frame, in_palette(np.kron(quarters, square(1))))


@pytest.mark.parametrize("data, left, right", [
    (b"P1\n# made by hand\n2 1\n10", "black", "white"),
    (b"P2 2 1 15 5 15", "#555555", "white"),
    (b"P3\r\n2 1\r\n1000\r\n1000 0 0 0 0 500\r\n", "red", "#000080"),
    (b"P5 2 1 65535\n\x80\x00\xff\xff", "#808080", "white"),
    (b"P7\nWIDTH 2\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"
     b"\xff\0\0\0\0\xff\0\xff", "black", "lime"),
    (b"/* {2} */\r\n#define a_width 2 // wide\r\n#define a_height 1\r\n"
     b"const unsigned char a_bits[] PROGMEM = {\r\n 0X02 };", "white", "black"),
    (b"#define a_width 2\n#define a_height 1\nstatic short a_bits[] = {0x0101};", "black", "white"),
], ids=lambda value: repr(value[:2]))
def test_pnm_and_xbm_as_people_write_them(data, left, right):
    expected = Image.new("RGB", (16, 8), left)
    expected.paste(right, (8, 0, 16, 8))
    assert_close(in_colour(data, size="16x8"), expected)
