# SPDX-License-Identifier: GPL-2.0-only
"""Small TrueType fonts whose glyphs are made of squares."""

import struct

import numpy as np


def outline(ink, unit, below):
    rows, columns = np.nonzero(ink[::-1])
    points = [(round((x + right) * unit), round((y + up - below) * unit))
              for y, x in zip(rows, columns) for right, up in ((0, 0), (0, 1), (1, 1), (1, 0))]
    if not points:
        return b"", 0
    steps = np.diff([(0, 0), *points], axis=0).T.astype(">i2")
    corners = (*np.min(points, axis=0), *np.max(points, axis=0))
    return (struct.pack(f">5h{len(rows)}HH", len(rows), *corners, *range(3, len(points), 4), 0)
            + b"\1" * len(points) + steps.tobytes()), corners[0]


def truetype(glyphs, size, em=1024, below=0, line_gap=0, more=()):
    """`glyphs` has an array of pixels for each character, and `size` of those make the em."""
    unit, count = em / size, len(glyphs) + 1
    shapes = [(b"", 0), *(outline(ink, unit, below) for ink in glyphs.values())]
    widths = [0, *(round(ink.shape[1] * unit) for ink in glyphs.values())]
    groups = b"".join(struct.pack(">3I", code, code, index) for code, index in
                      sorted((ord(char), index) for index, char in enumerate(glyphs, 1)))
    ascent, descent = round((size - below + line_gap) * unit), round(-below * unit)
    tables = {
        b"head": struct.pack(">4I2H16x4h2H3h", 1 << 16, 0, 0, 0x5f0f3cf5, 0, em, 0, descent, em,
                             ascent, 0, 8, 2, 1, 0),
        b"hhea": struct.pack(">I2h26xH", 1 << 16, ascent, descent, count),
        b"maxp": struct.pack(">I3H20x", 1 << 16, count, 999, 999),
        b"hmtx": b"".join(struct.pack(">Hh", width, left)
                          for width, (_, left) in zip(widths, shapes)),
        b"cmap": struct.pack(">4HI2H3I", 0, 1, 3, 10, 12, 12, 0, 16 + len(groups), 0, count - 1)
        + groups,
        b"loca": np.cumsum([0, *(len(data) for data, _ in shapes)]).astype(">u4").tobytes(),
        b"glyf": b"".join(data for data, _ in shapes) + bytes(4), **dict(more)}
    header, body = struct.pack(">IH6x", 1 << 16, len(tables)), b""
    for tag, data in sorted(tables.items()):
        header += struct.pack(">4s3I", tag, 0, 12 + 16 * len(tables) + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    return header + body


def svg_table():
    """For the first glyph."""
    picture = b'<svg xmlns="http://www.w3.org/2000/svg"><circle id="glyph1" r="400"/></svg>'
    return {b"SVG ": struct.pack(">H2I3H2I", 0, 10, 0, 1, 1, 1, 14, len(picture)) + picture}


def colr_version_1():
    """The first glyph is the second one's outline, filled with red."""
    paints = struct.pack(">IHI", 1, 1, 10) + bytes.fromhex("0a 000006 0002  02 0000 4000")
    return {b"COLR": struct.pack(">2H2IH5I", 1, 0, 0, 0, 0, 34, 0, 0, 0, 0) + paints,
            b"CPAL": struct.pack(">4HIH4B", 0, 1, 1, 1, 14, 0, 0, 0, 255, 255)}
