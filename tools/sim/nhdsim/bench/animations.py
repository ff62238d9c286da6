# SPDX-License-Identifier: GPL-2.0-only
"""Scenes of the kinds that demos and games draw, where the changes are all over the glass."""

import itertools
import math
import random

import numpy as np
from PIL import Image, ImageDraw

from .canvas import Canvas, box, text, words


def bounce(position: float, room: float) -> float:
    """Where something is that has gone this far between two walls."""
    return room - abs(position % (2 * room) - room)


def life(canvas: Canvas, frame: int, rng: random.Random) -> None:
    """Conway's rule on cells of two pixels, once the first soup has thinned out."""
    height, width = canvas.shape
    alive = np.array([[rng.random() < 0.3 for _ in range(width // 2)] for _ in range(height // 2)])
    for _ in range(40 + frame):
        around = sum(np.roll(alive, shift, (0, 1)).astype(int)
                     for shift in itertools.product((-1, 0, 1), repeat=2))
        alive = (around == 3) | alive & (around == 4)
    canvas[:] = 255 * alive.repeat(2, 0).repeat(2, 1)


def stars(canvas: Canvas, frame: int, rng: random.Random) -> None:
    """Flying through them: the near ones are larger, brighter and faster."""
    height, width = canvas.shape
    for _ in range(canvas.size // 80):
        x, y = rng.uniform(-0.5, 0.5) * width, rng.uniform(-0.5, 0.5) * height
        depth = 0.1 + (rng.random() - frame / 80) % 1
        size = 2 if depth < 0.5 else 1
        box(canvas, round(width / 2 + x / depth), round(height / 2 + y / depth), size, size,
            round(270 - 150 * depth))


def balls(canvas: Canvas, frame: int, rng: random.Random) -> None:
    height, width = canvas.shape
    y, x = np.indices(canvas.shape)
    for _ in range(8):
        radius = rng.uniform(3, 10)
        across, down = (radius + bounce(rng.uniform(0, 2 * side) + rng.uniform(0.5, 4) * frame,
                                        side - 2 * radius) for side in (width, height))
        canvas[(x - across) ** 2 + (y - down) ** 2 <= radius ** 2] = rng.randrange(96, 256)


def sprites(canvas: Canvas, frame: int, rng: random.Random) -> None:
    """Ranks that march sideways in two poses, above a ship that fires at them."""
    height, width = canvas.shape
    left = round(bounce(frame + rng.randrange(20), 20))
    for rank in range(height // 20):
        poses = [[[rng.random() < 0.55 for _ in range(4)] for _ in range(7)] for _ in range(2)]
        half = np.array(poses[frame // 4 % 2])
        for x in range(left, left + width * 2 // 3, 14):
            if rng.random() < 0.85:
                canvas[2 + 11 * rank:9 + 11 * rank, x:x + 8] = 255 * np.c_[half, half[:, ::-1]]
    start = rng.randrange(width)
    ship, fired_from = (round(bounce(start + 2 * when, width - 9))
                        for when in (frame, frame // 12 * 12))
    box(canvas, ship, height - 3, 9, 3)
    box(canvas, ship + 3, height - 5, 3, 2)
    box(canvas, fired_from + 4, height - 9 - 3 * (frame % 12), 1, 3)


def cube(canvas: Canvas, frame: int, rng: random.Random) -> None:
    """A wire frame that turns about two axes, in perspective."""
    height, width = canvas.shape
    yaw, pitch = (rng.uniform(0, math.tau) + rng.uniform(0.03, 0.08) * frame for _ in range(2))

    def project(x: float, y: float, z: float) -> tuple[float, float]:
        x, z = x * math.cos(yaw) + z * math.sin(yaw), z * math.cos(yaw) - x * math.sin(yaw)
        y, z = y * math.cos(pitch) + z * math.sin(pitch), z * math.cos(pitch) - y * math.sin(pitch)
        return width / 2 + x * height / (z + 5), height / 2 + y * height / (z + 5)

    image = Image.new("L", (width, height))
    for start, end in itertools.combinations(itertools.product((-1, 1), repeat=3), 2):
        if math.dist(start, end) == 2:
            ImageDraw.Draw(image).line((project(*start), project(*end)), 255)
    canvas[:] = np.asarray(image)


def cartoon(canvas: Canvas, frame: int, rng: random.Random) -> None:
    """A loop of eight pictures: a shaded figure that sways and waves before a still backdrop."""
    height, width = canvas.shape
    y, x = np.indices(canvas.shape)
    x, y = (x - width / 2) / height, y / height
    canvas[:] = 10 + 60 * y
    phase = math.tau * (frame % 8 / 8 + rng.random())
    sway, hop = 0.1 * math.sin(phase), 0.04 * math.cos(2 * phase)
    limbs = [(side * 0.12, 0.86, 0.09, 0.06) for side in (-1, 1)] + \
        [(sway + side * 0.28, 0.5 + side * 0.18 * math.cos(phase), 0.07, 0.07) for side in (-1, 1)]
    for across, down, wide, tall in (*limbs, (sway / 2, 0.6 + hop, 0.17, 0.24),
                                     (sway, 0.26 + hop, 0.13, 0.13)):
        distance = ((x - across) / wide) ** 2 + ((y - down) / tall) ** 2
        canvas[distance < 1] = 255 - 140 * distance[distance < 1]


def crawl(canvas: Canvas, frame: int, rng: random.Random) -> None:
    """Centred lines that rise by a pixel a frame."""
    height, width = canvas.shape
    for y in range(-frame, height, 10):
        line = words(rng, rng.randint(width // 12, width // 6))
        text(canvas, width // 2 - 3 * len(line), y, line)
