# SPDX-License-Identifier: GPL-2.0-only
"""The lines of programs.md for the graphic panels, alone and beside a monitor."""

import io
import time

import numpy as np
import pytest
from PIL import Image

from manual_lines import HOME, PATIENCE, guest, lines, put, running

pytestmark = pytest.mark.clients

QUARTERS = np.array([[(255, 0, 0), (0, 255, 0)], [(0, 0, 255), (255, 255, 255)]], np.uint8)
FILES = {
    "game.py": """
import pygame
pygame.display.init()
screen = pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
picture = pygame.transform.scale(pygame.image.load("picture.png"), screen.get_size())
while not pygame.event.get(pygame.QUIT):
    screen.blit(picture, (0, 0))
    pygame.display.flip()
    pygame.time.wait(200)
""",
    "window.py": """
from PyQt5 import QtGui, QtWidgets
application = QtWidgets.QApplication([])
label = QtWidgets.QLabel(scaledContents=True, pixmap=QtGui.QPixmap("picture.png"))
label.setMinimumSize(1, 1)
label.showFullScreen()
application.exec()
""",
    "client": "#!/bin/sh\nxsetroot -bitmap corner.xbm -fg red -bg blue\nexec sleep 3600\n",
    "corner.xbm": "#define c_width 8\n#define c_height 2\nstatic char c_bits[] = {\n0x0f, 0x00};\n",
}
SHOW_THE_PICTURE = ["ffmpeg", "mpv", "GStreamer with DRM", "GStreamer with the framebuffer", "fbi",
                    "fim", "SDL2 and pygame", "Qt 5", "luma's linux_framebuffer"]
X_SERVERS = ["Xorg on the panel's seat", "Xorg with modesetting", "Xorg with fbdev"]


@pytest.fixture(scope="module", params=["alone", "beside"])
def pi(request):
    # plymouth draws only where the command line asks for a splash, and there is no serial console.
    with guest("nhd-1.27-12896ugc3", monitor=request.param == "beside",
               arguments=["splash", "plymouth.ignore-serial-consoles"]) as board:
        board.has_monitor = request.param == "beside"
        board.panel, = board.panels
        picture = io.BytesIO()
        Image.fromarray(QUARTERS).resize((320, 240), Image.NEAREST).save(picture, "PNG")
        put(board, f"{HOME}/picture.png", picture.getvalue())
        for name, text in FILES.items():
            put(board, f"{HOME}/{name}", text.encode())
        put(board, "/etc/plymouth/plymouthd.conf", b"[Daemon]\nTheme=fade-in\n")
        board.run(f"cd {HOME}; ffmpeg -v error -loop 1 -r 1 -i picture.png -t 60 -c:v mjpeg "
                  "-pix_fmt yuvj420p clip.avi", PATIENCE)
        yield board


@pytest.fixture
def panel(pi):
    pi.run("nhd-oled clear")
    assert not pi.panel.wait_for(lambda seen: not seen.levels.any()).levels.any()
    return pi.panel


@pytest.fixture
def monitor(pi):
    if not pi.has_monitor:
        pytest.skip("there is no monitor")
    return pi.look_at_monitor


def colours(seen):
    return seen.levels.astype(int) * 255 // 63 * seen.lit


