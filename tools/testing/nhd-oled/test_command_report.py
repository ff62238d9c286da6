# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled report: what its file holds, and that each question is true of a working panel."""

import configparser
import platform
import runpy
import shutil
import subprocess
import time

import numpy as np
import pytest

import charoled
import command
from nhdsim import TOP, build, parts
from nhdsim.board import Board
from nhdsim.wiring import usual
from reference import assert_shows, levels

STEPS = configparser.ConfigParser(interpolation=None)
STEPS.read(TOP / "scripts/report-steps.ini", encoding="utf-8")
TREE = "sys/firmware/devicetree/base"
SERIAL = "10000000c0ffee42"


@pytest.fixture
def dark_pi(tmp_path):
    """Runs the command on a Pi whose overlay did not load."""
    for name, text in {f"{TREE}/model": "Raspberry Pi 4 Model B Rev 1.4\0",
                       f"{TREE}/serial-number": f"{SERIAL}\0",
                       "etc/os-release": 'PRETTY_NAME="Debian GNU/Linux 13 (trixie)"\n',
                       "boot/firmware/config.txt": "dtoverlay=nhd-3_12-25664umy3,dc_pin=23\n",
                       "bin/nhd-oled": "", "share/placeholder": ""}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    (tmp_path / "share/nhd-oled").symlink_to(TOP)
    program = shutil.copy(command.program(), tmp_path / "bin/nhd-oled")
    return lambda *words: subprocess.run([program, "report", *words], cwd=tmp_path, text=True,
                                         env=command.environment(tmp_path), capture_output=True)


def test_a_dark_panel_still_gets_its_report_and_no_file_is_replaced(dark_pi, tmp_path):
    done = dark_pi()
    assert not done.returncode and "The report is in nhd-oled-report.txt" in done.stdout
    report = (tmp_path / "nhd-oled-report.txt").read_text()
    for fact in ("Raspberry Pi 4 Model B Rev 1.4", "(trixie)", platform.release(),
                 "GPIO 23 (pin 16)", "no overlay for a panel is loaded"):
        assert fact in report
    assert SERIAL not in report

    again = dark_pi()
    assert again.returncode == 1 and "name another file with --output" in again.stderr
    assert (tmp_path / "nhd-oled-report.txt").read_text() == report


def test_names_and_addresses_are_removed_and_facts_are_not(dark_pi, tmp_path, monkeypatch):
    monkeypatch.setenv("NHD_OLED_ROOT", str(tmp_path))
    monkeypatch.setenv("SUDO_USER", "pi")
    monkeypatch.setattr(platform, "node", lambda: "oled")
    clean = runpy.run_path(TOP / "scripts/report")["without_identity"]
    private = ["oled", "pi", SERIAL, "192.0.2.7", "dc:a6:32:01:02:03", "2001:db8::1",
               "me@example.org"]
    assert clean(", ".join(private) + ".") == ", ".join(["[removed]"] * len(private)) + "."
    facts = "nhd-oled 0.3.0, Raspberry Pi, 6.12.47+rpt-rpi-v8, spi0.0 1-003c display@0 at 12:30:05"
    assert clean(facts) == facts


def take(panel, name):
    text = f"/dev/{panel.node('misc/charoled*')}" if panel.part.chip == "us2066" else ""
    panel.board.run(f"export LANG=C.UTF-8; PANEL={panel.device} P={panel.sysfs} TEXT={text}\n"
                    f"{STEPS[name]['run']}\nsleep 0.2")
    return panel.look()


@pytest.mark.parametrize("name, rows", [
    ("accents", ["äöü éñ 21°C"]), ("one row moves", ["This row stays", "opqrstuvwxyz0123"]),
    ("off and on", ["Off and on"])])
def test_the_character_display_shows_what_is_asked_about(board, name, rows):
    seen = take(board.attach(usual(parts.CHARACTER)), name)
    assert list(filter(None, charoled.read(seen))) == rows


@pytest.mark.long
def test_a_graphic_panel_shows_what_is_asked_about(board):
    panel = board.attach(usual(parts.WIDE))
    for name, text in (("scrolling", "Line 37\nLine 38\nLine 39\nLine 40"),
                       ("small changes", "Count 100"), ("night", "Night")):
        wanted = command.lit(command.draw("text", "--part", panel.part.name, text))
        assert_shows(take(panel, name), levels(panel.part, np.dstack([wanted * 255] * 3)))
    assert panel.look().light.max() < 0.001


@pytest.mark.clients
def test_a_whole_report_on_two_panels(tmp_path):
    for folder in ("scripts", "drivers", "dt-bindings", "tools/nhd-oled/system"):
        shutil.copytree(TOP / folder, tmp_path / "share/nhd-oled" / folder)
    (tmp_path / "bin").mkdir()
    shutil.copy(build.nhd_oled(), tmp_path / "bin")
    with Board("nhd-1_27-12896ugc3", "nhd-0420cw-ar3-i2c,no_reset", kernel="6.12", root="full",
               work=tmp_path) as pi:
        before = pi.run("cat /sys/class/backlight/*/brightness")
        started = time.monotonic()
        said = pi.run("{ printf '%s\\n' what a n 'dark, see 192.0.2.7' s; yes; } | "
                      "/work/bin/nhd-oled report -o report.txt", timeout=600)
        print(f"The report took {time.monotonic() - started:.0f} s")
        report = (tmp_path / "report.txt").read_text()
        assert "failed" not in said and report.count("FRAMES/S") == 2
        assert "? NO: dark, see [removed]\n" in report and report.count(" skipped\n") == 1
        assert {line.partition(":")[0] for line in report.splitlines() if "? " in line} >= \
            set(STEPS.sections()) - {"ramp"}
        assert pi.run("cat /sys/class/backlight/*/brightness") == before
        assert pi.run("cd /sys/class/backlight; cat */device/refresh_interval */device/dimming"
                      ).split() == ["0"] * 3
        assert not any(panel.look().levels.any() for panel in pi.panels)
