# SPDX-License-Identifier: GPL-2.0-only
"""Adds our block to a Raspberry Pi's config.txt, or takes it out. All other bytes are kept."""

import re
from collections.abc import Callable, Sequence

from . import InstallError

BEGIN = "# nhd-oled: begin"
END = "# nhd-oled: end"
LONGEST_LINE = 98
BYTE_ORDER_MARK = "\xef\xbb\xbf"
MARK_DOUBT = "the firmware may skip it, as it follows a byte-order mark"
MARK_CURE = "put an empty line above it, or save the file without that mark"
OWN_LINE = re.compile(r"dtoverlay=(nhd-|(spi[12]-\dcs(-pi5)?|i2c\d)$)|dtparam=|\[all\]$"
                      r"|# nhd-oled: (?!begin|end)")


def overlay_lines(overlay: str, parameters: Sequence[str]) -> list[str]:
    """The lines that load an overlay, each short enough for the firmware."""
    lines = [f"dtoverlay={overlay}"]
    for parameter in parameters:
        if len(f"{lines[-1]},{parameter}") <= LONGEST_LINE:
            lines[-1] += f",{parameter}"
        else:
            lines.append(f"dtparam={parameter}")
    return lines


def trimmed(line: str) -> str:
    return line.removeprefix(BYTE_ORDER_MARK).strip(" \t\r\n")


def split_lines(content: bytes) -> list[str]:
    """Latin-1 gives back every byte, whatever the file's real encoding."""
    return re.findall(r"[^\n]*\n|[^\n]+", content.decode("latin-1"))


def why_not_plain_text(content: bytes) -> str:
    if b"\0" in content:
        return "is UTF-16 or binary"
    return "has lines that end in CR alone" if re.search(b"\r[^\r\n]", content) else ""


class ConfigTxt:
    def __init__(self, content: bytes, name: str = "config.txt") -> None:
        if fault := why_not_plain_text(content):
            raise InstallError(f"{name} {fault}: save it as plain text, then try again")
        self.lines = split_lines(content)
        self.newline = "\r\n" if 2 * content.count(b"\r\n") > content.count(b"\n") else "\n"
        marks = [(number, setting) for number, setting in enumerate(map(trimmed, self.lines))
                 if setting in (BEGIN, END)]
        if marks and [mark for _, mark in marks] != [BEGIN, END]:
            raise InstallError(f"{name}, line {marks[-1][0] + 1}: '{BEGIN}' and '{END}' must come "
                               "once each, in that order. Mend or delete them, then try again")
        self.has_block = bool(marks)
        self.start = marks[0][0] if marks else len(self.lines)
        self.stop = marks[1][0] + 1 if marks else len(self.lines)

    def own_settings(self) -> list[str]:
        """What our block says, with any changes that the user made to it."""
        settings = map(trimmed, self.lines[self.start:self.stop])
        return [line for line in settings if OWN_LINE.match(line) and line.startswith("dt")]

    def with_each_setting(self, change: Callable[[str], str]) -> bytes:
        """The file, with each line of our block changed where it stands."""
        block = [line.replace(trimmed(line), change(trimmed(line)), 1)
                 for line in self.lines[self.start:self.stop]]
        return "".join(self.lines[:self.start] + block + self.lines[self.stop:]).encode("latin-1")

    def with_block(self, settings: Sequence[str]) -> bytes:
        before = "".join(self.lines[:self.start])
        if before and not before.endswith("\n"):
            before += self.newline
        block = "".join(line + self.newline for line in (BEGIN, "[all]", *settings, END))
        return (before + block + "".join(self._after())).encode("latin-1")

    def without_block(self) -> bytes:
        before, after = self.lines[:self.start], self._after()
        # What the user added below the block relies on the block's [all].
        sections = re.findall(r"^\[.*?\]", "\n".join(map(trimmed, before)).lower(), re.M)
        following = [line for line in map(trimmed, after) if line and line[0] != "#"]
        if sections[-1:] not in ([], ["[all]"]) and following and following[0].lower() != "[all]":
            after.insert(0, "[all]" + self.newline)
        return "".join(before + after).encode("latin-1")

    def _after(self) -> list[str]:
        """The lines below the block, after any of the user's own that strayed into it."""
        strays = [line for line in self.lines[self.start + 1:self.stop - 1]
                  if not OWN_LINE.match(trimmed(line))]
        return strays + self.lines[self.stop:]
