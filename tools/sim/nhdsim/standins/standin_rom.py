# SPDX-License-Identifier: GPL-2.0-only
"""A stand-in for the Multi-Font ROM, made from Debian's bitmap fonts.

No dump of the real ROM is public. This image has its arrangement but other glyphs, apart from
five whose real bytes are known. It is built by listing each font's characters in order, with no
address arithmetic, so that it checks the driver's map instead of repeating it.
"""

import hashlib
import re
import subprocess
import tempfile
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import CACHE

FONT_DIR = Path("/usr/share/fonts/X11/misc")
SOURCES = ("unifont", "clR6x8", "clR7x8", "5x7", "clR6x10")
SIZE = 1 << 20
ERASED = b"\xff"

RECORDED = {
    264: "7E1111117E000000",
    272: "7F49494936000000",
    2064: "0000E010E0000000 7807040404077800",
    4194: "000B 000000E0F818F8E00000000000000000 40783F0F0C0C0C0F3F78400000000000",
    4228: "000C 00F8F81818181818F8F0000000000000 007F7F6363636363673E1C0000000000",
}


@dataclass(frozen=True)
class Shape:
    """Lit pixels, as (x, y) from the cell's top left corner."""

    width: int = 0
    ink: frozenset[tuple[int, int]] = frozenset()

    def columns(self, count: int, bands: int) -> bytes:
        packed = bytearray(count * bands)
        for x, y in self.ink:
            if 0 <= x < count and 0 <= y < 8 * bands:
                packed[y // 8 * count + x] |= 1 << y % 8
        return bytes(packed)

    def trimmed(self) -> "Shape":
        """With one blank column, on the right."""
        if not self.ink:
            return Shape(self.width // 2)
        left = min(x for x, _ in self.ink)
        right = max(x for x, _ in self.ink)
        return Shape(min(right - left + 2, 16), frozenset((x - left, y) for x, y in self.ink))


class SourceFont:
    """An X11 bitmap font, with `ascent` rows above its baseline and `margin` columns cut off."""

    def __init__(self, name: str, ascent: int, margin: int = 0) -> None:
        bdf = subprocess.run(["pcf2bdf", str(source_path(name))], check=True,
                             capture_output=True, encoding="latin-1").stdout
        self._ascent = ascent
        self._margin = margin
        self._glyphs = {
            chr(int(code)): (box, rows) for code, box, rows in re.findall(
                r"^ENCODING (\d+)\n.*?^BBX ([^\n]+)\nBITMAP\n(.*?)^ENDCHAR", bdf, re.M | re.S)}

    def shape(self, char: str | None, widest: int = 16) -> Shape:
        """Blank for an unassigned code, and for a glyph that the cell cannot hold."""
        if char is None or char not in self._glyphs or unicodedata.category(char) in ("Cc", "Cn"):
            return Shape()
        box, rows = self._glyphs[char]
        width, height, left, bottom = map(int, box.split())
        if width > widest:
            return Shape()
        top = self._ascent - bottom - height
        return Shape(width, frozenset(
            (max(left, 0) + x - self._margin, top + y) for y, row in enumerate(rows.split())
            for x in range(width) if int(row, 16) >> (4 * len(row) - 1 - x) & 1))


def source_path(name: str) -> Path:
    path = FONT_DIR / f"{name}.pcf.gz"
    if not path.exists():
        raise FileNotFoundError(f"{path} is missing: install xfonts-base and xfonts-unifont")
    return path


def span(first: str, count: int) -> list[str | None]:
    return [chr(ord(first) + offset) for offset in range(count)]


def decoded(encoded: Iterable[int], codec: str) -> str | None:
    try:
        return bytes(encoded).decode(codec)
    except UnicodeDecodeError:
        return None


def grid(codec: str, first_row: int, count: int) -> list[str | None]:
    """Characters of a 94 x 94 standard in reading order, from the start of a row."""
    cells = [(160 + row, 160 + cell) for row in range(first_row, 95) for cell in range(1, 95)]
    return [decoded(pair, codec) for pair in cells[:count]]


def areas() -> Iterator[tuple[int, Callable[[str | None], bytes], list[str | None]]]:
    """Each run of fonts: where the datasheet starts it, how to store a glyph, and which."""
    unifont = SourceFont("unifont", 14)
    small, medium = SourceFont("clR6x8", 7, margin=1), SourceFont("clR7x8", 7)
    small_accented, tall = SourceFont("5x7", 7), SourceFont("clR6x10", 8, margin=1)

    def dots_5x7(char: str | None) -> bytes:
        font = small if char and char.isascii() else small_accented
        return font.shape(char).columns(5, 1) + bytes(3)

    def dots_8x16(char: str | None) -> bytes:
        return unifont.shape(char, widest=8).columns(8, 2)

    def dots_16x16(char: str | None) -> bytes:
        return unifont.shape(char).columns(16, 2)

    def with_width(shape: Shape) -> bytes:
        return shape.width.to_bytes(2, "big") + shape.columns(16, 2)

    def proportional(char: str | None) -> bytes:
        return with_width(unifont.shape(char).trimmed())

    printable = span(" ", 96)
    european = (printable + span("\N{NO-BREAK SPACE}", 224) + span("Ơ", 48) + span("ǰ", 16)
                + span("Ȑ", 16) + span("Ạ", 96) + span("Ͱ", 96) + span("Ѐ", 96) + span("Ґ", 112))
    arabic = span("\u0600", 256) + span("\ufb50", 176) + span("\ufe70", 144)
    iso_parts = [part for part in range(1, 17) if part not in (6, 12)]

    yield 0, dots_5x7, printable
    yield 768, lambda char: medium.shape(char).columns(8, 1), printable
    yield 1536, dots_8x16, printable
    yield 3072, proportional, printable
    yield 6336, dots_8x16, european + span("\u0590", 112) + span("\u0e00", 128)
    yield 22976, proportional, european
    # Joined letters have to touch, so these keep their whole cell.
    yield 50176, lambda char: with_width(unifont.shape(char)), arabic
    yield 69760, dots_16x16, grid("gb2312", 1, 846) + grid("gb2312", 16, 6768)
    yield 379744, dots_16x16, grid("euc_kr", 1, 1115) + grid("euc_kr", 16, 2350)
    yield 490624, dots_16x16, (grid("euc_jp", 1, 1362) + grid("euc_jp", 16, 2965)
                               + grid("euc_jp", 48, 3390) + [None] * 282)
    yield 946992, dots_5x7, [decoded([byte], f"iso8859_{part}")
                             for part in iso_parts for byte in range(128, 256)]
    # What the seven LCM sets hold is unknown: each has Latin-1 here.
    yield 961328, lambda char: tall.shape(char).columns(5, 2), span("\0", 256) * 7


def build() -> bytes:
    rom = bytearray()
    for start, store, characters in areas():
        if len(rom) > start:
            raise ValueError(f"the font before address {start} runs {len(rom) - start} bytes over")
        rom += ERASED * (start - len(rom)) + b"".join(map(store, characters))
    for address, text in RECORDED.items():
        recorded = bytes.fromhex(text)
        rom[address:address + len(recorded)] = recorded
    return bytes(rom.ljust(SIZE, ERASED))


def image_path() -> Path:
    """The image, built once for each version of this file and of the fonts."""
    digest = hashlib.sha256()
    for path in (Path(__file__), *map(source_path, SOURCES)):
        digest.update(path.read_bytes())
    image = CACHE / f"stand-in-rom-{digest.hexdigest()[:12]}.bin"
    if not image.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            fresh = Path(scratch) / image.name
            fresh.write_bytes(build())
            fresh.replace(image)
    return image
