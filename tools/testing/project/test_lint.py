# SPDX-License-Identifier: GPL-2.0-only
"""Each of scripts/lint's checks."""

import subprocess

import pytest

from nhdsim import TOP


@pytest.mark.parametrize("check", ["checkpatch", "sparse", "clang-tidy", "shellcheck", "flake8",
                                   "mypy"])
def test_lint(check):
    done = subprocess.run([TOP / "scripts/lint", check], capture_output=True, text=True)
    said = done.stdout + done.stderr
    assert not done.returncode and not said, said
