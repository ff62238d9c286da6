# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled image and pattern, with Pillow to write the files and to say what they hold."""

import gzip
import io
import random
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageOps, ImageSequence

import command
from command import draw, lit, run
from pictures import (assert_close, blocks, encoded, in_colour, moving_square, noise, patched,
                      played, refusal)

EXIF_ORIENTATION = 0x112


def png_file(width, height, depth, colour_type, rows, interlace=0):
    def chunk(kind, body):
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I",
                                                                        zlib.crc32(kind + body))
    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, interlace)
    pixels = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows))
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels)
            + chunk(b"IEND", b""))


@pytest.mark.parametrize("kind, mode, options", [
    ("PNG", "RGB", {}), ("PNG", "P", {}), ("PNG", "L", {}), ("PNG", "1", {}),
    ("BMP", "RGB", {}), ("BMP", "P", {}), ("BMP", "L", {}), ("BMP", "1", {}),
    ("GIF", "P", {"interlace": False}), ("GIF", "P", {"interlace": True}),
    ("JPEG", "RGB", {}), ("JPEG", "L", {}), ("JPEG", "CMYK", {}),
    ("JPEG", "RGB", {"progressive": True}),
    ("WEBP", "RGB", {}), ("WEBP", "RGB", {"lossless": True}),
    ("PPM", "RGB", {}), ("PPM", "L", {}), ("PPM", "1", {}),
])
def test_formats(kind, mode, options):
    data = encoded(noise().convert(mode), kind, **options)
    assert_close(in_colour(data), Image.open(io.BytesIO(data)))


def test_xbm_has_the_opposite_sense_to_pillows():
    image = noise().convert("1")
    assert_close(in_colour(encoded(image, "XBM")), ImageOps.invert(image.convert("L")))


def test_sixteen_bit_and_interlaced_png():
    image = noise()
    deep = (np.asarray(image).astype(">u2") * 256 + 128).astype(">u2")
    assert_close(in_colour(png_file(48, 32, 16, 2, deep)), image)
    assert_close(in_colour(png_file(48, 32, 16, 0, deep[:, :, 0])), image.getchannel(0))

    adam7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
             (0, 1, 1, 2)]
    rows = [row for x, y, across, down in adam7 for row in np.asarray(image)[y::down, x::across]]
    assert_close(in_colour(png_file(48, 32, 8, 2, rows, interlace=1)), image)


def test_top_down_bmp():
    data = bytearray(encoded(blocks(), "BMP"))
    data[22:26] = struct.pack("<i", -32)
    assert_close(in_colour(bytes(data)), ImageOps.flip(blocks()))


@pytest.mark.parametrize("mode", ["RGBA", "LA", "P"])
def test_transparency_shows_the_background(mode):
    image = blocks()
    image.putalpha(Image.linear_gradient("L").resize(image.size))
    image = image.quantize(64, Image.FASTOCTREE) if mode == "P" else image.convert(mode)
    data = encoded(image, "PNG")
    expected = Image.alpha_composite(Image.new("RGBA", image.size, "cyan"),
                                     Image.open(io.BytesIO(data)).convert("RGBA"))
    assert_close(in_colour(data, "--background=cyan"), expected)


def test_the_colour_of_invisible_pixels_does_not_bleed():
    stripes = np.zeros((64, 96, 4), np.uint8)
    stripes[:, 0::2], stripes[:, 1::2] = (255, 0, 0, 0), (0, 255, 0, 255)
    assert_close(in_colour(encoded(Image.fromarray(stripes), "PNG"), size="64x32")[:, 8:56],
                 Image.new("RGB", (48, 32), (0, 128, 0)))


@pytest.mark.parametrize("kind, orientation", [("JPEG", n) for n in range(1, 9)]
                         + [("PNG", 6), ("WEBP", 8)])
def test_exif_orientation(kind, orientation):
    exif = Image.Exif()
    exif[EXIF_ORIENTATION] = orientation
    data = encoded(blocks(), kind, exif=exif.tobytes())
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    assert upright.size == ((32, 48) if orientation > 4 else (48, 32))
    assert_close(in_colour(data, size="%dx%d" % upright.size), upright)


@pytest.mark.parametrize("scale, size, left, top", [
    ("fit", (48, 32), 24, 0), ("fill", (96, 64), 0, -16), ("stretch", (96, 32), 0, 0),
    ("none", (12, 8), 42, 12),
])
def test_scaling(scale, size, left, top):
    expected = Image.new("RGB", (96, 32))
    expected.paste(blocks(*size), (left, top))
    assert_close(in_colour(encoded(blocks(12, 8), "PNG"), "--scale", scale, size="96x32"), expected)


