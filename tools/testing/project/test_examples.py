# SPDX-License-Identifier: GPL-2.0-only
"""The manual's examples, run unchanged on the simulated board."""

import re

import numpy as np
import pytest

from nhdsim import TOP, build, parts
from nhdsim.board import Board
from nhdsim.views import character
from nhdsim.wiring import usual
from reference import levels

EXAMPLES = TOP / "Documentation/examples"


@pytest.fixture(scope="module")
def pi():
    with Board("nhd-3.12-25664umy3,no_font", "nhd-0420cw-ar3-i2c,reset_pin=17", kernel="6.12",
               root="full") as board:
        board.text, board.graphic = sorted(board.panels, key=lambda panel: panel.part.name)
        # test_udev.py shows that udev makes these.
        board.run(f"mkdir /dev/nhd-oled; cd /dev/nhd-oled; ln -s {board.graphic.card} card\n"
                  f"ln -s {board.graphic.fb} fb; ln -s /dev/charoled0 text")
        yield board


def program(board, content):
    path = board.share(content)
    board.run(f"chmod +x {path}")
    return path


def assert_comes_to_show(panel, picture, rows=slice(None)):
    wanted = levels(panel.part, picture)
    seen = panel.wait_for(lambda seen: seen.lit and (seen.levels[rows] == wanted[rows]).all())
    assert seen.lit and (seen.levels[rows] == wanted[rows]).all()
    return seen


def test_shell(board):
    panel = board.attach(usual(parts.CHARACTER))
    board.run("echo kitchen >/proc/sys/kernel/hostname; printf '\\n\\n\\nold' >/dev/charoled0\n"
              + program(board, (EXAMPLES / "status.sh").read_bytes()) + " /dev/charoled0")
    lines = ["kitchen", board.run("uname -r").strip()[:20], "All is well", ""]
    assert character.read(panel.look()) == list(map(character.lookalike, lines))


def test_python_with_pillow(pi):
    pi.run(program(pi, (EXAMPLES / "gauge.py").read_bytes()) + " 75")
    picture = np.zeros((64, 256, 3), np.uint8)
    picture[16:28] = 255
    picture[17:27, 192:255] = 0
    seen = assert_comes_to_show(pi.graphic, picture, slice(12, None))
    assert seen.levels[:12, :60].any() and not seen.levels[:12, 70:].any()


def test_the_manuals_new_python_program(pi):
    page = (TOP / "Documentation/user/migrating.md").read_text()
    code, = re.findall("```python\n(.*?)```", page, re.S)
    pi.run(f"python3 {pi.share(code.encode())}")
    picture = np.full((64, 256, 3), 255, np.uint8)
    picture[1:-1, 1:-1] = 0
    assert_comes_to_show(pi.graphic, picture)


def test_c_with_libdrm(pi, tmp_path):
    root = build.guest_root("full")
    build.call("aarch64-linux-gnu-gcc", "-Wall", "-Wextra", "-Werror", "-o", tmp_path / "slide",
               EXAMPLES / "slide.c", f"-I{root}/usr/include/libdrm", "-idirafter",
               root / "usr/include", root / "usr/lib/aarch64-linux-gnu/libdrm.so")
    pi.catch_up()
    pi.film_step_ns = 1_000_000
    slide = pi.start(program(pi, (tmp_path / "slide").read_bytes()))
    assert "Press Enter" in slide.read_line()
    picture = np.zeros((64, 256, 3), np.uint8)
    picture[:16, 240:] = 255
    assert_comes_to_show(pi.graphic, picture)
    positions = {int(frame.levels[8, :, 0].argmax()) for frame in pi.graphic.film}
    assert len(positions) > 30
    slide.send("\n")
    assert slide.finish()[0] == 0
