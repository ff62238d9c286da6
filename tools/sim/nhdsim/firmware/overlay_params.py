# SPDX-License-Identifier: GPL-2.0-only
"""Applies an overlay with parameters, as a dtoverlay= line in a Raspberry Pi's config.txt does.

The rules are the firmware's, as far as this project's overlays use them. Where the firmware
would log a bad parameter and go on, or cut a number down to size, this raises ValueError.
"""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .flat_tree import Node, cell, flatten, parse, reservations

BOOLEANS = {"y": 1, "yes": 1, "on": 1, "true": 1, "n": 0, "no": 0, "off": 0, "false": 0}
NUMBER_BASES = {r"0[xX][0-9a-fA-F]+": 16, r"0[0-7]*": 8, r"[1-9][0-9]*": 10}
DECLARATION = re.compile(r"(?P<property>[\w,+-]+)(?::(?P<offset>\d+)|(?P<flag>\?))?"
                         r"(?:=(?P<literal>.*)|\{(?P<lookup>.*)\})?")


@dataclass
class Assignment:
    """One of the changes that a parameter makes to a node of the overlay."""

    node: Node
    property: str
    offset: int | None
    is_flag: bool
    value: str

    def carry_out(self) -> None:
        properties = self.node.properties
        if self.is_flag:
            properties.pop(self.property, None)
            if _number(self.value):
                properties[self.property] = b""
        elif self.offset is not None:
            number = _number(self.value)
            _set_cell(self.node, self.property, self.offset, number)
            if self.property == "reg" and "@" in self.node.name:
                self.node.name = f"{self.node.name.partition('@')[0]}@{number:x}"
        elif self.property == "name":
            self.node.name = self.value
        elif self.property == "status" and self.value in (*BOOLEANS, "0", "1"):
            properties["status"] = b"okay\0" if _number(self.value) else b"disabled\0"
        else:
            properties[self.property] = self.value.encode() + b"\0"


def _number(text: str) -> int:
    if text in BOOLEANS:
        return BOOLEANS[text]
    for pattern, base in NUMBER_BASES.items():
        if re.fullmatch(pattern, text) and int(text, base) < 1 << 32:
            return int(text, base)
    raise ValueError(f"'{text}' is not on, off or a number from 0 to 4294967295")


def _set_cell(node: Node, name: str, offset: int, value: int) -> None:
    old = node.properties.get(name, b"").ljust(offset, b"\0")
    node.properties[name] = old[:offset] + cell(value) + old[offset + 4:]


def _node_at(root: Node, path: str) -> Node:
    """The node at a path that starts with / or with an alias."""
    alias, slash, rest = path.partition("/")
    start = (root.child("aliases") or Node("")).strings(alias) if alias else [""]
    node = root.find(start[0] + slash + rest) if start else None
    if not node:
        raise ValueError(f"the board has no node '{path}'")
    return node


def _by_phandle(root: Node) -> dict[int, Node]:
    return {phandle: node for _, node in root.walk() for phandle in node.cells("phandle")}


def _renumber(overlay: Node, first_free: int) -> None:
    """Moves the overlay's own phandles, and its references to them, clear of the board's."""
    for phandle, node in _by_phandle(overlay).items():
        _set_cell(node, "phandle", 0, phandle + first_free)
    for path, fixups in (overlay.child("__local_fixups__") or Node("")).walk():
        node = _node_at(overlay, path)
        for name in fixups.properties:
            for offset in fixups.cells(name):
                phandle = int.from_bytes(node.properties[name][offset:offset + 4], "big")
                _set_cell(node, name, offset, phandle + first_free)


def _resolve_labels(base: Node, overlay: Node) -> None:
    symbols = base.child("__symbols__") or Node("")
    fixups = overlay.child("__fixups__") or Node("")
    for label in fixups.properties:
        if label not in symbols.properties:
            raise ValueError(f"the board has no label '{label}'")
        phandle, = _node_at(base, symbols.strings(label)[0]).cells("phandle")
        for place in fixups.strings(label):
            path, name, offset = place.split(":")
            _set_cell(_node_at(overlay, path), name, int(offset), phandle)