def test_reduction_averages_and_a_sliver_survives():
    assert_close(in_colour(encoded(noise(), "PNG"), size="12x8"), noise().reduce(4))
    sliver = in_colour(encoded(Image.new("L", (5000, 1), 255), "PNG"))
    assert lit(sliver).sum() == lit(sliver)[15].sum() == 48


def test_a_large_jpeg():
    picture = in_colour(encoded(blocks(1536, 1024), "JPEG", quality=95, subsampling=0))
    assert_close(picture, blocks(), tolerance=8)


@pytest.mark.parametrize("method", ["diffusion", "ordered"])
@pytest.mark.parametrize("part, levels", [(command.MONO, 2), (command.GREY, 16)])
def test_dithering_keeps_each_areas_brightness(part, levels, method):
    ramp = np.tile(np.arange(256, dtype=np.uint8), (64, 1))
    picture = draw("image", "--part", part, "--size=256x64", "--dither", method, "-",
                   stdin=encoded(Image.fromarray(ramp), "PNG"))[:, :, 0]
    step = 255 // (levels - 1)
    assert set(np.unique(picture)) == set(range(0, 256, step))
    # Rounding alone would be off by more than a quarter of a step.
    error = (picture - ramp).reshape(64, 32, 8).mean(axis=(0, 2))
    assert np.abs(error).max() < step / 12


def test_dithering_leaves_the_margins_dark():
    picture = lit(draw("image", "--part", command.MONO, "-",
                       stdin=encoded(Image.new("L", (9, 9), 100), "PNG")))
    assert picture.sum() == picture[:, 48:80].sum() == pytest.approx(32 * 32 * 100 / 255, rel=0.05)


def animation(background="grey", count=4, **options):
    first, *rest = moving_square(background, count)
    return encoded(first, "GIF", save_all=True, append_images=rest, duration=30, **options)


@pytest.mark.parametrize("background, disposal", [("navy", 1), ((0, 0, 0, 0), 2)])
def test_animated_gif(tmp_path, background, disposal):
    shown = played(animation(background, disposal=disposal), tmp_path, "--loops=2")
    for frame, expected in zip(shown, 2 * [*moving_square(background)], strict=True):
        assert_close(frame, expected)


def test_gif_frames_that_restore_the_one_before(tmp_path):
    data = animation("navy", disposal=[1, 3, 3, 1])
    for frame, expected in zip(played(data, tmp_path),
                               ImageSequence.Iterator(Image.open(io.BytesIO(data))), strict=True):
        assert_close(frame, expected)


@pytest.mark.parametrize("background", ["navy", (0, 0, 0, 0)])
def test_animated_webp(tmp_path, background):
    first, *rest = moving_square(background)
    data = encoded(first, "WEBP", save_all=True, append_images=rest, duration=30, lossless=True)
    for frame, expected in zip(played(data, tmp_path), [first, *rest], strict=True):
        assert_close(frame, expected)


def test_still_parts_of_an_animation_stay_still(tmp_path):
    run("image", "--part", command.MONO, "--size=48x32", "-o", tmp_path, "-", stdin=animation())
    first, *rest = command.frames(tmp_path)
    assert lit(first[16:]).mean() == pytest.approx(0.5, abs=0.02)
    assert len(rest) == 3 and all(np.array_equal(frame[16:], first[16:]) for frame in rest)


def sample(kind):
    return animation() if kind == "GIF" else encoded(noise(), kind)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "BMP", "GIF", "WEBP", "PPM"])
