# SPDX-License-Identifier: GPL-2.0-only
"""What a new host hears before anything is set up. scripts/test-hosts tries the set-up itself."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from nhdsim import TOP, options

SIMULATE = (TOP / "scripts/simulate", "--panel", "NHD-3.12-25664UMY3", "--", "true")
BASICS = ("bash cat cut df dirname env findmnt flock getconf grep id make mkdir readlink rm sed sh "
          "tail touch tr true uname").split()


class Host:
    """A system with no Python, no apt and no debootstrap, and stand-ins for other programs."""

    def __init__(self, folder):
        self.bin, self.cache, self.log = folder / "bin", folder / "cache", folder / "log"
        self.bin.mkdir()
        for name in BASICS:
            (self.bin / name).symlink_to(shutil.which(name))
        self.provide("unshare", "")

    def provide(self, name, script):
        (self.bin / name).unlink(missing_ok=True)
        (self.bin / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.bin / name).chmod(0o755)

    def run(self, *command, **variables):
        return subprocess.run(command, capture_output=True, text=True, cwd=TOP, env={
            "PATH": str(self.bin), "NHD_OLED_CACHE": self.cache, **variables})


@pytest.fixture
def host(tmp_path):
    return Host(tmp_path)


@pytest.mark.parametrize("words", [["--help"], ["--panel", "x", "-h"]])
def test_help_needs_nothing_and_has_every_option(host, words):
    done = host.run(SIMULATE[0], *words)
    assert not done.returncode and not host.cache.exists()
    explained = re.findall(r"^  (?:(-\w), )?(--[\w-]+)", done.stdout, re.M)
    assert {name for pair in explained for name in pair if name} == \
        set(options.make_parser()._option_string_actions)


def test_make_help_lists_every_target(host):
    targets = {name for path in ("Makefile", "scripts/packaging.mk") for line in
               re.findall(r"^\.PHONY:(.*)", (TOP / path).read_text(), re.M)
               for name in line.split()}
    assert set(re.findall(r"make ([\w-]+)", host.run("make", "help").stdout)) == targets - {"help"}


def test_make_with_no_headers_says_what_is_missing(host):
    done = host.run("make", "KDIR=/nowhere")
    assert done.returncode and "no kernel headers in /nowhere" in done.stderr
    assert "apt install linux-headers-" in done.stderr


@pytest.mark.parametrize("stand_ins, cure", [
    ({"getconf": "echo 32"}, "use the 64-bit system"),
    ({"uname": "echo Darwin arm64"}, "needs 64-bit Linux"),
    ({"df": "echo Avail 1G"}, "has 1 GB free"),
    ({"findmnt": "echo rw,noexec"}, "Name another folder in NHD_OLED_CACHE"),
    ({"unshare": "exit 1", "id": "echo 0"}, "--privileged"),
    ({"unshare": "exit 1", "id": "echo 1000", "sudo": "exit 1"}, "run this as root"),
    ({}, "install debootstrap, dpkg and Debian's keys"),
], ids=lambda value: "-".join(value) if isinstance(value, dict) else "")
def test_a_host_that_cannot_work_hears_the_cure_before_any_download(host, stand_ins, cure):
    for name, script in stand_ins.items():
        host.provide(name, script)
    done = host.run(*SIMULATE)
    assert done.returncode and cure in done.stderr and "Downloading" not in done.stderr
    assert not list(host.cache.iterdir())


def test_a_cache_in_which_no_kernel_could_be_built_is_refused(host):
    done = host.run(*SIMULATE, NHD_OLED_CACHE=host.cache / "a b")
    assert done.returncode and "a path with a space" in done.stderr


@pytest.mark.parametrize("apt, variables, mirror", [
    ("", {}, "http://default.test/debian"),
    ("http://near.test/debian/", {}, "http://near.test/debian"),
    ("http://near.test/debian/", {"NHD_OLED_MIRROR": "http://own.test/d"}, "http://own.test/d")])
def test_the_mirror_is_the_users_or_apts_or_debootstraps_own(host, apt, variables, mirror):
    host.provide("dpkg-deb", "")
    host.provide("apt-get", f"echo {apt}")
    host.provide("debootstrap", 'DEF_MIRROR="http://default.test/debian"\necho "$@"; exit 1')
    done = host.run(*SIMULATE, **variables)
    assert done.returncode and "name a mirror in NHD_OLED_MIRROR" in done.stderr
    asked = (host.cache / "debian-trixie.log").read_text().split()
    assert mirror in asked and any(word.startswith("--keyring=") for word in asked)


@pytest.mark.skipif(os.geteuid() != 0, reason="the tools have no sudo to enter themselves with")
def test_the_tools_get_our_own_variables_and_not_the_hosts():
    variables = {**os.environ, "SEED": "7", "FUZZ_SECONDS": "8", "CFLAGS": "-O0"}
    del variables["NHD_OLED_SYSTEM"]
    done = subprocess.run(
        [TOP / "scripts/setup/enter", "simulate", "sh", "-c", "echo $SEED $FUZZ_SECONDS $CFLAGS"],
        env=variables, capture_output=True, text=True)
    assert done.stdout == "7 8\n", done.stderr


def test_the_upgrade_tests_are_skipped_in_a_copy_with_no_history(tmp_path):
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-qrs", "tools/testing/install/test_install.py", "-k",
         "an_upgrade or failed_upgrades"], env={**os.environ, "GIT_DIR": f"{tmp_path}/.git"},
        cwd=TOP, capture_output=True, text=True)
    assert "3 skipped" in done.stdout and "git fetch --unshallow" in done.stdout, done.stdout
