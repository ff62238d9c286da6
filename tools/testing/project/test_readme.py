# SPDX-License-Identifier: GPL-2.0-only
"""Each command on the README's first screen, run as it is written there."""

import re
import subprocess
import urllib.request

import numpy as np
from PIL import Image

import command
from nhdsim import TOP, parts
from scratch_root import BOOT, PI_4, ScratchRoot, needs_root
from terminal_session import Session

FIRST_SCREEN = (TOP / "README.md").read_text().partition("\n## ")[0]
LINES = [line.partition("  #")[0].strip() for line in re.findall(r"^    (.*)", FIRST_SCREEN, re.M)]
PATTERNS = {
    "wiring": "make wiring PANEL=",
    "install": "sudo make install PANEL=", "text": "nhd-oled text", "luma": "nhd-oled luma",
    "console": "sudo nhd-oled console", "demo": "make demo", "test": "make test",
    "simulate": r"scripts/simulate (?!.*--live)", "live": "scripts/simulate .*--live"}
MAIN_PY = """\
from luma.core.interface.serial import spi
from luma.core.render import canvas
from luma.oled.device import ssd1322
device = ssd1322(spi())
device.persist = True
with canvas(device) as draw:
    draw.rectangle((200, 40, 209, 49), fill="white")
"""


def line(name):
    found, = (text for text in LINES if re.match(PATTERNS[name], text))
    return found.removeprefix("sudo ")


def lit(picture):
    return np.asarray(picture.convert("L")) > 0


def test_no_line_is_left_out():
    assert sorted(map(line, PATTERNS)) == sorted(text.removeprefix("sudo ") for text in LINES)
    assert f"exec {line('test')}\n" in (TOP / ".ci/run").read_text()


def test_make_wiring():
    done = subprocess.run(line("wiring"), shell=True, cwd=TOP, capture_output=True, text=True)
    assert not done.returncode and "3.3 V (pin 17)" in done.stdout, done.stderr


@needs_root
def test_the_lines_for_a_raspberry_pi(tmp_path):
    """The emulated Pi boots the config.txt and overlays that the installer wrote."""
    root = ScratchRoot(tmp_path / "system")
    root.add_kernel(PI_4)
    root.offer_headers(PI_4)
    root.build_fewer_modules("/src")
    root.publish()
    assert "reboot" in root.run("sh", "-c", line("install"))

    (tmp_path / "main.py").write_text(MAIN_PY)
    panel = line("install").partition("PANEL=")[2]
    steps = [line("text"), line("luma"), line("console"), "printf '\\033[?25l\\033c$' >/dev/tty1"]
    done = subprocess.run(
        [TOP / "scripts/simulate", "--board", "pi3", "--panel", panel, "--boot", root.path(BOOT),
         "--full", "--scale", "1", "--animation", "film.png", "--", " && sleep 1 && ".join(steps)],
        cwd=tmp_path, capture_output=True, text=True)
    assert not done.returncode, done.stdout + done.stderr

    film, frames = Image.open(tmp_path / "film.png"), []
    for number in range(film.n_frames):
        film.seek(number)
        frames.append(lit(film))
    square = np.zeros((64, 256), bool)
    square[40:50, 200:210] = True
    for wanted in (command.lit(command.draw("text", "--part", panel, "Hello")), square):
        assert any(np.array_equal(frame, wanted) for frame in frames)
    prompt = lit(Image.open(tmp_path / "glass.png"))
    assert prompt[:16, :8].any() and not prompt[:, 16:].any()


def test_make_demo():
    folder = TOP / "build/demo"
    for old in folder.glob("*.png"):
        old.unlink()
    done = subprocess.run(line("demo"), shell=True, cwd=TOP, capture_output=True, text=True)
    assert not done.returncode and "start with panels.png" in done.stderr, done.stderr
    for part in (*parts.GRAPHIC, parts.CHARACTER):
        shots = [np.asarray(Image.open(path).convert("RGB"))
                 for path in folder.glob(f"{part.name}-*.png")]
        assert len({shot.tobytes() for shot in shots}) == len(shots) >= 3
        assert all(shot.max() > 100 for shot in shots)
    assert all(lit(Image.open(folder / f"{name}.png")).any()
               for name in ("panels", "font-scripts", "font-console"))


def test_the_simulator_draws_the_pattern(tmp_path):
    (tmp_path / "scripts").symlink_to(TOP / "scripts")
    done = subprocess.run(line("simulate"), shell=True, cwd=tmp_path, capture_output=True)
    assert not done.returncode, done.stderr
    glass = np.asarray(Image.open(tmp_path / "glass.png").convert("RGB")).reshape(-1, 3)
    for colour in np.eye(3):
        assert ((glass > 100) == colour).all(axis=1).any()


def test_the_live_page_and_its_shell(tmp_path):
    """tools/testing/sim/test_live.py has the page in a browser."""
    def state_has(pattern):
        with urllib.request.urlopen(f"{url}events", timeout=300) as events:
            return any(re.search(pattern, event) for event in events)

    session = Session(tmp_path, *line("live").split()[1:])
    try:
        url = session.expect(r"http://127\.0\.0\.1:\d+/")
        session.expect("sim:/work# ")
        assert b"<canvas" in urllib.request.urlopen(url).read()
        session.run("nhd-oled text Hello")
        assert state_has(rb'"lit": true')
        session.type("exit 5\r")
        assert session.process.wait(300) == 5
    finally:
        session.close()
    assert lit(Image.open(tmp_path / "glass.png")).any()
