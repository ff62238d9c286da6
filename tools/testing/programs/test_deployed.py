# SPDX-License-Identifier: GPL-2.0-only
"""A Pi with no monitor, and real udev and systemd: services, the console, and luma on a loan."""

import re

import pytest

from manual_lines import RESTART_UDEV, START_UDEV, SYSTEMCTL, SYSTEMD, put
from nhdsim import TOP, parts
from nhdsim.board import Board

pytestmark = pytest.mark.clients

APP = "/home/pi/app"
GPIO = (TOP / "tools/sim/nhdsim/standins/guest_gpio.py").read_bytes()
AS_PI = "setpriv --reuid=1000 --regid=1000 --groups=44"
WHITE = """
import time
from luma.core.interface.serial import spi
from luma.core.render import canvas
from luma.oled.device import ssd1322

screen = ssd1322(spi())
with canvas(screen) as draw:
    draw.rectangle(screen.bounding_box, fill="white")
"""
WITH_BUTTONS = """
import RPi.GPIO as GPIO
GPIO.setmode(GPIO.BCM)
GPIO.setup(25, GPIO.OUT)
GPIO.output(25, 0)
GPIO.setup(5, GPIO.IN)
GPIO.input(5)
""" + WHITE + "time.sleep(3600)\n"
ON_A_LOAN = """
import sys
from luma.core.interface.serial import i2c, spi
from luma.core.render import canvas
from luma.oled.device import ssd1306, ssd1322

for screen in ssd1322(spi(reset_hold_time=0.01, reset_release_time=0.02)), ssd1306(i2c()):
    with canvas(screen) as draw:
        draw.rectangle(screen.bounding_box, fill="white")
print("drawn", flush=True)
sys.exit(int(input()))
"""


@pytest.fixture(scope="module")
def pi():
    with Board(parts.WIDE.overlay("spi"), kernel="6.12", root="full", writable=True, console=True,
               arguments=["consoleblank=2"]) as board:
        board.panel, = board.panels
        for rules in TOP.glob("scripts/packaging/*.rules"):
            put(board, f"/lib/udev/rules.d/{rules.name}", rules.read_bytes())
        put(board, "/etc/udev/rules.d/gpio.rules", b'KERNEL=="gpiochip*", GROUP="gpio"\n')
        board.run(f"""echo pi:x:1000:1000::/home/pi:/bin/sh >>/etc/passwd
            echo gpio:x:997:pi >>/etc/group; install -d -o pi {APP} {APP}/.venv/bin
            ln -s /usr/bin/python3 {APP}/.venv/bin/python; ln -s /opt/sim/bin/nhd-oled /usr/bin
            {START_UDEV}
            udevadm trigger --settle -c add -s graphics -s backlight -s spi -s gpio""")
        yield board


def boot_again(panel):
    """As far as the panel and udev can tell."""
    panel.board.run(f"rm -f /run/nhd-oled-console; {RESTART_UDEV}; cd {panel.driver}\n"
                    f"echo {panel.device} >unbind; echo {panel.device} >bind; udevadm settle")


def is_white(seen):
    return seen.lit and (seen.levels == 15).all()


def stays_white(panel):
    """While the console is printed on, and for longer than it takes to blank."""
    for _ in range(3):
        panel.board.run("echo login: >/dev/tty1; sleep 2.5")
        if not is_white(panel.look()):
            return False
    return True


def test_roots_program_has_the_panel_to_itself(pi):
    program = pi.start(f"nhd-oled luma python3 {pi.share((WHITE + 'input()').encode())}")
    assert "has been taken off it" in program.read_line()
    assert is_white(pi.panel.wait_for(is_white)) and stays_white(pi.panel)
    program.send("\n")
    assert program.finish() == (0, "")


def test_the_console_in_a_small_font_from_boot(pi):
    font = pi.share(open("/usr/share/fonts/X11/misc/4x6.pcf.gz", "rb").read())
    for name, size in ("5x7", "8 42"), (font, "10 64"):
        assert pi.run(f"nhd-oled console always --font {name}; stty size </dev/tty1") == f"{size}\n"
    pi.run("nhd-oled console off")
    boot_again(pi.panel)
    assert pi.run(r"printf '\033[13]\033[9;0]\033[H\033[J\033[?25l%064d' 0 >/dev/tty1;"
                  "stty size </dev/tty1; sleep 1") == "10 64\n"
    lit = pi.panel.look().levels.any(axis=2)
    assert lit[:6, :4].any() and (lit[:6, :-4] == lit[:6, 4:]).all() and not lit[6:].any()
    assert "may draw over the picture" in pi.run("nhd-oled clear")


