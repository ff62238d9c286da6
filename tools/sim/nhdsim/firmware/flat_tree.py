# SPDX-License-Identifier: GPL-2.0-only
"""Reads and writes flattened device trees (.dtb and .dtbo files)."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

MAGIC = 0xD00DFEED
HEADER = struct.Struct(">10I")
RESERVATION_END = bytes(16)
BEGIN_NODE, END_NODE, PROPERTY, NOP, END = 1, 2, 3, 4, 9


def cell(value: int) -> bytes:
    return value.to_bytes(4, "big")


@dataclass
class Node:
    name: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list[Node] = field(default_factory=list)

    def child(self, name: str) -> Node | None:
        return next((node for node in self.children if node.name == name), None)

    def find(self, path: str) -> Node | None:
        """The node at a path below this one."""
        node: Node | None = self
        for name in filter(None, path.split("/")):
            node = node.child(name) if node else None
        return node

    def walk(self, path: str = "") -> Iterator[tuple[str, Node]]:
        """This node and all below it, with their paths."""
        yield path or "/", self
        for node in self.children:
            yield from node.walk(f"{path}/{node.name}")

    def cells(self, name: str) -> list[int]:
        return [value for value, in struct.iter_unpack(">I", self.properties.get(name, b""))]

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode().split("\0")[:-1]


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _string_at(blob: bytes, offset: int) -> bytes:
    return blob[offset:blob.index(0, offset)]


def parse(blob: bytes) -> Node:
    """The root node of a flattened tree."""
    if len(blob) < HEADER.size or blob[:4] != cell(MAGIC):
        raise ValueError("not a flattened device tree")
    _, size, offset, strings, *_ = HEADER.unpack_from(blob)
    if size > len(blob):
        raise ValueError("the device tree is cut short")
    open_nodes = [Node("")]
    while True:
        token, = struct.unpack_from(">I", blob, offset)
        offset += 4
        if token == BEGIN_NODE:
            name = _string_at(blob, offset)
            offset += len(_padded(name + b"\0"))
            node = Node(name.decode())
            open_nodes[-1].children.append(node)
            open_nodes.append(node)
        elif token == END_NODE:
            open_nodes.pop()
        elif token == PROPERTY:
            length, name_offset = struct.unpack_from(">II", blob, offset)
            value = blob[offset + 8:offset + 8 + length]
            offset += 8 + len(_padded(value))
            open_nodes[-1].properties[_string_at(blob, strings + name_offset).decode()] = value
        elif token == END:
            return open_nodes[0].children[0]
        elif token != NOP:
            raise ValueError(f"the device tree has an unknown token, {token:#x}")


def reservations(blob: bytes) -> bytes:
    """A flattened tree's table of reserved memory, without its terminator."""
    start = end = HEADER.unpack_from(blob)[4]
    while any(blob[end:end + len(RESERVATION_END)]):
        end += len(RESERVATION_END)
    return blob[start:end]


def flatten(root: Node, reserved: bytes = b"") -> bytes:
    strings = bytearray()
    offsets: dict[str, int] = {}

    def encode(node: Node) -> bytes:
        parts = [cell(BEGIN_NODE), _padded(node.name.encode() + b"\0")]
        for name, value in node.properties.items():
            if name not in offsets:
                offsets[name] = len(strings)
                strings.extend(name.encode() + b"\0")
            parts += [cell(PROPERTY), cell(len(value)), cell(offsets[name]), _padded(value)]
        return b"".join([*parts, *map(encode, node.children), cell(END_NODE)])

    structure = encode(root) + cell(END)
    reserved += RESERVATION_END
    structure_at = HEADER.size + len(reserved)
    strings_at = structure_at + len(structure)
    header = HEADER.pack(MAGIC, strings_at + len(strings), structure_at, strings_at, HEADER.size,
                         17, 16, 0, len(strings), len(structure))
    return header + reserved + structure + strings