def _switch_fragments(overlay: Node, switches: str) -> None:
    if not re.fullmatch(r"([+-]\d+)+", switches):
        raise ValueError(f"the overlay uses an unsupported rule, '{switches}'")
    for sign, number in re.findall(r"([+-])(\d+)", switches):
        contents, = _node_at(overlay, f"/fragment@{number}").children
        contents.name = "__overlay__" if sign == "+" else "__dormant__"


def _look_up(table: str, key: str) -> str:
    """The entry for the key, or else the entry that has no key."""
    entries = dict(entry.split("=", 1) for entry in table.split(","))
    if key not in entries and "" not in entries:
        raise ValueError(f"'{key}' is not one of {', '.join(entries)}")
    return entries[key if key in entries else ""]


def _rules(data: bytes) -> Iterator[tuple[int, str]]:
    """A parameter's targets: each a phandle and a declaration, with any cell literal inlined."""
    while data:
        phandle = int.from_bytes(data[:4], "big")
        declaration, _, data = data[4:].partition(b"\0")
        if declaration.endswith(b"="):
            declaration += b"%d" % int.from_bytes(data[:4], "big")
            data = data[4:]
        yield phandle, declaration.decode()


def _follow_rules(overlay: Node, rules: bytes, value: str) -> None:
    nodes = _by_phandle(overlay)
    for phandle, declaration in _rules(rules):
        if not phandle:
            _switch_fragments(overlay, declaration)
            continue
        rule = DECLARATION.fullmatch(declaration)
        if not rule:
            raise ValueError(f"the overlay uses an unsupported rule, '{declaration}'")
        given = _look_up(rule["lookup"], value) if rule["lookup"] else rule["literal"] or value
        offset = int(rule["offset"]) if rule["offset"] else None
        Assignment(nodes[phandle], rule["property"], offset, bool(rule["flag"]), given).carry_out()


def _merge(target: Node, source: Node) -> None:
    target.properties.update(source.properties)
    for node in source.children:
        existing = target.child(node.name)
        if existing:
            _merge(existing, node)
        else:
            target.children.append(node)


def parameters(tree: Node) -> dict[str, bytes]:
    """Those of an overlay, or of a board's own tree."""
    return (tree.child("__overrides__") or Node("")).properties


def link(base: Node, dtbo: bytes) -> Node:
    """An overlay, with its references to the board filled in."""
    overlay = parse(dtbo)
    _renumber(overlay, max(_by_phandle(base), default=0))
    _resolve_labels(base, overlay)
    return overlay


def set_parameter(tree: Node, parameter: str) -> None:
    """A parameter is 'name' or 'name=value'."""
    name, equals, value = parameter.partition("=")
    known = parameters(tree)
    if name not in known:
        near = difflib.get_close_matches(name, known, n=1)
        hint = f"did you mean '{near[0]}'?" if near else f"choose from {', '.join(known)}"
        raise ValueError(f"the overlay has no parameter '{name}': {hint}")
    try:
        _follow_rules(tree, known[name], value if equals else "true")
    except ValueError as error:
        raise ValueError(f"overlay parameter '{name}': {error}") from None


def merge(base: Node, overlay: Node) -> None:
    nodes = _by_phandle(overlay) | _by_phandle(base)
    for fragment in overlay.children:
        contents = fragment.child("__overlay__")
        if contents and fragment.name.startswith("fragment@"):
            contents.properties.pop("phandle", None)
            if "target-path" in fragment.properties:
                _merge(_node_at(base, fragment.strings("target-path")[0]), contents)
            else:
                _merge(nodes[fragment.cells("target")[0]], contents)


def apply(base_dtb: bytes, dtbo: bytes, given: Sequence[str]) -> bytes:
    """The board's tree with the overlay merged in."""
    base = parse(base_dtb)
    overlay = link(base, dtbo)
    for parameter in given:
        set_parameter(overlay, parameter)
    merge(base, overlay)
    return flatten(base, reservations(base_dtb))
