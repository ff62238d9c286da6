# SPDX-License-Identifier: GPL-2.0-only
"""make demo: each panel on Debian's own kernel, as pictures."""

import sys
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from .. import SimulatorError, parts
from ..board import Board, Panel
from ..views import picture
from . import contact_sheet, demo_character, demo_fonts

SHELL_LINES = ("uname -m", "ls /dev/fb0", "echo $((6*7))")


def landscape(width: int, height: int) -> bytes:
    """A sunset in XRGB8888, drawn large and scaled down for smooth edges."""
    wide, high = 4 * width, 4 * height
    x, y = np.meshgrid(np.linspace(0, 1, wide), np.linspace(0, 1, high))
    sky = np.dstack([20 + 330 * y, 10 + 230 * y**2, 90 - 40 * y])
    image = Image.fromarray(sky.clip(0, 255).astype(np.uint8))
    radius = high // 4
    ImageDraw.Draw(image).ellipse((wide * 0.62 - radius, high * 0.45 - radius, wide * 0.62 + radius,
                                   high * 0.45 + radius), (255, 250, 215))
    pixels = np.array(image)
    for layer, colour in enumerate([(110, 50, 110), (40, 40, 90), (0, 0, 0)]):
        along = x * width / height
        ridge = 0.58 + 0.14 * layer + 0.08 * np.sin(3 * along + 2 * layer) \
            + 0.03 * np.sin(11 * along + layer)
        pixels[y > ridge] = colour
    small = Image.fromarray(pixels).reduce(4)
    return bytes(small.tobytes("raw", "BGRX"))


def show_shell(board: Board) -> None:
    """Types into a real bash on tty1."""
    board.run("PS1='$ ' TERM=linux setsid -f -c bash --norc <>/dev/tty1 >&0 2>&0; sleep 1")
    for line in SHELL_LINES:
        board.draw([f"type {line}", "sleep 500"])


def shoot(panel: Panel, path: Path) -> Image.Image:
    seen = panel.wait_for(lambda seen: seen.levels.any())
    if not seen.levels.any():
        raise SimulatorError(f"nothing is on the glass for {path.name}")
    picture.render(seen, panel.part.colour).save(path)
    return picture.render(seen, panel.part.colour, contact_sheet.SCALE)


def scenes(part: parts.Part, output: Path) -> list[Image.Image]:
    with Board(part.name, kernel="6.12", console=True) as board:
        panel, = board.panels
        show_shell(board)
        shots = [shoot(panel, output / f"{part.name}-console.png")]

        before = panel.look().levels
        if part == parts.MONO:
            # Pictures need it on one bit a pixel; text is better without.
            board.run(f"echo 1 >{panel.sysfs}/dither")
        modetest = board.start(f"modetest -M nhd-oled -s SPI-1:{part.width}x{part.height}")
        panel.wait_for(lambda seen: (seen.levels != before).mean() > 0.2)
        board.run("sleep 0.5")
        shots.append(shoot(panel, output / f"{part.name}-modetest.png"))
        modetest.send("\n")
        modetest.finish()

        board.run("printf '\\033[?25l' >/dev/tty1; sleep 0.3\n"
                  f"cat {board.share(landscape(part.width, part.height))} >/dev/fb0; sleep 0.5")
        return [*shots, shoot(panel, output / f"{part.name}-fb0.png")]


def main() -> int:
    output, started = Path(sys.argv[1]), time.monotonic()
    output.mkdir(parents=True, exist_ok=True)

    def say(text: str) -> None:
        print(f"[{time.monotonic() - started:3.0f}s] {text}", file=sys.stderr, flush=True)

    try:
        shots = {}
        for part in parts.GRAPHIC:
            say(f"{part.name}: a shell, modetest and /dev/fb0")
            shots[part] = scenes(part, output)
        contact_sheet.draw(shots).save(output / "panels.png", optimize=True)
        say("The character display")
        demo_character.run(output)
        say("The font ROM's scripts, from a stand-in ROM")
        demo_fonts.run(output)
    except SimulatorError as error:
        print(f"demo: {error}", file=sys.stderr)
        return 1
    say(f"{len(list(output.glob('*.png')))} pictures are in {output}; start with panels.png")
    return 0


if __name__ == "__main__":
    sys.exit(main())
