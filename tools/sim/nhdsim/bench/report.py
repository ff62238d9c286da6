# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's tables, in Markdown, and its chart."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from .. import parts
from .drivers import Cost
from .scenes import SCENES

Results = dict[tuple[parts.Part, str], list[Cost]]

OURS = "nhd-oled"
BAR_COLOURS = {OURS: "#e69500", "ssd130x": "#3b6ea5", "fbtft": "#8a8f98", "luma.oled": "#4f9d69"}
FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
PLOT_WIDTH, PLOT_HEIGHT, MARGIN, BAR = 490, 200, 62, 13
LOWEST_DECADE, DECADES = 1, 4


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    cells = [list(heading), *([f"{cell:,.0f}" if isinstance(cell, (int, float)) else str(cell)
                               for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width for width in widths])
    return "".join(f"| {' | '.join(map(str.ljust, row, widths))} |\n" for row in cells)


def draw_plot(pen: ImageDraw.ImageDraw, left: int, top: int, part: parts.Part,
              results: Results) -> None:
    def height_of(microseconds: float) -> float:
        return top + PLOT_HEIGHT * (1 - max(math.log10(microseconds) - LOWEST_DECADE, 0) / DECADES)

    pen.text((left, top - 24), f"{part.chip.upper()}, {part.width}x{part.height}", "black")
    for decade in range(LOWEST_DECADE, LOWEST_DECADE + DECADES + 1):
        y = height_of(10**decade)
        pen.line((left, y, left + PLOT_WIDTH, y), "#dddddd")
        pen.text((left - 5, y), f"{10**decade:,}", "#555555", anchor="rm")
    bottom = top + PLOT_HEIGHT
    names = [name for name in BAR_COLOURS if (part, name) in results]
    for index, scene in enumerate(SCENES):
        middle = left + (index + 0.5) * PLOT_WIDTH / len(SCENES)
        pen.text((middle, bottom + 6), scene, "black", anchor="ma")
        for slot, name in enumerate(names):
            x = middle + (slot - len(names) / 2) * BAR
            cost = results[part, name][index].microseconds
            if cost:
                pen.rectangle((x, height_of(cost), x + BAR - 2, bottom), BAR_COLOURS[name])
            else:
                pen.text((x + BAR / 2, bottom - 2), "0", BAR_COLOURS[name], anchor="mb")


def chart(results: Results, path: Path) -> None:
    across, down = PLOT_WIDTH + MARGIN + 14, PLOT_HEIGHT + MARGIN + 6
    image = Image.new("RGB", (2 * across, 2 * down + 44), "white")
    pen = ImageDraw.Draw(image)
    pen.font = ImageFont.truetype(FONT, 13)
    pen.text((MARGIN, 12), "Modelled SPI time a frame, microseconds (log scale; lower is better)",
             "black")
    for slot, (name, colour) in enumerate(BAR_COLOURS.items()):
        x = across + MARGIN + 110 * slot
        pen.rectangle((x, 14, x + 12, 26), colour)
        pen.text((x + 18, 12), name, "black")
    for index, part in enumerate(parts.GRAPHIC):
        draw_plot(pen, MARGIN + index % 2 * across, 74 + index // 2 * down, part, results)
    image.save(path, optimize=True)
