# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's chart."""

import math
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from .. import parts
from .results import LUMA, OURS, PI_4, WHOLE, Results

COLOURS = {OURS: "#e69500", LUMA: "#4f9d69", WHOLE: "#3b6ea5"}
FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
PLOT_WIDTH, PLOT_HEIGHT, MARGIN, BAR = 900, 130, 66, 20
LOWEST_DECADE, DECADES = 1, 4


def draw_plot(pen: ImageDraw.ImageDraw, top: int, part: parts.Part, results: Results) -> None:
    def height_of(microseconds: float) -> float:
        return top + PLOT_HEIGHT * (1 - max(math.log10(microseconds) - LOWEST_DECADE, 0) / DECADES)

    def rule(microseconds: float, colour: str, width: int) -> None:
        y = height_of(microseconds)
        pen.line((MARGIN, y, MARGIN + PLOT_WIDTH, y), colour, width)

    pen.text((MARGIN, top - 20), f"{part.chip.upper()}, {part.width}x{part.height}", "black")
    for decade in range(LOWEST_DECADE, LOWEST_DECADE + DECADES + 1):
        rule(10**decade, "#dddddd", 1)
        pen.text((MARGIN - 5, height_of(10**decade)), f"{10**decade:,}", "#555555", anchor="rm")
    bottom = top + PLOT_HEIGHT
    for index, scene in enumerate(results.scenes):
        middle = MARGIN + (index + 0.5) * PLOT_WIDTH / len(results.scenes)
        pen.text((middle, bottom + 5), scene, "black", anchor="ma")
        for x, driver in ((middle - BAR, OURS), (middle, LUMA)):
            if time := results.time(part, PI_4, scene, driver):
                pen.rectangle((x, height_of(time), x + BAR - 2, bottom), COLOURS[driver])
            else:
                pen.text((x + BAR / 2, bottom - 2), "0", COLOURS[driver], anchor="mb")
    rule(results.time(part, PI_4, "", WHOLE), COLOURS[WHOLE], 2)


def draw(results: Results, path: Path) -> None:
    down = PLOT_HEIGHT + 56
    image = Image.new("RGB", (PLOT_WIDTH + MARGIN + 14, len(results.panels) * down + 40), "white")
    pen = ImageDraw.Draw(image)
    pen.font = ImageFont.truetype(FONT, 13)
    pen.text((MARGIN, 12), f"SPI microseconds a frame, as assumed for a {PI_4} (log scale)",
             "black")
    for slot, (name, colour) in enumerate(COLOURS.items()):
        x = MARGIN + PLOT_WIDTH - 360 + 110 * slot
        pen.rectangle((x, 14, x + 12, 26), colour)
        pen.text((x + 18, 12), name, "black")
    for index, part in enumerate(results.panels):
        draw_plot(pen, 64 + index * down, part, results)
    image.save(path, optimize=True)
