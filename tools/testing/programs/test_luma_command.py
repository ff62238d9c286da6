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


FLAGS = """import os, sys
print(sys.argv[1:], sys.flags.no_user_site, sys.flags.safe_path, sys.flags.utf8_mode,
      sys.flags.optimize, any("startup" in folder for folder in sys.path), "/own" in sys.path)"""


@pytest.mark.parametrize("first_line, words, wanted", [
    (f"#!{PYTHON} -E", [], "0 False 0 0 True False"),
    ("#!/usr/bin/env -S python3 -X utf8 -uI", [], "1 True 1 0 True False"),
    ("", [PYTHON, "-W", "ignore", "-Xutf8", "-I"], "1 True 1 0 True False"),
    (f"#!{PYTHON} -Wignore::ImportWarning", [], "0 False 0 1 True True"),
])
def test_flags_that_ignore_the_path_keep_their_meaning(luma, tmp_path, first_line, words, wanted):
    (tmp_path / "app").write_text(f"{first_line}\n{FLAGS}")
    (tmp_path / "app").chmod(0o755)
    done = luma(*words, tmp_path / "app" if words else "app", "-E", PATH=f"/usr/bin:{tmp_path}",
                PYTHONPATH="/own", PYTHONOPTIMIZE="1", LC_ALL="C.UTF-8")
    assert (done.stdout, done.stderr) == (f"['-E'] {wanted}\n", "")


def test_lgpio_is_kept_off_a_panels_pin_with_no_pillow(luma, tmp_path):
    (tmp_path / "lgpio.py").write_text("def gpio_claim_output(handle, gpio, level=0): print(gpio)")
    done = luma(PYTHON, "-c", "import sys; sys.modules['PIL'] = None\n"
                "import lgpio, nhd_oled.luma_shim.gpio as guard\n"
                "guard._held_pins = lambda: {25: 'its reset pin'}\n"
                "lgpio.gpio_claim_output(0, 25), lgpio.gpio_claim_output(0, gpio=5, level=1)",
                PYTHONPATH=str(tmp_path))
    assert done.stdout == "5\n" and "GPIO 25 is ignored" in done.stderr


@pytest.mark.parametrize("words, status, message", [
    ([], command.USAGE, "luma needs COMMAND"),
    (["no-such-program"], 127, "cannot run no-such-program"),
    (["sudo", "python3"], command.USAGE, "put it first"),
    ([PYTHON, "-u", "-BS", "main.py"], command.USAGE, "with -BS, Python would not load"),
    (["--panel", "spi0.0", "true"], command.NO_DEVICE, "no panel is running"),
])
def test_refusals(luma, words, status, message):
    done = luma(*words)
    assert done.returncode == status and message in done.stderr
