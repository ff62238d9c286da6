# SPDX-License-Identifier: GPL-2.0-only
"""scripts/simulate, as a person with no panel uses it."""

import re
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageSequence

from nhdsim import TOP, build, parts

PROGRAM = r"""
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    int fb = open("/dev/fb0", O_WRONLY);
    char row[128 * 4];

    memset(row, 0xff, sizeof(row));
    for (int y = 0; y < 3; y++, usleep(300000))
        write(fb, row, sizeof(row));
    puts(argv[1]);
    return 7;
}
"""


def simulate(directory, *arguments):
    return subprocess.run([TOP / "scripts/simulate", *arguments], cwd=directory, text=True,
                          capture_output=True, timeout=400)


def test_own_program_gives_a_picture_an_animation_and_its_status(tmp_path):
    subprocess.run(["aarch64-linux-gnu-gcc", "-w", "-xc", "-", "-o", tmp_path / "rows"], text=True,
                   input=PROGRAM, check=True)
    work = tmp_path / "a, b"
    work.mkdir()
    done = simulate(work, "--panel", "NHD-2.23-12832UMB3", "--bus", "i2c", "--param", "rotate=180",
                    "--scale", "1", "--animation", "rows.gif", "--", "../rows", "$(not run); 'x'")
    assert (done.returncode, done.stdout) == (7, "$(not run); 'x'\n")
    assert int(re.search(r"lit; (\d+) bytes in \d+ messages", done.stderr)[1]) >= 3 * 128
    glass = np.asarray(Image.open(work / "glass.png"))
    assert (glass[-3:] == parts.COLOURS["b"]).all() and not glass[:-3].any()
    assert [np.asarray(frame.convert("L")).all(axis=1).sum()
            for frame in ImageSequence.Iterator(Image.open(work / "rows.gif"))][-3:] == [1, 2, 3]


@pytest.mark.parametrize("arguments, cause", [
    (["--panel", "nhd-9"], "SSD1305  NHD-2.23-12832UMY3"),
    (["--panel", "nhd-2.7-12864umy3", "--bus", "i2c"], "it has spi, 6800, 8080"),
    (["--panel", "nhd-2.7-12864umy3", "--param", "colour=red"], "colour"),
    (["--panel", "nhd-2.7-12864umy3", "-o", "missing/glass.png"], "no directory missing"),
    (["--panel", "nhd-2.7-12864umy3", "--param", "rotate=0\nkernel=x"], "config.txt cannot take"),
    (["--panel", "nhd-2.7-12864umy3", "--install", "a;b"], "'a;b' is not a package's name"),
    (["--panel", "nhd-2.7-12864umy3", "--boot", "."], "has no config.txt"),
    (["--panel", "nhd-2.7-12864umy3", "--tint"], "need --live"),
])
def test_bad_arguments_name_the_cause(tmp_path, arguments, cause):
    done = simulate(tmp_path, *arguments, "--", "true")
    assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())


def boot_folder(folder, line):
    (folder / "overlays").mkdir(parents=True)
    (folder / "overlays" / "nhd-3.12-25664umy3.dtbo").write_bytes(build.overlay(parts.WIDE.name))
    (folder / "config.txt").write_text(f"[pi5]\ndtoverlay=other\n[all]\n{line}\n")
    return folder


@pytest.mark.every_pi3
@pytest.mark.parametrize("board", ["virt", "pi3"])
def test_a_boot_folder_is_read_by_the_firmwares_rules(tmp_path, board):
    def attempt(name, line):
        return simulate(tmp_path, "--board", board, "--panel", parts.WIDE.name, "--boot",
                        boot_folder(tmp_path / name, line), "--modules", build.modules("6.12"),
                        "--nhd-oled", build.nhd_oled(), "--", "nhd-oled", "text", "Hello")

    skipped = attempt("dotted", "dtoverlay=nhd-3.12-25664umy3")
    assert skipped.returncode and "firmware: skipped the overlay nhd-3.12" in skipped.stderr
    assert ", dark; 0 bytes" in skipped.stderr
    loaded = attempt("whole", "dtoverlay=nhd-3.12-25664umy3.dtbo\ndtparam=dc_pin=17")
    assert not loaded.returncode and "firmware:" not in loaded.stderr
    assert np.asarray(Image.open(tmp_path / "glass.png")).max() > 200


def test_installed_packages_run_with_their_alternatives_beside_a_monitor(tmp_path):
    done = simulate(tmp_path, "--panel", parts.MONO.name, "--monitor", "--install", "figlet", "--",
                    # One line of shell may be longer than any file's name.
                    f"touch /etc/scratch; cat /proc/fb; : {'x' * 300}; figlet -f term hello")
    assert done.stdout.splitlines() == ["0 virtio_gpudrmfb", "1 nhd-oleddrmfb", "hello"]
    assert not (build.guest_root("base", ["figlet"]) / "etc/scratch").exists()
    assert not (build.guest_root() / "usr/bin/figlet").exists()
