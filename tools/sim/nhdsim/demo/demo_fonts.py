# SPDX-License-Identifier: GPL-2.0-only
"""Demo scenes: a line in each of the font ROM's scripts, and the console in an exported font."""

import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw

from .. import parts
from ..board import Board, Panel
from ..views import picture

SCALE = 4
GAP = 8
CAPTION_HEIGHT = 20
CAPTION = "Simulated. The glyphs come from a stand-in ROM, not Newhaven's."

PAGES = (
    ("Latin: Grüße, Łódź, Tiếng Việt", "Ελληνικά: Καλημέρα κόσμε", "Русский: Здравствуй, мир",
     "ภาษาไทย: สวัสดีชาวโลก"),
    ("עברית: שלום עולם (2026)", "العربية: مرحبا بالعالم", "中文：你好，世界", "한국어: 안녕, 세상"),
    ("日本語：", "こんにちは、世界"),
)
CONSOLE_TEXT = "The console, in 5x7:\n123456789012345678901äöü éç ñ Ωμ Привет\n$ "


def save(glasses: Sequence[Image.Image], path: Path) -> None:
    """One above another, and captioned."""
    step = glasses[0].height + GAP
    sheet = Image.new("RGB", (glasses[0].width, step * len(glasses) + CAPTION_HEIGHT), "#303030")
    for number, glass in enumerate(glasses):
        sheet.paste(glass, (0, step * number))
    ImageDraw.Draw(sheet).text((GAP, step * len(glasses)), CAPTION, fill="white")
    sheet.save(path)


def photograph(panel: Panel, script: str) -> Image.Image:
    panel.board.run(f"{script}\nsleep 1")
    return picture.render(panel.look(), panel.part.colour, SCALE)


def run(output: Path) -> None:
    with Board(parts.WIDE.name, f"{parts.MONO.name}-i2c,no_reset", kernel="6.12", console=True,
               virtual_time=True) as board:
        small, wide = sorted(board.panels, key=lambda panel: panel.part.width)
        board.run(f"""nhd-oled console on --panel {small.device}
            nhd-oled console off --panel {wide.device}
            nhd-oled font export 5x7 --range 20-ff,391-3c9,410-44f --output /tmp/5x7.psf
            setfont -C /dev/tty1 /tmp/5x7.psf""")
        console = photograph(small, f"printf '\\033[H\\033[J%s' '{CONSOLE_TEXT}' >/dev/tty1")
        save([console], output / "font-console.png")

        texts = [shlex.quote("\n".join(page)) for page in PAGES]
        texts[-1] = f"--font-size 32 {texts[-1]}"
        save([photograph(wide, f"nhd-oled text --panel {wide.device} {text}") for text in texts],
             output / "font-scripts.png")


if __name__ == "__main__":
    run(Path(sys.argv[1]))