def test_a_truncated_file_draws_nothing(tmp_path, kind):
    data = sample(kind)
    for size in (12, len(data) // 2, len(data) - 14):
        result = run("image", "-o", tmp_path, "-", stdin=data[:size], status=command.BAD_INPUT)
        assert f"is truncated: it ends after {size} bytes" in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("kind, options, marker_size", [
    ("PNG", {}, 12), ("PNG", {}, 3), ("GIF", {}, 1), ("JPEG", {}, 2), ("JPEG", {}, 1),
    ("JPEG", {"progressive": True}, 2),
])
def test_a_file_that_lacks_only_its_end_marker_is_shown(kind, options, marker_size):
    data = encoded(noise(), kind, **options)
    result = run("image", "-o-", "-", stdin=data[:-marker_size])
    assert np.array_equal(command.pixels(result.stdout), draw("image", "-", stdin=data))
    assert "has no end marker" in result.stderr


def test_a_progressive_jpeg_that_ends_between_scans_is_truncated():
    data = encoded(noise(), "JPEG", progressive=True)
    assert "is truncated" in refusal(data[:data.rindex(b"\xff\xda")])


def test_oversized_files_are_refused_by_their_headers(tmp_path):
    jpeg, gif = sample("JPEG"), sample("GIF")
    layered = encoded(noise(), "JPEG", progressive=True)
    webp = encoded(noise(), "WEBP", lossless=True)
    dot = encoded(Image.new("P", (1, 1)), "GIF")
    frame = dot[dot.rindex(b",\0\0\0\0"):-1]
    for data, limit in [
        (png_file(5001, 5000, 8, 0, []), "5001x5000: the limit is 25 megapixels"),
        (png_file(2**31 - 1, 2**31 - 1, 8, 0, []), "the limit is 25 megapixels"),
        (patched(jpeg, jpeg.index(b"\xff\xc0") + 5, struct.pack(">HH", 20001, 13000)), "is 260 m"),
        (patched(layered, layered.index(b"\xff\xc2") + 5, struct.pack(">HH", 9000, 9000)),
         "65 megapixels for a progressive JPEG"),
        (patched(webp, 21, struct.pack("<I", 9000 << 14 | 9000)), "is 25 megapixels"),
        (b"P5 6000 6000 255 ", "is 25 megapixels"), (b"P4 9000000 1 ", "the limit is 65535"),
        (b"#define a_width 6000\n#define a_height 6000\n", "is 25 megapixels"),
        (gzip.compress(b"<svg>" + bytes(9 << 20)), "unpacked: the limit is 8 MiB"),
        (patched(sample("BMP"), 18, struct.pack("<ii", 9000, -9000)), "is 25 megapixels"),
        (patched(gif, 6, struct.pack("<HH", 65535, 65535)), "is 25 megapixels"),
        (dot[:-1] + frame * 1000 + b";", "the limit is 1000 frames"),
    ]:
        assert limit in refusal(data)

    with open(tmp_path / "huge.png", "wb") as huge:
        huge.truncate((128 << 20) + 1)
    assert "is 128 MiB" in run("image", "-o-", huge.name, status=command.BAD_INPUT).stderr


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "BMP", "GIF", "WEBP"])
def test_damaged_files_do_no_harm(kind):
    generator = random.Random(kind)
    for _ in range(12):
        data = bytearray(sample(kind))
        for _ in range(2):
            data[generator.randrange(6, 200)] = generator.randrange(256)
        result = run("image", "-o-", "-", stdin=data, status=(0, command.BAD_INPUT))
        assert bool(result.stdout) == (result.returncode == 0)


def test_what_is_no_image(tmp_path):
    for path, data, message in [("-", b"", "is empty"), ("-", b"Hello", "not a PNG, JPEG"),
                                (tmp_path, b"", "Is a directory"), ("/no/such", b"", "No such")]:
        assert message in run("image", "-o-", path, stdin=data, status=command.BAD_INPUT).stderr


@pytest.mark.parametrize("data, name, converter", [
    (encoded(noise(), "ICO"), "ICO", "convert"), (encoded(noise(), "TIFF"), "TIFF", "convert"),
    (encoded(noise(), "PDF"), "PDF", "pdftoppm"), (b"\0\0\0\x1cftypavif", "AVIF", "avifdec"),
    (b"\0\0\0\x18ftypheic", "HEIC", "heif-convert"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_other_formats_are_named_with_a_converter(data, name, converter):
    assert f"is in the {name} format: convert it with '{converter} " in refusal(data)


def test_a_black_icon_gets_a_warning_whose_cures_work():
    icon = Image.new("RGBA", (48, 32))
    icon.paste("black", (8, 4, 20, 30))
    data, shape = encoded(icon, "PNG"), np.asarray(icon)[:, :, 3] > 0
    said = run("image", "-o-", "-", stdin=data).stderr
    assert "all black: try --invert, or --background white" in said
    assert np.array_equal(lit(in_colour(data, "--invert")), shape)
    assert np.array_equal(lit(in_colour(data, "--background=white")), ~shape)


def test_patterns():
    border = lit(draw("pattern", "border"))
    assert border.sum() == 2 * (256 + 62) and not border[1:-1, 1:-1].any()
    assert (draw("pattern", "ramp")[:, :, 0] == np.arange(256) // 16 * 17).all()

    ramps = draw("pattern", "ramp", "--part", command.COLOUR)
    assert ramps[::24, -1].tolist() == [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 255]]
    assert (np.diff(ramps, axis=1) >= 0).all() and not ramps[:, 0].any()

    marks = lit(draw("pattern", "orientation"))
    corners = [marks[:8, :32], marks[:8, -32:], marks[-8:, -32:], marks[-8:, :32]]
    assert [corner.sum() // 4 for corner in corners] == [1, 2, 3, 4]
    assert not draw("clear").any() and (draw("clear", "-b", "white") == 255).all()
