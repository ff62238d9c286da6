# SPDX-License-Identifier: GPL-2.0-only
"""What small displays really show. Frame 0 sets the screen up, and the other 30 are measured."""

import functools
import random
from collections.abc import Callable

import numpy as np

from .animations import balls, cartoon, crawl, cube, life, sprites, stars
from .canvas import Canvas, box, text, words

FRAMES = 31


def full_line(canvas: Canvas, rng: random.Random, extra: int = 0) -> str:
    return words(rng, canvas.shape[1] // 6 + extra)


def still(canvas: Canvas, frame: int, rng: random.Random) -> None:
    for y in range(0, len(canvas), 8):
        text(canvas, 0, y, full_line(canvas, rng))


def clock(canvas: Canvas, frame: int, rng: random.Random) -> None:
    text(canvas, 0, 0, full_line(canvas, rng))
    text(canvas, 13, 11, f"12:{34 + (45 + frame) // 60}:{(45 + frame) % 60:02}", scale=2)


def corners(canvas: Canvas, frame: int, rng: random.Random) -> None:
    height, width = canvas.shape
    text(canvas, 0, height // 2 - 4, full_line(canvas, rng))
    text(canvas, 1, 0, str(frame % 10))
    text(canvas, width - 7, height - 8, str(frame * 3 % 10))


def meter(canvas: Canvas, frame: int, rng: random.Random) -> None:
    height, width = canvas.shape
    levels = [rng.random() for _ in range(16)]
    for _ in range(frame):
        levels = [min(1, max(0, level + rng.uniform(-0.12, 0.12))) for level in levels]
    for bar, level in enumerate(levels):
        box(canvas, bar * (width // 16), height - round(level * height), width // 16 - 2, height)


def ticker(canvas: Canvas, frame: int, rng: random.Random) -> None:
    text(canvas, 0, 0, full_line(canvas, rng))
    text(canvas, -frame, 19, full_line(canvas, rng, 8))


def log(canvas: Canvas, frame: int, rng: random.Random) -> None:
    height, width = canvas.shape
    lines = [words(rng, rng.randint(width // 18, width // 6)) for _ in range(FRAMES + 16)]
    for row in range(height // 8):
        text(canvas, 0, 8 * row, lines[frame + row])


def typing(canvas: Canvas, frame: int, rng: random.Random) -> None:
    """A letter a frame, and a block cursor after it."""
    columns = canvas.shape[1] // 6
    for row, start in enumerate(range(0, frame + 1, columns)):
        text(canvas, 0, 8 + 8 * row, words(rng, columns)[:frame - start])
    box(canvas, frame % columns * 6, 8 + frame // columns * 8, 6, 8)


def menu(canvas: Canvas, frame: int, rng: random.Random) -> None:
    """A list that scrolls for six frames and stops. Then a bar at its side rises and falls."""
    height, width = canvas.shape
    for y in range(-7 * min(frame, 6), height, 9):
        text(canvas, 0, y, words(rng, rng.randint(width // 18, width // 8)))
    if frame > 6:
        box(canvas, width - 12, (frame * 5 + rng.randrange(8)) % (height // 3), 10, height * 2 // 3,
            255 - frame % 2 * 96)


def noise(canvas: Canvas, frame: int, rng: random.Random) -> None:
    rng.seed(rng.random() + frame)
    canvas.flat[:] = [rng.getrandbits(8) for _ in range(canvas.size)]


Painter = Callable[[Canvas, int, random.Random], None]
PLAIN: dict[str, Painter] = {
    scene.__name__: scene
    for scene in (still, clock, corners, meter, ticker, typing, log, menu, noise)}
ANIMATED: dict[str, Painter] = {
    scene.__name__: scene for scene in (life, stars, balls, sprites, cube, cartoon, crawl)}
SCENES = PLAIN | ANIMATED


@functools.cache
def frames(name: str, width: int, height: int, seed: int) -> Canvas:
    """Frames x rows x columns of grey."""
    film = np.zeros((FRAMES, height, width), np.uint8)
    for frame, canvas in enumerate(film):
        SCENES[name](canvas, frame, random.Random(seed))
    return film
