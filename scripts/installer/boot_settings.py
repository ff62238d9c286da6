# SPDX-License-Identifier: GPL-2.0-only
"""What config.txt, with the files that it includes, tells the firmware of one board."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from . import InstallError
from .board import Board
from .config_txt import BEGIN, END, LONGEST_LINE, OWN_LINE, split_lines, trimmed

ON = ("", "on", "yes", "y", "true", "1")


@dataclass(frozen=True)
class Setting:
    path: Path
    number: int
    key: str
    value: str
    is_certain: bool  # it is under no filter that might fail
    is_ours: bool

    def __str__(self) -> str:
        return f"{self.path}, line {self.number}"


@dataclass(frozen=True)
class Load:
    """A dtoverlay line, with the parameters of any dtparam lines below it."""

    line: Setting
    name: str
    parameters: dict[str, str] = field(default_factory=dict)

    def number(self, parameter: str, default: int) -> int:
        given = self.parameters.get(parameter, "")
        return int(given, 0) if re.fullmatch(r"0x[0-9a-fA-F]+|0|[1-9][0-9]*", given) else default


def find_config() -> Path | None:
    if Path("/boot/firmware/config.txt").exists():
        return Path("/boot/firmware/config.txt")
    if Path("/boot/config.txt").exists():
        # Where there is a /boot/firmware, this is only a notice that points there.
        if Path("/boot/firmware").is_dir() and not Path("/boot/overlays").is_dir():
            raise InstallError("/boot/firmware has no config.txt: mount the boot partition")
        return Path("/boot/config.txt")
    return None


def _parameters(text: str) -> dict[str, str]:
    return {word.partition("=")[0]: word.partition("=")[2] for word in text.split(",") if word}


class BootSettings:
    """Leaves out the lines that this board is sure to skip."""

    def __init__(self, config: Path, board: Board) -> None:
        self.config, self.board = config, board
        self._filters: dict[str, bool | None] = {}
        self.lines = list(self._read(config, ()))

    def path(self, name: str) -> Path | None:
        """A file as config.txt names it. The firmware cannot leave the boot partition."""
        return None if ".." in name.split("/") else self.config.parent / name.lstrip("/")

    def value(self, key: str, default: str = "") -> str:
        return next((line.value for line in reversed(self.lines)
                     if line.key == key and line.is_certain), default)

    def possible_values(self, key: str) -> set[str]:
        return {line.value for line in self.lines if line.key == key}

    def parameter(self, *names: str) -> tuple[Setting, str] | None:
        """The last dtparam that has one of these names, and its value."""
        found = [(line, value) for line in self.lines if line.key == "dtparam" and not line.is_ours
                 for name, value in _parameters(line.value).items() if name in names]
        return found[-1] if found else None

    def loads(self, ours: bool = False) -> list[Load]:
        """The overlays outside our block, or those in it."""
        found: list[Load] = []
        for line in self.lines:
            if line.key in ("dtoverlay", "device_tree_overlay"):
                name, given = (*re.split("[,:]", line.value, maxsplit=1), "")[:2]
                found.append(Load(line, name.lower().removesuffix(".dtbo"), _parameters(given)))
            elif line.key == "dtparam" and found:
                found[-1].parameters.update(_parameters(line.value))
        return [load for load in found if load.name and load.line.is_ours == ours]

    def _read(self, path: Path, parents: tuple[Path, ...]) -> Iterator[Setting]:
        in_block = False
        for number, whole in enumerate(split_lines(path.read_bytes()), 1):
            line = trimmed(whole[:LONGEST_LINE])
            in_block = line == BEGIN or (in_block and line != END)
            if header := re.match(r"\[(.*?)\]", line):
                self._apply_filter(header[1].lower())
            match = re.match(r"(\w+)(?:=|(?<=include)\s+)(\S*)", line)
            if not match or False in self._filters.values():
                continue
            key, value = match.groups()
            is_ours = in_block and bool(OWN_LINE.match(line))
            yield Setting(path, number, key, value, None not in self._filters.values(), is_ours)
            included = self.path(value) if key == "include" else None
            if included and included.is_file() and included not in (*parents, path):
                yield from self._read(included, (*parents, path))

    def _apply_filter(self, name: str) -> None:
        if name == "all":
            self._filters.clear()
        elif re.match(r"(pi|cm)\d", name):
            self._filters["model"] = name in self.board.filters if self.board.chip else None
        else:
            self._filters[re.split(r"[\d=]", name)[0]] = False if name == "none" else None
