# SPDX-License-Identifier: GPL-2.0-only
"""programs.md promises that `make clients` runs each of its lines."""

from pathlib import Path

from manual_lines import lines


def test_no_line_lacks_a_test():
    tests = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*_clients.py"))
    assert lines() and all(lines().values())
    assert [title for title in lines() if f'"{title}"' not in tests] == []
