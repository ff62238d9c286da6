# SPDX-License-Identifier: GPL-2.0-only
"""scripts/simulate, as a person with no panel uses it."""

import re
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageSequence

from nhdsim import TOP, parts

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
    (["--panel", "nhd-9"], "the choices are NHD-2.23-12832UMY3"),
    (["--panel", "nhd-2.7-12864umy3", "--bus", "i2c"], "it has spi, 6800, 8080"),
    (["--panel", "nhd-2.7-12864umy3", "--param", "colour=red"], "colour"),
    (["--panel", "nhd-2.7-12864umy3", "-o", "missing/glass.png"], "no directory missing"),
])
def test_bad_arguments_name_the_cause(tmp_path, arguments, cause):
    done = simulate(tmp_path, *arguments, "--", "true")
    assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())
