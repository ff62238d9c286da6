# SPDX-License-Identifier: GPL-2.0-only
"""Draws a glass as a person would see it."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image

from ..standins.model import Snapshot

DISPLAY_GAMMA = 2.2
UNLIT = 10
LAST_FRAME_MS = 1000

Colour = tuple[int, int, int]


def render(seen: Snapshot, colour: Colour, scale: int = 4) -> Image.Image:
    """From a scale of 3 up there are gaps between the pixels, and an unlit one is just visible.

    The eye adapts to a panel's drive current, so each channel is drawn against its brightest level.
    """
    peak = np.maximum(seen.scale.max(axis=1), 1e-9)
    shades = (seen.light / peak) ** (1 / DISPLAY_GAMMA) * colour
    pixels = shades.round().astype(np.uint8).repeat(scale, axis=0).repeat(scale, axis=1)
    if scale >= 3:
        pixels = np.maximum(pixels, UNLIT)
        pixels[scale - 1::scale] //= 2
        pixels[:, scale - 1::scale] //= 2
    return Image.fromarray(pixels)


def save_film(film: Sequence[Snapshot], colour: Colour, scale: int, path: Path) -> None:
    """Writes an animated PNG or GIF, by the name's ending, at the guest's own pace."""
    first, *rest = (render(seen, colour, scale) for seen in film)
    durations = [min(max((after.time_ns - seen.time_ns) // 1_000_000, 20), 60_000)
                 for seen, after in zip(film, film[1:])]
    first.save(path, save_all=True, append_images=rest, loop=0,
               duration=[*durations, LAST_FRAME_MS] if rest else LAST_FRAME_MS)
