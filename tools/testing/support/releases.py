# SPDX-License-Identifier: GPL-2.0-only
"""The releases that owners upgrade from, as this clone's history has them."""

import subprocess

import pytest

from nhdsim import TOP

FIRST = "d001c61edf53f5384a6f532e2e4524d85841a023"  # 0.1.0
SECOND = "6281a9f6df6b6d5aff31c66577f8626414a55842"  # 0.2.0


def _is_here(commit):
    return not subprocess.run(["git", "-C", TOP, "cat-file", "-e", f"{commit}^{{tree}}"],
                              capture_output=True).returncode


needs_history = pytest.mark.skipif(
    not (_is_here(FIRST) and _is_here(SECOND)),
    reason="this copy lacks the earlier releases; in a shallow clone, run: git fetch --unshallow")


def unpack(commit, folder):
    folder.mkdir(parents=True)
    subprocess.run(["tar", "-xC", folder], check=True,
                   input=subprocess.check_output(["git", "-C", TOP, "archive", commit]))
