# SPDX-License-Identifier: GPL-2.0-only
"""What `nhd-oled luma` does to the program that it starts, on this machine."""

import shutil
import subprocess

import pytest

import command
from nhdsim import TOP

PYTHON = "/usr/bin/python3"


@pytest.fixture(scope="module")
def luma(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("a prefix")
    shutil.copytree(TOP / "tools/python", prefix / "share/nhd-oled/python")
    (prefix / "bin").mkdir()
    program = shutil.copy(command.program(), prefix / "bin")

    def run(*words, **environment):
        return subprocess.run([program, "luma", *words], capture_output=True, text=True,
                              env={"NHD_OLED_ROOT": "/nonexistent", **environment})

    return run


def test_the_words_and_the_exit_status_are_the_programs_own(luma):
    done = luma(PYTHON, "-c", "import sys; print(sys.argv[1:]); sys.exit(7)", "--panel", "-I", "$x")
    assert (done.returncode, done.stdout, done.stderr) == (7, "['--panel', '-I', '$x']\n", "")


def test_a_program_without_luma_loads_nothing_and_keeps_its_own_start_up(luma, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("mine = True")
    done = luma(PYTHON, "-c", "import sys, sitecustomize\n"
                "print(sitecustomize.mine, {'PIL', 'luma', 'nhd_oled'} & set(sys.modules))",
                PYTHONPATH=str(tmp_path))
    assert (done.stdout, done.stderr) == ("True set()\n", "")


def test_a_real_gpio_library_comes_before_the_stand_in(luma, tmp_path):
    (tmp_path / "RPi").mkdir()
    (tmp_path / "RPi/GPIO.py").write_text("print('real')")
    assert luma(PYTHON, "-c", "import RPi.GPIO", PYTHONPATH=str(tmp_path)).stdout == "real\n"


@pytest.mark.parametrize("words, status, message", [
    ([], command.USAGE, "luma needs COMMAND"),
    (["no-such-program"], 127, "cannot run no-such-program"),
    (["sudo", "python3"], command.USAGE, "put it first"),
    ([PYTHON, "-u", "-BI", "main.py"], command.USAGE, "with -BI, Python would not load"),
    (["--panel", "spi0.0", "true"], command.NO_DEVICE, "no panel is running"),
])
def test_refusals(luma, words, status, message):
    done = luma(*words)
    assert done.returncode == status and message in done.stderr
