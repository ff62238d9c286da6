# SPDX-License-Identifier: GPL-2.0-only
"""The shim converts only what changed. On this machine, against converting everything."""

import importlib
import random
from types import SimpleNamespace

import numpy as np
import pytest
from luma.core.device import dummy
from PIL import Image

from nhdsim import TOP


@pytest.fixture
def painter(monkeypatch):
    monkeypatch.syspath_prepend(TOP / "tools/python")
    painting = importlib.import_module("nhd_oled.luma_shim.painter")
    frames = importlib.import_module("nhd_oled.frame")

    def make(screen, chip, glass, mounting=0, bits=32):
        size = glass[::-1] if mounting % 180 else glass
        return painting.Painter(screen, SimpleNamespace(
            size=size, panel=SimpleNamespace(chip=chip, read=lambda name: mounting),
            framebuffer=SimpleNamespace(
                new_frame=lambda: frames.Frame(size, bits, size[0] * bits // 8))))

    return make


def as_luma_sends(image, chip):
    red, green, blue = np.moveaxis(np.asarray(image.convert("RGB"), np.uint32), 2, 0)
    if chip != "ssd1351":
        red = green = blue = (red * 306 + green * 601 + blue * 117 >> 14) * 17
    return red, green, blue


def packed(red, green, blue, bits):
    return red << 16 | green << 8 | blue if bits == 32 else \
        red >> 3 << 11 | green >> 2 << 5 | blue >> 3


def held(frame, bits):
    return np.frombuffer(frame.pixels, f"<u{bits // 8}").astype(np.uint32) & 0xFFFFFF


@pytest.mark.parametrize("bits", [16, 32])
@pytest.mark.parametrize("chip, mode", [("ssd1322", "1"), ("ssd1322", "RGB"), ("ssd1351", "RGB")])
def test_small_changes_at_every_turn_and_mounting(painter, chip, mode, bits):
    rng = random.Random(1)
    for rotate, mounting in np.ndindex(4, 4):
        # Narrower than the glass, and too tall for it.
        screen = dummy(24, 22, rotate, mode)
        painting = painter(screen, chip, (32, 18), mounting * 90, bits)
        image = Image.new(mode, screen.size)
        for _ in range(6):
            size = rng.randint(1, 9), rng.randint(1, 9)
            patch = Image.frombytes("RGB", size, rng.randbytes(size[0] * size[1] * 3))
            for _ in range(2):
                image.paste(patch.convert(mode), (rng.randint(0, 20), rng.randint(0, 20)))
            painting.paint(image)
            glass = Image.new(mode, (32, 18))
            glass.paste(screen.preprocess(image), (4 if chip == "ssd1322" else 0, 0))
            wanted = packed(*as_luma_sends(glass.rotate(mounting * 90, expand=True), chip), bits)
            assert (held(painting.frame, bits) == wanted.ravel()).all()
        assert not painting.paint(image.copy())


def test_a_programs_own_preprocess_is_used(painter):
    screen = dummy(8, 4, mode="1")
    screen.preprocess = lambda image: image.transpose(Image.FLIP_LEFT_RIGHT)
    painting, image = painter(screen, "ssd1306", (8, 4)), Image.new("1", (8, 4))
    image.putpixel((0, 0), 1)
    painting.paint(image)
    assert np.flatnonzero(held(painting.frame, 32)).tolist() == [7]


def test_every_colour_gets_the_grey_that_luma_gives_it(painter):
    painting = painter(dummy(256, 256), "ssd1327", (256, 256))
    green, blue = np.mgrid[:256, :256]
    for red in range(256):
        image = Image.fromarray(np.dstack([np.full_like(green, red), green, blue]).astype(np.uint8))
        painting.paint(image)
        assert (held(painting.frame, 32) == packed(*as_luma_sends(image, ""), 32).ravel()).all()


def test_the_shim_and_the_wiring_number_the_header_alike(painter, monkeypatch):
    monkeypatch.syspath_prepend(TOP / "scripts")
    from installer import headers
    from nhd_oled.luma_shim.header import GPIO_OF_PIN

    assert GPIO_OF_PIN == {pin: gpio for pin, gpio in enumerate(headers.PI, 1)
                           if isinstance(gpio, int)}
