# SPDX-License-Identifier: GPL-2.0-only
"""The clock, status and now-playing scripts, with stand-ins for the programs that they ask."""

import contextlib
import os
import re
import signal
import subprocess
import time

import numpy as np
import pytest
from PIL import Image

import command
from command import TOP, draw
from nhdsim import parts
from nhdsim.board import Board
from nhdsim.views import character
from nhdsim.wiring import node_source, usual
from pictures import encoded
from reference import assert_shows, levels

SCREENS = TOP / "tools/screens"
TWO_ROWS = "nhd-0216cw-ar3"
STAND_INS = {
    "date": 'exec /usr/bin/date -d "2026-03-14 09:41:05" "$@"',
    "hostname": "echo 192.168.1.23 fd00::1",
    "uname": "echo kitchen",
    "mpc": r"""case $* in
        *status) printf 'a.ogg\nSo What\033\nMiles Davis\n'
                 echo "[${STATE:-playing}] #1/5   2:14/9:22 (25%)"; echo volume: n/a ;;
        'albumart a.ogg') cat "${0%/*}/cover" ;;
        idle*) exec sleep 999 ;;
        *) exit 1 ;;
        esac"""}


@pytest.fixture(scope="module")
def tools(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tools")
    for name, text in STAND_INS.items():
        (folder / name).write_text(f"#!/bin/sh\n{text}\n")
        (folder / name).chmod(0o755)
    (folder / "cover").write_bytes(encoded(Image.new("RGB", (9, 9), "white"), "PNG"))
    return folder


def comes_to_show(tools, tmp_path, script, part, is_right):
    output = tmp_path / "shown"
    path = f"{tools}:{command.program('nhd-oled-plain', '-O2').parent}:/usr/bin"
    with subprocess.Popen([SCREENS / script, "--part", part, "-o", output], start_new_session=True,
                          env={**command.environment(), "PATH": path},
                          stderr=subprocess.PIPE) as process:
        try:
            deadline = time.monotonic() + 60
            while not (output.exists() and is_right(output.read_bytes())):
                assert time.monotonic() < deadline and process.poll() is None, output.read_bytes()
                time.sleep(0.05)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        assert not process.stderr.read()


@pytest.mark.parametrize("script, part, rows", [
    ("clock", command.CHARACTERS, ["       09:41"] * 2 + ["", "  Sat 14 Mar 2026"]),
    ("clock", TWO_ROWS, ["     09:41", "Sat 14 Mar 2026"]),
    ("status", command.CHARACTERS, [r"kitchen( +\d+°C)?", "192.168.1.23", r"CPU [▆▁]{11} +\d+%",
                                    r"RAM [▆▁]{11} +\d+%"]),
    ("now-playing", command.CHARACTERS, ["So What", "Miles Davis", "▃{5}▁{15}", "▶ 2:14 {10}9:22"]),
    ("now-playing", TWO_ROWS, ["at - Miles Davis", "▶ 2:14      9:22"])])
def test_in_cells(tools, tmp_path, script, part, rows):
    comes_to_show(tools, tmp_path, script, part,
                  lambda shown: re.fullmatch(" *\n".join([*rows, ""]), shown.decode()))


@pytest.mark.parametrize("script, part, left, top, size, text", [
    ("clock", command.MONO, 4, 24, "124x8", "Sat 14 Mar 2026"),
    ("clock", command.COLOUR, 4, 80, "124x16", "Sat 14 Mar 2026"),
    ("status", command.GREY, 160, 0, "96x16", "192.168.1.23"),
    ("status", command.MONO, 0, 8, "128x8", "192.168.1.23"),
    ("now-playing", command.GREY, 0, 0, "256x16", "████████ So What"),
    ("now-playing", command.COLOUR, 0, 32, "128x48", "     ██████\nSo What\nMiles Davis")])
def test_in_pixels(tools, tmp_path, script, part, left, top, size, text):
    ink = command.lit(draw("text", f"--size={size}", f"-s{8 if size.endswith('x8') else 16}", text))
    comes_to_show(tools, tmp_path, script, part, lambda shown: np.array_equal(
        command.lit(command.pixels(shown))[top:top + len(ink), left:left + ink.shape[1]], ink))


@pytest.mark.clients
def test_on_the_glass_they_idle_in_silence_and_give_way(tools):
    wired = [usual(part, port=slot // 3, unit=slot % 3, dc=slot, reset=None) for slot, part in
             enumerate([parts.MONO, parts.WIDE, parts.COLOUR])] + [usual(parts.CHARACTER, "i2c")]
    with Board(kernel="6.12", virtual_time=True, tree="".join(map(node_source, wired))) as board:
        for file in [*tools.iterdir(), *SCREENS.iterdir()]:
            (board.work / file.name).write_bytes(file.read_bytes())
            (board.work / file.name).chmod(0o755)
        for script, panel in ((script, panel) for script in ("clock", "status", "now-playing")
                              for panel in board.panels):
            said = board.run(f"""export PATH=/work:$PATH STATE=paused XDG_CACHE_HOME=/tmp
                exec 8>/dev/simboard
                setsid {script} --panel {panel.device} &
                waiting() {{
                    pgrep -x sleep && all=$(pgrep -x nhd-oled -r R,S,D) || return
                    for pid in $all; do grep -qs poll /proc/$pid/wchan || return; done
                }}
                for _ in $(seq 60); do ! waiting >/dev/null || break; sleep 1; done
                sleep 3; echo mark up >&8
                sleep {1 if script == "status" else 70}; echo mark idle >&8
                nhd-oled text --panel {panel.device} Next; sleep 61; echo mark next >&8
                /usr/bin/kill -- -$! 2>/dev/null || true""")
            up, idle, after = panel.take_marks()[-3:]
            assert not re.sub(".*libharfbuzz.*\n", "", said), said
            assert up.lit and up.levels.any(), (script, panel.part)
            assert script == "status" or not (idle.counters - up.counters).bytes
            if panel.part == parts.CHARACTER:
                assert character.read(after) == ["Next", "", "", ""]
            else:
                preview = draw("text", f"--part={panel.part}", "Next")
                assert_shows(after, levels(panel.part, preview))
