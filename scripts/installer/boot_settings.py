# SPDX-License-Identifier: GPL-2.0-only
"""What config.txt, with the files that it includes, tells the firmware of one board.

This is the one reader of it, for the installer, `nhd-oled doctor` and `nhd-oled wiring`.
"""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from . import InstallError
from .board import Board, from_model
from .config_txt import (BEGIN, BYTE_ORDER_MARK, END, LONGEST_LINE, OWN_LINE, split_lines, trimmed,
                         why_not_plain_text)

ON = ("", "on", "yes", "y", "true", "1")
LIVE_TREE = "sys/firmware/devicetree/base"
OTHER_SPELLINGS = {"device_tree_overlay": "dtoverlay", "dtparams": "dtparam",
                   "device_tree_param": "dtparam", "device_tree_params": "dtparam"}


@dataclass(frozen=True)
class Setting:
    path: Path
    number: int
    text: str  # as it was typed
    key: str  # as the firmware reads it: empty if it cannot
    value: str
    is_certain: bool  # it is under no filter that might fail
    failed_filter: str  # one above it that this board is sure to fail
    is_ours: bool
    is_too_long: bool
    follows_mark: bool  # a byte-order mark, which the firmware may or may not pass over

    def __str__(self) -> str:
        return f"{self.path}, line {self.number}"


@dataclass(frozen=True)
class Load:
    """A dtoverlay line, with the parameters of any dtparam lines below it."""

    line: Setting
    name: str
    parameters: dict[str, str] = field(default_factory=dict)
    continuations: list[Setting] = field(default_factory=list)

    @property
    def plain_name(self) -> str:
        return self.name.removesuffix(".dtbo").removesuffix("-pi5")

    def number(self, parameter: str, default: int) -> int:
        given = self.parameters.get(parameter, "")
        return int(given, 0) if re.fullmatch(r"0x[0-9a-fA-F]+|0|[1-9][0-9]*", given) else default


def parameters_in(text: str) -> dict[str, str]:
    return {word.partition("=")[0]: word.partition("=")[2] for word in text.split(",") if word}


def name_and_parameters(value: str) -> tuple[str, str]:
    """The two parts of a dtoverlay line. The boot partition ignores the name's case."""
    name, given = (*re.split("[,:]", value, maxsplit=1), "")[:2]
    return name.lower(), given


class BootSettings:
    def __init__(self, config: Path, board: Board, root: Path = Path("/")) -> None:
        self.config, self.board, self.root = config, board, root
        self.live_tree = root / LIVE_TREE
        # Why each of these files is not plain text.
        self.unreadable: dict[Path, str] = {}
        # By kind: the filter, and whether this board passes it, if that can be told.
        self._filters: dict[str, tuple[str, bool | None]] = {}
        self.typed_lines = list(self._read(config, ()))
        # Less those that this board is sure to skip.
        self.lines = [line for line in self.typed_lines if line.key and not line.failed_filter]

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
                 for name, value in parameters_in(line.value).items() if name in names]
        return found[-1] if found else None

    def every_load(self) -> list[Load]:
        found: list[Load] = []
        for line in self.lines:
            if line.key == "dtoverlay":
                name, given = name_and_parameters(line.value)
                found.append(Load(line, name, parameters_in(given)))
            elif line.key == "dtparam" and found:
                found[-1].parameters.update(parameters_in(line.value))
                found[-1].continuations.append(line)
        return [load for load in found if load.name]

    def loads(self, ours: bool = False) -> list[Load]:
        """The overlays outside our block, or those in it."""
        return [load for load in self.every_load() if load.line.is_ours == ours]

    def _read(self, path: Path, parents: tuple[Path, ...]) -> Iterator[Setting]:
        content, in_block = path.read_bytes() if path.exists() else b"", False
        if fault := why_not_plain_text(content):
            self.unreadable[path] = fault
            return
        for number, whole in enumerate(split_lines(content), 1):
            line = trimmed(whole[:LONGEST_LINE])
            in_block = line == BEGIN or (in_block and line != END)
            if header := re.match(r"\[(.*?)\]", line):
                self._apply_filter(header[1].lower())
            if header or line[:1] in ("", "#"):
                continue
            match = re.match(r"(\w+)(?:=|(?<=include)\s+)(\S*)", line, re.ASCII)
            key, value = match.groups() if match else ("", "")
            failed = [name for name, passes in self._filters.values() if passes is False]
            yield Setting(path, number, trimmed(whole).encode("latin-1").decode(errors="replace"),
                          OTHER_SPELLINGS.get(key, key), value,
                          is_certain=all(passes for _, passes in self._filters.values()),
                          failed_filter=f"[{failed[0]}]" if failed else "",
                          is_ours=in_block and bool(OWN_LINE.match(line)),
                          is_too_long=len(whole.rstrip(" \t\r\n")) > LONGEST_LINE,
                          follows_mark=whole.startswith(BYTE_ORDER_MARK))
            included = self.path(value) if key == "include" and not failed else None
            if included and included.is_file() and included not in (*parents, path):
                yield from self._read(included, (*parents, path))

    def _apply_filter(self, name: str) -> None:
        if name == "all":
            self._filters.clear()
        elif re.match(r"(pi|cm)\d", name):
            self._filters["model"] = name, name in self.board.filters if self.board.chip else None
        else:
            self._filters[re.split(r"[\d=]", name)[0]] = name, False if name == "none" else None


def _find_config(boot: Path) -> Path | None:
    if (boot / "firmware/config.txt").exists():
        return boot / "firmware/config.txt"
    if (boot / "config.txt").exists():
        # Where there is a /boot/firmware, this is only a notice that points there.
        if (boot / "firmware").is_dir() and not (boot / "overlays").is_dir():
            raise InstallError(f"{boot}/firmware has no config.txt: mount the boot partition")
        return boot / "config.txt"
    return None


def of_machine(root: Path = Path("/")) -> BootSettings | None:
    """None if it has no config.txt."""
    config, model = _find_config(root / "boot"), root / LIVE_TREE / "model"
    name = model.read_text(errors="replace").strip("\0\n") if model.exists() else ""
    return BootSettings(config, from_model(name), root) if config else None


def inspected_root() -> Path:
    """Where the commands that change nothing find the machine's files, as nhd-oled itself does."""
    return Path(os.environ.get("NHD_OLED_ROOT") or "/")
