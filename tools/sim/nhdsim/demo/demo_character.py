# SPDX-License-Identifier: GPL-2.0-only
"""The character display's part of the demo: each picture is one write to /dev/charoled0."""

from pathlib import Path

from .. import parts
from ..board import Board
from ..views import picture

SCALE = 6
CODE = "\x1b[L"
# Glyphs 0 to 4 are bars from one to five dots wide, and 5 is a note.
SHAPES = [*(f"00{bar * 6}00" for bar in ("10", "18", "1c", "1e", "1f")), "040605040c1c1800"]
GLYPHS = "".join(f"{CODE}G{number}{rows};" for number, rows in enumerate(SHAPES))
SCENES = {
    "text": "\f\5 Déjà vu, São Paulo\nInside 21.5°C  48%\nМОСКВА {a|b} ~/x\\y\n"
            + "\4" * 13 + "\1   67%",
    "languages": "\fDvořák – Łódź…\nКино – Кукушка\nSơn Tùng – Lạc Trôi\nIt’s 9:41\u202fPM",
    "tall": f"\f{CODE}H2;Thursday 14 May\n      12:45:07\nAlarm at 06:30",
    "log": f"\f{CODE}H0;{CODE}Sstarting\neth0: link up\n\x1b[32mclock set\x1b[0m\n"
           "a long line wraps, and the rest scroll\n",
}


def run(output: Path) -> None:
    with Board(parts.CHARACTER.name, kernel="6.12") as board:
        panel, = board.panels
        for name, text in SCENES.items():
            board.run(f"cat {board.share((GLYPHS + text).encode())} >/dev/charoled0")
            picture.render(panel.look(), panel.part.colour, SCALE).save(
                output / f"{panel.part}-{name}.png")
