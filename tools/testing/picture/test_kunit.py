# SPDX-License-Identifier: GPL-2.0-only
"""Runs the KUnit suites of the pure stages on the debug kernel."""

import re

from nhdsim import build


def test_kunit_suites_pass(board):
    module = build.modules("debug", "tools/testing/picture/kunit") / "nhd-kunit.ko"
    results = board.run(f"dmesg -C; insmod {board.share(module.read_bytes())}; dmesg -t\n"
                        "rmmod nhd-kunit")
    assert "not ok" not in results, results
    assert sorted(re.findall(r"^ok \d+ (\S+)", results, re.MULTILINE)) == \
        ["nhd-convert", "nhd-plan"]
    assert len(re.findall(r"^\s+ok ", results, re.MULTILINE)) >= 23
