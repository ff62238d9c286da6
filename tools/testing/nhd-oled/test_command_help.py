# SPDX-License-Identifier: GPL-2.0-only
"""--help, the man page and the manual name the same options."""

import re

from command import TOP, run

OPTION = r"(?<![\w-])--[a-z][a-z-]*"


def test_each_option_has_its_help_and_its_own_entry_in_the_man_page():
    table = set(re.findall(r'^\t\{ "([a-z-]+)", (?:0|\'.\'),',
                           (TOP / "tools/nhd-oled/options.c").read_text(), re.M))
    manual = (TOP / "tools/nhd-oled/nhd-oled.1").read_text().replace("\\-", "-")
    entries = " ".join(re.findall(r"^\.T[PQ]\n(.*)", manual, re.M))
    helped = set()
    for name in re.findall(r"^  ((?:font )?[a-z-]+) ", run("--help").stdout.decode(), re.M):
        text = run(*name.split(), "--help").stdout.decode()
        assert text.startswith(f"Usage: nhd-oled {name} ") and max(map(len, text.split("\n"))) <= 80
        helped.update(re.findall(rf"^  (?:-., |    )({OPTION})", text, re.M))
    assert len(table) > 30 and helped == {f"--{name}" for name in table}
    assert set(re.findall(OPTION, entries)) == helped - {"--help"}
