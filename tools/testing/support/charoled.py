# SPDX-License-Identifier: GPL-2.0-only
"""What the character display's tests share."""

import functools
import subprocess

import numpy as np

from nhdsim import TOP, build, parts, wiring
from nhdsim.standins.model import Model
from nhdsim.views import character

TEXT = TOP / "drivers" / "text"
PURE = ("alphabet.c", "charmap.c", "codes.c", "frame.c", "glyph.c", "parser.c", "rings.c",
        "screen.c", "terminal.c", "unicode.c")
L = "\x1b[L"


def art(picture):
    rows = [int(row.replace(".", "0").replace("#", "1"), 2) for row in picture.split()]
    return bytes(rows).ljust(8, b"\0")


# How the characters that a ROM lacks must look.
DRAWN = {
    art(".##.. #..#. #..#. .##.."): "°",
    art("..... #.... .#... ..#.. ...#. ....#"): "\\",
    art("..... ..... .#... #.#.# ...#."): "~",
    art(".#... ..#.. ...#."): "`",
    art("..#.. " * 7): "|",
    art("...#. ..#.. .###. #.... #.... #...# .###."): "ć",
}


def read(seen, custom=None):
    return character.read(seen, {**DRAWN, **(custom or {})})


def segments(seen):
    """The level of each dot, without the gaps between cells."""
    return np.block([list(row) for row in character.cells(seen)])


def define(number, dots):
    return f"{L}G{number}{dots.hex()};"


def encoded(content):
    return content.encode() if isinstance(content, str) else content


def attach(board, bus="spi", properties="", **pins):
    return board.attach(wiring.usual(parts.CHARACTER, bus, **pins), properties)


def node(panel):
    """Displays are numbered in the order in which they were attached."""
    return f"/dev/charoled{panel.board.panels.index(panel)}"


def write(panel, content):
    """Makes one write in the guest, and looks at the glass."""
    octal = "".join(f"\\{byte:03o}" for byte in encoded(content))
    panel.board.run(f"printf '{octal}' >{node(panel)}")
    return panel.look()


@functools.cache
def program(name, *more):
    main = TOP / "tools" / "testing" / "text" / f"{name}.c"
    sources = [main, *build.files(TEXT, TOP / "tools" / "include")]
    return build.product(name, sources, lambda directory: build.call(
        "gcc", "-O1", "-g", "-Wall", "-Werror", "-fsanitize=address,undefined",
        "-fno-sanitize-recover=all", f"-I{TOP}/tools/include", f"-iquote{TOP}",
        "-o", directory / name, main,
        *(TEXT / source for source in (*PURE, *more)))) / name


class HostDisplay:
    """The driver's pure files on the host, under ASan and UBSan, feeding a panel model.

    `text` is what reading the device would give, and `sent` what the last step put on the bus.
    """

    def __init__(self):
        # An endless loop must fail a test, and not hang the run.
        self.process = subprocess.Popen(
            ["prlimit", "--cpu=120", program("character-host", "us2066.c")],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def close(self):
        self.process.communicate()
        assert self.process.returncode == 0

    def _step(self, line):
        print(line, file=self.process.stdin, flush=True)
        bus, text = self.process.stdout.readline().split(":")
        self.sent, self.text = bus.split(), bytes.fromhex(text).decode()
        for value in self.sent:
            self.model.send(bytes.fromhex(value[1:]), value[0] == "d")
        assert not self.model.take_violations()
        return self

    def probe(self, part=parts.CHARACTER, leftovers=()):
        self.model = Model(wiring.usual(part))
        for is_data, value in leftovers:
            self.model.send([value], is_data)
        self.model.take_violations()
        return self._step(f"new {part.width // 6} {part.height // 9}")

    def select(self, rom):
        return self._step(f"rom {'ABC'.index(rom)}")

    def write(self, content):
        return self._step(f"write {encoded(content).hex()}")

    def refresh(self):
        return self._step("set-up again")

    def cells(self):
        return character.cells(self.model.snapshot())

    def glass(self, custom=None):
        return read(self.model.snapshot(), custom)
