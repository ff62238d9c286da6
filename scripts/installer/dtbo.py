# SPDX-License-Identifier: GPL-2.0-only
"""Looks into anyone's compiled overlay: its parameters, and the pins and buses that it takes."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

MAGIC = 0xD00DFEED
BEGIN_NODE, END_NODE, PROPERTY, NOP, END = 1, 2, 3, 4, 9
# The board's labels get phandles from here up, clear of the overlay's own.
FIRST_LABEL = 0xF0000000
SWITCHES = {"": 1, "on": 1, "yes": 1, "y": 1, "true": 1, "off": 0, "no": 0, "n": 0, "false": 0}

Node = dict[str, bytes]


@dataclass(frozen=True)
class Needs:
    gpios: set[int]
    selects: set[tuple[str, int]]  # each an SPI bus and a chip select
    uses_i2s: bool


def _cells(node: Node, name: str) -> list[int]:
    value = node.get(name, b"")
    return [int.from_bytes(value[at:at + 4], "big") for at in range(0, len(value) - 3, 4)]


def _strings(node: Node, name: str) -> list[str]:
    return node.get(name, b"").decode("latin-1").split("\0")[:-1]


def _set_cell(node: Node, name: str, offset: int, value: int) -> None:
    old = node.get(name, b"").ljust(offset, b"\0")
    node[name] = old[:offset] + (value & 0xFFFFFFFF).to_bytes(4, "big") + old[offset + 4:]


def _nodes_by_path(blob: bytes) -> dict[str, Node]:
    def string(start: int) -> str:
        return blob[start:blob.index(0, start)].decode("latin-1")

    magic, size, at, strings = struct.unpack_from(">4I", blob)
    nodes: dict[str, Node] = {}
    path: list[str] = []
    while magic == MAGIC and size <= len(blob):
        token, = struct.unpack_from(">I", blob, at)
        at += 4
        if token == BEGIN_NODE:
            path.append(string(at))
            nodes["/".join(path)] = {}
            at += len(path[-1]) + 1
        elif token == PROPERTY:
            length, name = struct.unpack_from(">II", blob, at)
            nodes["/".join(path)][string(strings + name)] = blob[at + 8:at + 8 + length]
            at += 8 + length
        elif token == END_NODE:
            path.pop()
        elif token == END:
            return nodes
        elif token != NOP:
            break
        at += -at % 4
    raise ValueError("not a device tree")


def _rules(data: bytes) -> Iterator[tuple[int, str]]:
    """A parameter's targets, each a phandle and a declaration, up to any look-up table."""
    while data:
        phandle = int.from_bytes(data[:4], "big")
        declaration, _, data = data[4:].partition(b"\0")
        if b"{" in declaration:
            return
        if declaration.endswith(b"=") and b":" in declaration:
            declaration, data = b"%s%d" % (declaration, int.from_bytes(data[:4], "big")), data[4:]
        yield phandle, declaration.decode("latin-1")


class Overlay:
    def __init__(self, blob: bytes) -> None:
        self._nodes = _nodes_by_path(blob)
        fixups = self._nodes.get("/__fixups__", {})
        self.parameters = self._nodes.get("/__overrides__", {})
        # Those that the board's tree must have, by the phandles that stand for them here.
        self.labels = dict(enumerate(fixups, FIRST_LABEL))
        for phandle, label in self.labels.items():
            for place in _strings(fixups, label):
                path, name, offset = place.split(":")
                _set_cell(self._nodes[path], name, int(offset), phandle)
        self._paths = {phandle: path for path, node in self._nodes.items()
                       for phandle in _cells(node, "phandle")}
        self._awake = {path.split("/")[1]: path.endswith("/__overlay__") for path in self._nodes
                       if re.fullmatch("/fragment[^/]*/__(overlay|dormant)__", path)}

    def _follow(self, phandle: int, declaration: str, given: str) -> None:
        target, has_literal, literal = declaration.partition("=")
        text = literal if phandle and has_literal else given
        number = int(text, 0) if re.fullmatch(r"0x[0-9a-fA-F]+|0|[1-9][0-9]*", text) \
            else SWITCHES.get(text)
        node = self._nodes.get(self._paths.get(phandle, "none"), {})
        name, _, offset = target.partition(":")
        if not phandle:
            for sign, fragment in re.findall(r"([-+=!])(\d+)", declaration):
                self._awake[f"fragment@{fragment}"] = {"+": True, "-": False, "=": bool(number),
                                                       "!": not number}[sign]
        elif offset.isdecimal() and number is not None:
            _set_cell(node, name, int(offset), number)
        elif name == "status" and number is not None:
            node[name] = b"okay\0" if number else b"disabled\0"
        elif name[-1:] in ("?", "!"):
            if bool(number) == name.endswith("!"):
                node.pop(name[:-1], None)
        elif not offset:
            node[name] = text.encode("latin-1") + b"\0"

    def _target(self, fragment: str) -> str:
        """The label or the path of the board's node that a fragment adds to."""
        node = self._nodes[f"/{fragment}"]
        labels = [self.labels.get(phandle, "") for phandle in _cells(node, "target")]
        return [*labels, *_strings(node, "target-path"), ""][0]

    def _gpios_of(self, node: Node) -> Iterator[int]:
        def is_header(phandle: int) -> bool:
            return self.labels.get(phandle) == "gpio"

        yield from _cells(node, "brcm,pins")
        yield from map(int, re.findall(r"\bgpio(\d+)", " ".join(_strings(node, "pins"))))
        if any(map(is_header, _cells(node, "interrupt-parent"))):
            yield from _cells(node, "interrupts")[:1]
        for name in node:
            cells = _cells(node, name) if re.search("gpios?$", name) else []
            yield from (pin for phandle, pin in zip(cells, cells[1:]) if is_header(phandle))

    def needs(self, parameters: dict[str, str]) -> Needs:
        """Sets the parameters, as the firmware would, and sees what is switched on then."""
        for name, given in parameters.items():
            for phandle, declaration in _rules(self.parameters.get(name, b"")):
                self._follow(phandle, declaration, given)
        gpios: set[int] = set()
        selects: set[tuple[str, int]] = set()
        for path, node in self._nodes.items():
            fragment, *below = path.removeprefix("/").split("/")
            if not self._awake.get(fragment) or _strings(node, "status") == ["disabled"]:
                continue
            gpios.update(self._gpios_of(node))
            bus = self._target(fragment)
            is_device = len(below) == 2 and _strings(node, "compatible") not in ([], ["spidev"])
            if is_device and re.fullmatch(r"spi\d", bus):
                selects.update((bus, select) for select in _cells(node, "reg")[:1])
        uses_i2s = any(re.fullmatch(r"i2s(_clk_\w+)?", label) for label in self.labels.values())
        return Needs(gpios, selects, uses_i2s)


def read(path: Path) -> Overlay:
    """Raises ValueError if the file is damaged."""
    try:
        return Overlay(path.read_bytes())
    except (struct.error, LookupError) as error:
        raise ValueError(error) from None
