# SPDX-License-Identifier: GPL-2.0-only
"""Picture files for the nhd-oled command, and what it makes of them."""

import io

import numpy as np
from PIL import Image

import command
from command import draw, run


def encoded(image, kind, **options):
    data = io.BytesIO()
    image.save(data, kind, **options)
    return data.getvalue()


def in_colour(data, *options, size="48x32"):
    return draw("image", "--part", command.COLOUR, "--size", size, "--dither=none", *options, "-",
                stdin=data)


def assert_close(picture, expected, tolerance=5):
    """RGB565 alone is off by up to 5."""
    assert np.abs(picture - np.asarray(expected.convert("RGB"))).max() <= tolerance


def blocks(width=48, height=32):
    colours = [[(255, 0, 0), (0, 255, 0), (0, 0, 255)], [(250, 250, 0), (90, 90, 90), (0, 0, 0)]]
    return Image.fromarray(np.uint8(colours)).resize((width, height), Image.NEAREST)


def noise():
    return Image.fromarray(np.random.default_rng(1).integers(0, 256, (32, 48, 3), np.uint8))


def patched(data, offset, replacement):
    return data[:offset] + replacement + data[offset + len(replacement):]


def moving_square(background, count=4):
    for step in range(count):
        frame = Image.new("RGBA", (48, 32), background)
        frame.paste("red", (8 * step, 8, 8 * step + 8, 16))
        yield frame


def played(data, directory, *options, size="48x32"):
    run("image", "--part", command.COLOUR, "--size", size, "--dither=none", *options,
        "-o", directory, "-", stdin=data)
    return command.frames(directory)


def refusal(data, *options):
    result = run("image", "-o-", *options, "-", stdin=data, status=command.BAD_INPUT)
    assert not result.stdout
    return result.stderr
