# SPDX-License-Identifier: GPL-2.0-only
"""The README's picture: each graphic panel's three scenes, with labels."""

from PIL import Image, ImageDraw, ImageFont

from .. import parts

SCALE, GAP, HEADING, CAPTION = 2, 16, 34, 32
SCENES = ("The Linux console", "A test card", "A picture")


def _title(part: parts.Part) -> str:
    shows = ("on or off" if part.is_mono else "full colour" if part == parts.COLOUR
             else "16 shades")
    return f"{part.name.upper()}: {part.width}x{part.height}, {shows}"


def draw(shots: dict[parts.Part, list[Image.Image]]) -> Image.Image:
    """The widest panel's scenes go down the left; each other panel has a row on the right."""
    wide, *others = sorted(shots, key=lambda part: -part.width)
    left, cell = shots[wide][0].width + 3 * GAP, shots[others[0]][0].width + GAP
    height = sum(HEADING + shots[part][0].height + CAPTION for part in others)
    sheet = Image.new("RGB", (left + len(SCENES) * cell, height + GAP), (48, 48, 52))
    pen = ImageDraw.Draw(sheet)

    def place(part: parts.Part, x: int, y: int, across: int, down: int) -> None:
        pen.text((x, y), _title(part), "white", ImageFont.load_default(24))
        y += HEADING
        for shot, scene in zip(shots[part], SCENES):
            sheet.paste(shot, (x, y))
            pen.text((x, y + shot.height + 2), scene, "silver", ImageFont.load_default(19))
            x, y = x + across, y + down

    top = GAP // 2
    spare = height - HEADING - CAPTION - shots[wide][0].height
    place(wide, GAP, top, 0, spare // (len(SCENES) - 1))
    for part in others:
        place(part, left, top, cell, 0)
        top += HEADING + shots[part][0].height + CAPTION
    return sheet
