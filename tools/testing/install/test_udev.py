# SPDX-License-Identifier: GPL-2.0-only
"""The shipped udev rules, run by Debian's udev beside its own rules on the simulated board."""

from contextlib import contextmanager

import pytest

from manual_lines import RESTART_UDEV, START_UDEV
from nhdsim import TOP
from nhdsim.board import Board
from nhdsim.views import character

AS_NOBODY = "setpriv --reuid=1000 --regid=1000"
SYSTEMD_BACKLIGHT = "/lib/systemd/systemd-backlight"
WESTON = "XDG_RUNTIME_DIR=/tmp LIBSEAT_BACKEND=noop weston --use-pixman --continue-without-input"


@pytest.fixture(scope="module")
def pi():
    """The panels are there before udev starts, as at boot. Tests rebind them afterwards."""
    with Board("nhd-3_12-25664umy3,brightness=200", "nhd-2_23-12832umy3-i2c,addr=0x3d,reset_pin=17",
               "nhd-0420cw-ar3-6800-4bit,dc_pin=4,reset_pin=26", kernel="6.12",
               root="full") as board:
        for rules in TOP.glob("scripts/packaging/*.rules"):
            shared = board.share(rules.read_bytes())
            board.run(f"install -D {shared} /run/udev/rules.d/{rules.name}")
        board.run(START_UDEV)
        trigger(board, "add")
        yield board


def trigger(board, action):
    devices = " ".join(f"-b {panel.sysfs}" for panel in board.panels + board.roms)
    board.run(f"udevadm trigger --settle -c {action} {devices}")


def rebind(panel, meanwhile=":"):
    panel.board.run(f"echo {panel.device} >{panel.driver}/unbind; udevadm settle; {meanwhile}\n"
                    f"echo {panel.device} >{panel.driver}/bind; udevadm settle")


@contextmanager
def documented_step(board, rules):
    step = f"ln -s /dev/null /etc/udev/rules.d/{rules}"
    assert step in (TOP / "Documentation/user/install.md").read_text()
    board.run(f"mount -t tmpfs none /etc/udev/rules.d; {step}; {RESTART_UDEV}")
    try:
        yield
    finally:
        board.run(f"umount /etc/udev/rules.d; {RESTART_UDEV}")


def by_device(board):
    panels = {panel.device: panel for panel in board.panels}
    return panels["spi0.0"], panels["1-003d"], panels["oled-dc4"]


def links(board):
    listing = board.run("find /dev/nhd-oled -mindepth 2 -printf '%P %l\\n'")
    return dict(map(str.split, listing.replace("../..", "/dev").splitlines()))


def wanted_links(board):
    wanted = {"oled-dc4/text": "/dev/charoled0", "spi0.1/font": "/dev/multifont0"}
    for panel in by_device(board)[:2]:
        wanted[f"{panel.device}/card"] = "/dev/dri/" + panel.node("drm/card*")
        wanted[f"{panel.device}/fb"] = "/dev/" + panel.node("graphics/fb*")
    return wanted


def check_access(board):
    wide, _, text = by_device(board)
    uses = [f"echo 100 >{wide.brightness}", f"echo 0 >{wide.sysfs}/dim_after",
            f"echo 1 >{text.sysfs}/reinit", "printf '\\fHello' >/dev/nhd-oled/text",
            "true </dev/nhd-oled/font", "true <>/dev/nhd-oled/fb", "true <>/dev/nhd-oled/card"]
    script = board.share("\n".join(uses).encode())
    assert board.attempt(f"{AS_NOBODY} --clear-groups sh <{script}")[1].count(
        "Permission denied") == len(uses)
    board.run(f"{AS_NOBODY} --groups=44 sh -e <{script}")
    assert character.read(text.wait_for(lambda seen: character.read(seen)[0]))[0] == "Hello"
    assert board.run(f"cd {wide.sysfs}; stat -c %G uevent driver_override").split() == ["root"] * 2


def test_names_and_access_hold_when_the_numbers_change(pi):
    first = links(pi)
    assert first == wanted_links(pi)
    check_access(pi)

    wide, mono, text = by_device(pi)
    low, high = sorted((wide, mono), key=lambda panel: panel.fb)
    rebind(high, f"echo {low.device} >{low.driver}/unbind")
    pi.run(f"echo {low.device} >{low.driver}/bind")
    rebind(text)
    assert links(pi) == wanted_links(pi)
    assert links(pi)["spi0.0/fb"] == first["1-003d/fb"]
    check_access(pi)


def test_dev_lcd_is_taken_only_while_it_is_free(pi):
    text = by_device(pi)[2]
    trigger(pi, "change")
    assert pi.run("realpath /dev/lcd") == "/dev/charoled0\n"
    rebind(text, "ln -s null /dev/lcd")
    assert pi.run("realpath /dev/lcd") == "/dev/null\n"
    rebind(text, "rm /dev/lcd")
    assert pi.run("realpath /dev/lcd") == "/dev/charoled0\n"


def test_systemd_restores_the_last_brightness_only_after_the_documented_step(pi):
    def level_after_a_reboot(panel):
        """Does what systemd would for the units that udev asks of it."""
        device = f"backlight:{panel.device}"
        pi.run(f"echo 0 >{panel.brightness}; udevadm settle; {SYSTEMD_BACKLIGHT} save {device}")
        rebind(panel)
        known = pi.run(f"cd {panel.sysfs}/backlight; udevadm wait --timeout=100 --settle $PWD/*\n"
                       "udevadm info $PWD/*")
        assert "ID_PATH=" in known
        if f"systemd-backlight@{device}" in known:
            pi.run(f"{SYSTEMD_BACKLIGHT} load {device}")
        return int(pi.run(f"cat {panel.brightness}"))

    wide = by_device(pi)[0]
    pi.run("mount -t tmpfs none /var/lib; mkdir -p /var/lib/systemd/backlight")
    assert level_after_a_reboot(wide) == 200
    with documented_step(pi, "99-zz-nhd-oled-backlight.rules"):
        assert level_after_a_reboot(wide) < 20
    rebind(wide)


def test_a_desktop_gets_a_panel_only_after_the_documented_step(pi):
    def is_master_of_seat(panel):
        tags = pi.run(f"udevadm info -q property --property=CURRENT_TAGS {panel.sysfs}/drm/card*")
        return ":master-of-seat:" in tags

    wide, mono, _ = by_device(pi)
    assert not is_master_of_seat(wide)
    assert "no drm device found" in pi.attempt(WESTON, 60)[1]

    with documented_step(pi, "72-nhd-oled-seat.rules"):
        pi.run(f"echo {mono.device} >{mono.driver}/unbind")
        rebind(wide)
        assert is_master_of_seat(wide) and not wide.look().levels.any()
        desktop = pi.start(f"echo $$ >/tmp/weston.pid; exec env {WESTON}")
        assert wide.wait_for(lambda seen: seen.lit and seen.levels.any(), 90).levels.any()
        pi.run("kill $(cat /tmp/weston.pid)")
        desktop.finish()
    pi.run(f"echo {mono.device} >{mono.driver}/bind")
