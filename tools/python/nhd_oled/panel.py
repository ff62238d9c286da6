# SPDX-License-Identifier: GPL-2.0-only
"""Finds the graphic panels in sysfs."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from . import names

DRIVER_PREFIX = "nhd-"
NODES = ("fb*", "nhd-oled/fb", "nhd-oled/*/fb")


class PanelNotFoundError(LookupError):
    """No panel, or more than one, answers to the name."""


class Panel(NamedTuple):
    """`name` is the kernel's, such as spi0.0. `directory` has the panel's settings."""

    name: str
    part: str
    chip: str
    framebuffer: Path
    directory: Path

    def __str__(self) -> str:
        return f"{self.name} ({self.part})"

    def read(self, name: str) -> str:
        """One of the driver's files, such as bus, clock_hz, rotation or fps."""
        return (self.directory / name).read_text().strip()

    @property
    def pins(self) -> dict[str, tuple[int, ...]]:
        """GPIO numbers by signal, such as {"dc": (24,), "reset": (25,)}."""
        signals = (word.split("=") for word in self.read("pins").split())
        return {signal: tuple(map(int, lines.split(","))) for signal, lines in signals}

    @property
    def part_names(self) -> list[str]:
        return [self.part, *self.read("aliases").split()]

    def is_called(self, name: str) -> bool:
        return (name.lower() in (self.name, self.framebuffer.name)
                or os.path.realpath(name) == str(self.framebuffer)
                or not names.distance(name, self.part_names))


def _node_of(framebuffer: Path) -> Path:
    """A container may have been given it under another name."""
    usual = Path("/dev", framebuffer.name)
    number = os.makedev(*map(int, (framebuffer / "dev").read_text().split(":")))
    for node in (usual, *(node for pattern in NODES for node in Path("/dev").glob(pattern))):
        if node.is_char_device() and node.stat().st_rdev == number:
            return node
    # The usual name may be another display's.
    return Path("/dev/nhd-oled", (framebuffer / "device").resolve().name, "fb")


def panels() -> list[Panel]:
    """Every graphic panel that is running."""
    found = []
    for framebuffer in Path("/sys/class/graphics").glob("fb[0-9]*"):
        directory = (framebuffer / "device").resolve()
        driver = (directory / "driver").resolve().name
        if driver.startswith(DRIVER_PREFIX):
            found.append(Panel(directory.name, (directory / "part").read_text().strip(),
                               driver.removeprefix(DRIVER_PREFIX), _node_of(framebuffer),
                               directory))
    return sorted(found)


def describe(running: list[Panel]) -> str:
    """The end of a message about a panel that was not found."""
    if not running:
        return "no graphic panel is running, and 'nhd-oled doctor' says why"
    return "the graphic panels are " + ", ".join(map(str, running))


def find(name: str | None = None) -> Panel:
    """The panel with that name, part number or framebuffer. With no name, the only one."""
    running = panels()
    matches = [panel for panel in running if name is None or panel.is_called(name)]
    matches = [panel for panel in matches if panel.framebuffer.exists()] or matches
    if len(matches) == 1:
        return matches[0]
    problem = "several panels match" if matches else "there is no such panel"
    hint = "" if matches else names.did_you_mean(
        name or "", {panel.part: panel.part_names for panel in running})
    raise PanelNotFoundError(f"cannot choose {repr(name) if name else 'a panel'}: {problem}; "
                             + describe(running) + hint)
