# SPDX-License-Identifier: GPL-2.0-only
"""Reads the tables in the drivers' C. It needs no compiler, which may not be installed yet."""

import re
from collections.abc import Iterator
from pathlib import Path

STRING = r'"[^"]*"(?:\s*"[^"]*")*'
Members = dict[str, str]


def text_of(literal: str) -> str:
    return "".join(re.findall(r'"([^"]*)"', literal))


def _members(initialiser: str) -> Members:
    return dict(re.findall(rf"\.(\w+) = (?:{{\s*)?({STRING}|[^.,{{}}\s][^,{{}}\n]*)", initialiser))


class Source:
    """A file, with the headers beside it that it includes, and their plain macros expanded."""

    def __init__(self, path: Path) -> None:
        text = path.read_text()
        headers = [path.with_name(name) for name in re.findall(r'#include "(\w+\.h)"', text)]
        text = "".join(header.read_text() for header in headers) + text
        text = re.sub(r"/\*.*?\*/|\\\n", "", text, flags=re.S)
        macros = dict(re.findall(r"^#define (\w+)\s+(\..*)", text, re.M))
        self._text = re.sub(r"\w+", lambda word: macros.get(word[0], word[0]), text)

    def struct(self, name: str) -> Members:
        """Each designated member's expression, nested ones too."""
        body, = re.findall(rf"^static const struct \w+ {name} = {{(.*?)^}};", self._text,
                           re.M | re.S)
        return _members(body)

    def rows(self) -> Iterator[Members]:
        """As struct nhd_part has them."""
        listing, = re.findall(r"^#define \w+_PARTS\(row\)(.*)", self._text, re.M)
        for row in listing.split("\trow(")[1:]:
            first = re.match(rf"({STRING}),\s*&(\w+),\s*(\w+),\s*({STRING})", row)
            if not first:
                raise ValueError(f"a row must start as NHD_PART() does: {row}")
            yield {**dict(zip(("name", "module", "evidence", "about"), first.groups())),
                   **_members(row[first.end():].rstrip().removesuffix(")"))}


def other_chips(path: Path) -> list[tuple[str, ...]]:
    """The three strings of each row."""
    return re.findall(r'{ "(.*?)",\s+"(.*?)",\s+"(.*?)" }', path.read_text())