def has_the_picture(pixels):
    """Away from the edges, where scaling and JPEG blur it."""
    height, width, _ = pixels.shape
    rows, columns = (np.array([1, 2, 3, 5, 6, 7]) * side // 8 for side in (height, width))
    wanted = QUARTERS.repeat(3, 0).repeat(3, 1)
    return np.abs(pixels[np.ix_(rows, columns)].astype(int) - wanted).max() < 48


def has_the_root_pattern(pixels):
    tile = np.full((2, 8, 3), (0, 0, 255))
    tile[0, :4] = 255, 0, 0
    wanted = np.tile(tile, (pixels.shape[0] // 2, pixels.shape[1] // 8, 1))
    # All but the pointer.
    return (pixels == wanted).all(axis=2).mean() > 0.97


def has_a_splash(pixels):
    return pixels.any(axis=2).mean() > 0.9


def comes_true(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.5)
    return result


def comes_to(panel, judge):
    return judge(colours(panel.wait_for(lambda seen: judge(colours(seen)), PATIENCE)))


@pytest.mark.parametrize("title", SHOW_THE_PICTURE + X_SERVERS)
def test_it_draws_on_the_panel_and_not_on_the_monitor(pi, panel, title):
    judge = has_the_root_pattern if title in X_SERVERS else has_the_picture
    with running(pi, lines()[title]):
        assert comes_to(panel, judge)
        assert not pi.has_monitor or not judge(pi.look_at_monitor())


def test_kmscube_turns(pi, panel):
    def has_a_cube(pixels):
        is_grey = np.ptp(pixels, axis=2) < 8
        return is_grey[0, 0] and 100 < pixels[0, 0, 0] < 150 and 0.1 < (~is_grey).mean() < 0.9

    with running(pi, lines()["kmscube"]):
        assert comes_to(panel, has_a_cube)
        first = colours(panel.look())
        assert comes_to(panel, lambda pixels: has_a_cube(pixels) and (pixels != first).any())


def test_drm_info(pi):
    with running(pi, lines()["drm_info"]) as output:
        assert comes_true(lambda: "Driver: nhd-oled" in output() and "128x96@" in output())


def test_lcd4linux_ticks(pi, panel):
    def has_a_clock(pixels):
        return pixels[:8, :48].any() and not pixels[8:].any() and not pixels[:, 48:].any()

    with running(pi, lines()["lcd4linux on a graphic panel"]):
        assert comes_to(panel, has_a_clock)
        first = colours(panel.look())
        assert comes_to(panel, lambda pixels: has_a_clock(pixels) and (pixels != first).any())


@pytest.mark.parametrize("title, judge", [
    ("Xorg on the monitor", has_the_root_pattern), ("mpv on the monitor", has_the_picture)],
    ids=["Xorg", "mpv"])
def test_it_keeps_to_the_monitor(pi, monitor, panel, title, judge):
    # The name that a Pi 4 gives its monitor's card.
    pi.run("ln -sf ../card0 /dev/dri/by-path/platform-gpu-card; nhd-oled pattern")
    before = panel.wait_for(lambda seen: seen.levels.any())
    with running(pi, lines()[title]):
        assert comes_true(lambda: judge(monitor()))
        pi.run("sleep 2")
        assert panel.look().lit and (panel.look().levels == before.levels).all()


def test_the_monitor_is_mirrored(pi, monitor, panel):
    height, width, _ = monitor().shape
    pixels = Image.fromarray(QUARTERS).resize((width, height), Image.NEAREST).tobytes("raw", "BGRX")
    pi.run(f"cat {pi.share(pixels)} >/dev/fb0")
    with running(pi, lines()["Mirroring the console"]):
        assert comes_to(panel, has_the_picture) and has_the_picture(monitor())


def test_labwc_keeps_to_the_monitor_and_is_mirrored(pi, monitor, panel):
    player = "mpv --fs --vo=wlshm --keepaspect=no --pause clip.avi"
    put(pi, f"{HOME}/desktop", f"#!/bin/sh\n{player} &\n".encode() + lines()["labwc"].encode())
    with running(pi, f"sudo XDG_RUNTIME_DIR={HOME} WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1 "
                     "seatd-launch -- labwc -s ./desktop"):
        assert comes_to(panel, has_the_picture) and has_the_picture(monitor())


def test_plymouth_draws_on_every_display_and_gives_the_panel_back(pi, panel):
    with running(pi, lines()["plymouth"]):
        assert comes_to(panel, has_a_splash)
        assert not pi.has_monitor or comes_true(lambda: has_a_splash(pi.look_at_monitor()))
        pi.run(f"plymouth quit; plymouth --wait || true; nhd-oled image {HOME}/picture.png")
        assert comes_to(panel, has_the_picture)
