# SPDX-License-Identifier: GPL-2.0-only
"""The manual's links lead somewhere, and it names the same commands as --help and the man page."""

import functools
import re

import pytest

import command
from manual import FENCE, PAGES, README, USER_PAGES, without_fences
from nhdsim import TOP

OPTION = r"(?<![\w-])--?[a-z][a-z-]*"
# What follows these is another program's command line.
WRAPPERS = ("luma", "lend", "serial-lcd")
MAN_PAGE = (TOP / "tools/nhd-oled/nhd-oled.1").read_text().replace("\\-", "-")


def prose(page):
    return re.sub(r"^    .*|`[^`]*`", "", without_fences(page), flags=re.M)


def links(page):
    for target in re.findall(r'(?:\]\(|src=")([^)"]+)', prose(page)):
        name, _, anchor = target.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", without_fences(page), re.M)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert [f"{path}#{anchor}" for path, anchor in links(page)
            if not path.exists() or anchor and anchor not in anchors(path)] == []


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert set(PAGES) - {path for path, _ in links(README)} == {README}
    shown = {path for page in PAGES for path, _ in links(page)}
    assert set(TOP.glob("Documentation/images/*")) - shown == set()


def test_the_pages_that_messages_and_comments_name_exist():
    sources = [path for folder in ("drivers", "scripts", "tools")
               for path in TOP.glob(f"{folder}/**/*")
               if path.suffix in (".c", ".h", ".py", ".1")]
    named = {name for path in sources
             for name in re.findall(r"Documentation/[\w/-]+\.md", path.read_text())}
    assert named and [name for name in named if not (TOP / name).exists()] == []


def test_no_command_hides_in_a_fence():
    languages = {name for page in (README, *USER_PAGES) for name in FENCE.findall(page.read_text())}
    assert languages <= {"text", "ini", "dts", "python"}


@functools.cache
def options_by_command():
    names = re.findall(r"^  ((?:font )?[a-z-]+) ", command.run("--help").stdout.decode(), re.M)
    return {name: set(re.findall(OPTION, command.run(*name.split(), "--help").stdout.decode()))
            for name in names}


def uses(text):
    """The command and the options of each nhd-oled in a block or between backticks."""
    for name, rest in re.findall(r"(?:^    |`|\| |sudo |; do |=-?)nhd-oled +"
                                 r"((?:font )?[a-z][a-z-]*)([^`|;#\n]*)", text, re.M):
        yield name, set(re.findall(OPTION, "" if name in WRAPPERS else rest))


def test_the_manual_names_every_command_and_no_other():
    known = options_by_command()
    used = [use for page in PAGES for use in uses(page.read_text()) if use[0] != "font"]
    assert [(name, options) for name, options in used
            if name not in known or options - known[name]] == []
    assert {name for page in USER_PAGES for name, _ in uses(page.read_text())} >= set(known)


def test_options_that_stand_alone_are_the_commands():
    named = {option for name in ("command", "screens", "font-rom", "troubleshooting")
             for option in re.findall(r"(?<!Docker's )(?<!so add )`(--[a-z-]+)",
                                      (TOP / f"Documentation/user/{name}.md").read_text())}
    assert named and named - set().union(*options_by_command().values()) == set()


def test_the_man_page_has_an_entry_for_each_command():
    """nhd-oled/test_command_help.py does the same for options."""
    section = MAN_PAGE.partition(".SH COMMANDS")[2].partition(".SH")[0]
    entries = re.findall(r'^\.TP\n\.B[IR]? "?((?:font )?[a-z-]+)', section, re.M)
    assert sorted(entries) == sorted(options_by_command())
    examples = re.sub("(?m)^", "    ", MAN_PAGE.partition(".SH EXAMPLES")[2])
    assert all(options <= options_by_command()[name] for name, options in uses(examples))