def test_the_cure_that_an_ordinary_user_is_given_lasts(pi):
    draw = f"{AS_PI} nhd-oled clear --background white"
    pi.run("nhd-oled console on; udevadm settle")
    cure, = re.findall("'sudo (.*?)'", pi.run(draw))
    assert not stays_white(pi.panel)
    pi.run(cure)
    boot_again(pi.panel)
    assert pi.run(draw) == "" and stays_white(pi.panel)


@pytest.fixture(scope="module")
def systemd(pi):
    page = (TOP / "Documentation/user/migrating.md").read_text()
    unit, = re.findall("```ini\n(.*?)```", page, re.S)
    put(pi, "/etc/systemd/system/app.service", unit.encode())
    put(pi, "/etc/systemd/system/app.service.d/log.conf",
        b"[Service]\nStandardOutput=append:/tmp/app.log\n")
    put(pi, f"{APP}/main.py", WITH_BUTTONS.encode())
    pi.run(f"nhd-oled console never\n{SYSTEMD}")
    yield
    pi.run("kill -KILL $(pgrep -ox systemd)")


def test_a_screen_runs_as_a_service(pi, systemd):
    screens, unit = TOP / "tools/screens", "nhd-oled-screen@clock"
    put(pi, "/usr/local/share/nhd-oled/screens/clock", (screens / "clock").read_bytes())
    put(pi, "/etc/systemd/system/nhd-oled-screen@.service",
        (screens / "nhd-oled-screen@.service").read_bytes().replace(b"@PREFIX@", b"/usr/local"))
    pi.run(f"nhd-oled clear; {SYSTEMCTL} daemon-reload; {SYSTEMCTL} enable --now {unit}")
    seen = pi.panel.wait_for(lambda seen: seen.levels[:48].any() and seen.levels[48:].any(), 90)
    status = pi.run(f"{SYSTEMCTL} status {unit} || :; {SYSTEMCTL} disable --now {unit}")
    assert seen.levels[:48].any() and seen.levels[48:].any(), status
    assert "active (running)" in status


@pytest.mark.parametrize("library", [None, GPIO], ids=["no GPIO library", "one like rpi-lgpio"])
def test_the_manuals_service(pi, systemd, library):
    if library:
        put(pi, f"{APP}/RPi/GPIO.py", library)
    pi.run(f"nhd-oled clear; : >/tmp/app.log; {SYSTEMCTL} start app")
    seen = pi.panel.wait_for(is_white, 90)
    said = pi.run("cat /tmp/app.log")
    assert is_white(seen), said
    assert "GPIO 25 is ignored" in said and ("not installed" in said) == (not library)
    assert pi.run("ps -o user= -C python") == "pi\n"
    assert pi.run(f"{SYSTEMCTL} stop app; {SYSTEMCTL} show -P Result app") == "success\n"
    assert not pi.panel.wait_for(lambda seen: not seen.light.any()).light.any()


def test_plain_luma_borrows_two_panels():
    with Board(parts.WIDE.overlay("spi"), "nhd-ssd1306-i2c,ssd1306-128x64,no_reset", kernel="6.12",
               root="full") as board:
        program = board.start(
            f"install -D {board.share(GPIO)} /tmp/RPi/GPIO.py; cd /tmp; PYTHONPATH=/tmp nhd-oled "
            f"lend -p spi0.0 nhd-oled lend -p 1-003c python3 {board.share(ON_A_LOAN.encode())}")
        assert program.read_line() == "drawn"
        assert all(panel.look().lit and panel.look().levels.all() for panel in board.panels)
        program.send("5\n")
        assert program.finish() == (5, "")
        for panel in board.panels:
            # luma's set-up breaks some of the models' rules.
            panel.take_violations()
            board.run(f"nhd-oled clear --panel {panel.device} --background white")
            assert panel.wait_for(lambda seen: seen.lit and seen.levels.all()).levels.all()
