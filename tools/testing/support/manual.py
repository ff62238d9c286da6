# SPDX-License-Identifier: GPL-2.0-only
"""The manual's pages, and the commands in them."""

import re
import textwrap

from nhdsim import TOP

README = TOP / "README.md"
USER_PAGES = sorted(TOP.glob("Documentation/user/*.md"))
PAGES = [README, *sorted(TOP.glob("Documentation/**/*.md"))]
FENCE = re.compile(r"^```(.*)\n(?:.*\n)*?```\n", re.M)
BLOCK = re.compile(r"^(<!-- needs hardware: .+ -->\n\n)?((?:    .*\n)+)", re.M)
# programs/test_page.py sees to it that these have tests of their own.
PROGRAMS_SECTION = re.compile(r"^### .*\n(?:(?!#).*\n)*", re.M)


def without_fences(page):
    return FENCE.sub("", page.read_text())


def commands(page):
    """Those in its indented blocks that need no hardware."""
    text = without_fences(page)
    if page.name == "programs.md":
        text = PROGRAMS_SECTION.sub("", text)
    return [line for mark, block in BLOCK.findall(text) if not mark
            for line in re.split(r"(?<![\\|])\n", textwrap.dedent(block).strip())]
