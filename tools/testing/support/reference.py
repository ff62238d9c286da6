# SPDX-License-Identifier: GPL-2.0-only
"""What the glass should show, worked out from the manual and sharing nothing with the drivers."""

import numpy as np


def random_picture(rng, width, height):
    return rng.integers(0, 256, (height, width, 3), dtype=np.uint8)


def random_box(rng, width, height):
    """x, y, width and height, more often small than large."""
    w, h = (int(np.exp(rng.uniform(0, np.log(side + 1)))) for side in (width, height))
    return int(rng.integers(width - w + 1)), int(rng.integers(height - h + 1)), w, h


def encode(picture, bits=32):
    """An RGB picture as XRGB8888, with rubbish in the X, or as RGB565."""
    red, green, blue = np.moveaxis(picture.astype(np.uint32), 2, 0)
    if bits == 16:
        return (red >> 3 << 11 | green >> 2 << 5 | blue >> 3).astype("<u2").tobytes()
    return ((red ^ 0xA5) << 24 | red << 16 | green << 8 | blue).astype("<u4").tobytes()


def through_rgb565(picture):
    """The nearest that a 16-bit framebuffer holds, with each channel's top bits repeated."""
    bits = np.array([5, 6, 5])
    kept = picture.astype(int) >> (8 - bits)
    return (kept << (8 - bits) | kept >> (2 * bits - 8)).astype(np.uint8)


def luma(picture):
    return picture.astype(int) @ [77, 150, 29] >> 8


def grey_level(picture):
    return np.maximum(luma(picture) >> 4, np.minimum(picture[..., 2] // 32, 4))


def levels(part, picture, rotation=0, bits=32, rgb666=False, threshold=80):
    """The levels on the glass, rows x columns x 3."""
    picture = np.rot90(through_rgb565(picture) if bits == 16 else picture, -rotation // 90)
    if part.chip == "ssd1351":
        return (picture if rgb666 else through_rgb565(picture)) >> 2
    level = picture.max(axis=2) >= threshold if part.is_mono else grey_level(picture)
    return np.repeat(level[..., None], 3, axis=2).astype(np.uint8)


def assert_shows(seen, expected):
    assert seen.lit, f"the panel is dark at {seen.label!r}"
    wrong = np.argwhere((seen.levels != expected).any(axis=2))
    assert not len(wrong), (
        f"{len(wrong)} pixels are wrong at {seen.label!r}; at (y, x) = {tuple(wrong[0])} there is "
        f"{seen.levels[tuple(wrong[0])]} for {expected[tuple(wrong[0])]}")
    for channel, scale in enumerate(seen.scale):
        # A grey table may start at no light, so level 1 is asked for it only where it is the top.
        shown = np.flatnonzero(np.bincount(seen.levels[..., channel].ravel(), minlength=1))
        light = scale[[0, *shown[shown > (1 if scale[2] else 0)]]]
        assert not light[0] and (np.diff(light) > 0).all(), (
            f"at {seen.label!r}, levels {shown} of channel {channel} give the light {scale[shown]}")


class Sketch:
    """Builds a script for the guest's draw program beside the pictures that it should give."""

    def __init__(self, panel, rotation=0, bits=32, layout="", **conversion):
        self.panel, self.bits = panel, bits
        self.conversion = dict(rotation=rotation, bits=bits, **conversion)
        size = panel.part.width, panel.part.height
        self.width, self.height = size[::-1] if rotation % 180 else size
        self.picture = np.zeros((self.height, self.width, 3), np.uint8)
        self.whole = (0, 0, self.width, self.height)
        self.lines = [f"card {panel.card}",
                      f"buffer 0 {bits} {self.width} {self.height} {layout}", "show 0"]
        self.data = bytearray()
        self.expected = []

    def do(self, *lines):
        self.lines += lines

    def put(self, box, pixels):
        x, y, width, height = box
        self.picture[y:y + height, x:x + width] = pixels
        self.data += encode(self.picture[y:y + height, x:x + width], self.bits)
        self.do(f"put 0 {x} {y} {width} {height}")

    def scribble(self, rng, box=None):
        """Puts noise in a box, and returns the box as text."""
        box = box or random_box(rng, self.width, self.height)
        self.put(box, random_picture(rng, *box[2:]))
        return " ".join(map(str, box))

    def levels(self):
        return levels(self.panel.part, self.picture, **self.conversion)

    def expect(self, label="", shown=None):
        """From here the glass must show the picture, or `shown`; "dark" is display-off, and "any"
        leaves the judging to the caller."""
        self.expected.append(self.levels() if shown is None else shown)
        self.do(f"board mark {label or len(self.expected)}")

    def command(self):
        return self.panel.board.draw_command(self.lines, bytes(self.data))

    def judge(self):
        marks = self.panel.take_marks()
        assert len(marks) == len(self.expected)
        for seen, expected in zip(marks, self.expected):
            if not isinstance(expected, str):
                assert_shows(seen, expected)
            elif expected == "dark":
                assert not seen.lit, f"the panel is lit at {seen.label!r}"
        return marks

    def run(self):
        """Returns a snapshot for each expect(), after judging it."""
        self.panel.take_marks()
        self.output = self.panel.board.run(self.command())
        return self.judge()


def traffic(marks):
    """What was sent between each mark and the next."""
    return [after.counters - before.counters for before, after in zip(marks, marks[1:])]
