# SPDX-License-Identifier: GPL-2.0-only
"""What text and escape codes put on the glass, with the driver's pure files on the host."""

import random
import subprocess

import numpy as np
import pytest

from charoled import HostDisplay, L, art, define, program
from nhdsim import parts
from nhdsim.character import BLINKING, lookalike
from nhdsim.standin_characters import ROMS

ASCII = "".join(map(chr, range(32, 127)))
FULL = "0123456789abcdefghij"
HEART = art("..... .#.#. ##### ##### .###. ..#..")
# Eight glyphs that look like nothing else, named by the bytes that show them.
GLYPHS = {bytes([21, 10, number, 10, 21, 10, 21, 10]): chr(number) for number in range(8)}
DEFINE_ALL = "".join(define(ord(name), dots) for dots, name in GLYPHS.items())
ALL_PARTS = (parts.CHARACTER, *parts.CHARACTER_SIBLINGS)


@pytest.fixture(scope="module")
def host():
    host = HostDisplay()
    yield host
    host.close()


@pytest.fixture
def display(host):
    return host.probe()


def rows(text, count=4):
    return (text.split("|") + [""] * count)[:count]


@pytest.mark.parametrize("written, shown", [
    ("", ""),
    ("Hello\n", "Hello"),
    (FULL + "lost\nnext", FULL + "|next"),
    ("1\n2\n3\n4\n5", "5|2|3|4"),
    ("long line\x1b[Hab\n", "ab"),
    ("abc\rX", "Xbc"),
    ("one\r\ntwo\r\n", "one|two"),
    (f"one{L}x3;\r\n", ""),
    ("abc\b\bX", "aX"),
    ("abc\r\b", " bc"),
    (FULL + "\b", FULL[:-1]),
    ("a\tb", "a b"),
    ("a\nb\fc", "c"),
    ("a\nb\x1b[2Jc", "c"),
    (f"{L}x3y2;a{L}y0;b{L}x0;c{L}y1x9x1;d", "c   b| d|   a"),
    (f"{L}x20;a{L}x4294967297;b\nc", "|c"),
    (f"{L}y5;a", "|a"),
    (f"a{L}x;{L}xy1;{L}x1yy2;{L}x-1;b", "ab"),
    (f"abcdef{L}x2;{L}kX", "abX"),
    (f"abc{L}l{L}lX{L}r{L}rY", "aXc Y"),
    (f"{L}la", "a"),
    (f"abc\nd{L}L", f"bc{'a':>18}|{'d':>20}"),
    (f"abc{L}R{L}R\x1b[HX", "  Xbc"),
    (f"{L}R\fa", "a"),
    (f"a{L}+{L}-{L}*{L}f{L}F{L}n{L}N\nb", "a|b"),
    ("\x1b[1;31mred\x1b[0m\x1b(B\x1b[?25l\x1b[3J\x1b[12J\x1b[2;1H\x1b7!", "red!"),
    ("a\x1b]0;title\x07b\x1b]8;;link\x1b\\c", "abc"),
    (f"a{L}zb{L}G9ff;{L}G;{L}H5;{L}O17;{L}P;c", "abc"),
    (f"a{L}x{'0' * 20};b", "b"),
    (f"a{L}x{'0' * 21};b{L}G0{'1f' * 500};c\x1b[{'1;' * 500}md", "abcd"),
    (f"a{L}x{'0' * 30}never ended", "anever ended"),
    (f"a{L}x1\nb\x1b\nc{L}x{L}x4;d", "a|b|c   d"),
    ("\ufeffé\xa0€😀\x7f\x85.", "é ????."),
    (f"{L}S1\n2\n3\n4\n", "1|2|3|4"),
    (f"{L}S1\n2\n3\n4\n5\r\n6\r\n", "3|4|5|6"),
    (f"{L}S1\n2\n3\n4\n\n", "2|3|4|"),
    (f"{L}S{FULL}\n{FULL}+\nx\ny", f"{FULL}|+|x|y"),
    (f"{L}S1\n2\n3\n4\n\r\x1b[K{L}k 9%\r10%", "2|3|4|10%"),
    (f"{L}S1\n2\n3\n4\n{L}s5", "5|2|3|4"),
], ids=lambda text: text[:24])
def test_text_and_codes(host, written, shown):
    assert host.probe().write(written).glass() == rows(shown)
    host.probe()
    for byte in written.encode():
        host.write(bytes([byte]))
    assert host.glass() == rows(shown)


@pytest.mark.parametrize("rom", "ABC")
def test_every_character_of_a_rom_and_all_of_ascii(display, rom):
    display.select(rom)
    every = ASCII + "°" + ROMS[rom][8:].replace("\ufffd", "").replace(" ", "")
    for start in range(0, len(every), 19):
        line = every[start:start + 19] + "."
        assert display.write("\f" + line).glass()[0] in (line, lookalike(line))
        assert display.text.startswith(line)


@pytest.mark.parametrize("rom", "ABC")
def test_raw_mode_passes_codes_through(display, rom):
    display.select(rom).write(L + "u")
    for code in set(range(8, 256)) - set(b"\b\t\n\f\r\x1b"):
        display.write(bytes([12, code, 0x21]))
        assert display.glass()[0] == lookalike(ROMS[rom][code]) + "!"
    assert display.write(f"{L}U\fé").glass()[0] == "é"


def test_changing_the_rom_keeps_the_text(display):
    assert display.write("$[Ж→").glass()[0] == "$[Ж?"
    assert display.select("A").glass()[0] == "$[?→"
    assert display.text.startswith("$[\ufffd→ ")
    assert display.select("B").glass()[0] == "$[Ж?"


def test_custom_glyphs(display):
    heart = {HEART: "♥"}
    assert display.write(define(0, HEART) + "a\0\1b").glass(heart)[0] == "a♥ b"
    assert display.text.startswith("a\0\1b")
    display.write(f"{L}G0 ff,zz 0;")
    assert display.glass({b"\x1f" + HEART[1:]: "♡"})[0] == "a♡ b"
    assert len(display.sent) == 2


@pytest.mark.parametrize("rom, starved", [("A", "\\~'⁰¦"), ("B", "\\~`?|"), ("C", "??`˚|")])
def test_borrowed_slots_never_cost_a_custom_glyph(display, rom, starved):
    display.select(rom).write(DEFINE_ALL + "\\~`°|\n\0\1\2\3\7")
    assert display.glass(GLYPHS)[:2] == ["\\~`°|", "\0\1\2\3\7"]
    display.write("\4\5\6")
    assert display.glass(GLYPHS)[:2] == [lookalike(starved), "\0\1\2\3\7\4\5\6"]
    assert display.write(f"\r{L}k").glass()[0] == "\\~`°|"


def test_cursor_and_blink(display):
    def underlined():
        return np.argwhere(display.cells()[:, :, 7].all(axis=2)).tolist()

    assert display.write("ab") and not underlined()
    assert display.write(L + "C") and underlined() == [[0, 2]]
    assert display.write(f"\n°{L}R") and underlined() == [[1, 2]]
    assert display.write("\f" + "x" * 30) and underlined() == [[0, 19]]
    display.write(f"{L}c{L}B{L}x4y3;")
    assert np.argwhere((display.cells() == BLINKING).all(axis=(2, 3))).tolist() == [[3, 4]]
    assert display.write(L + "b").cells().max() == 1 and not underlined()


@pytest.mark.parametrize("layout, heights", [(1, (2, 1, 1)), (2, (1, 2, 1)), (3, (1, 1, 2)),
                                             (4, (2, 2))])
def test_double_height_and_reverse(display, layout, heights):
    plain = display.write("Top\nmiddle\nlow\nhidden").cells()
    tall = np.concatenate([plain[row].repeat(height, axis=1) for row, height in enumerate(heights)],
                          axis=1)
    assert np.array_equal(np.concatenate(display.write(f"{L}H{layout};").cells(), axis=1), tall)
    assert display.text.split() == ["Top", "middle", "low"][:len(heights)]
    display.write(f"{L}V{L}O1;").select("A")
    assert np.array_equal(np.concatenate(display.cells(), axis=1), 1 - tall)
    assert np.array_equal(display.write(f"{L}v{L}H0;").cells(), plain)
    display.write(f"{L}H{layout};{L}S\f1\n2\n3\n4\n")
    assert display.text.split() == list("1234")[-len(heights):]


def test_fade_and_pulse(display):
    for code, register in ("O1;", 0x20), ("O16;", 0x2F), ("P3;", 0x32), ("P0;", 0), ("P1;", 0x30), \
            ("I", 0):
        assert display.write(L + code).model.inspect(0x23) == bytes([register])


def test_only_changes_are_sent(display):
    display.write("12:00:00\n21.5°C")
    assert display.write("\f12:00:00\n21.5°C").sent == []
    assert display.write("\f12:00:01\n21.5°C").sent == ["c87", "d31"]
    assert display.write(f"{L}x8y0;ab").sent == ["d61", "d62"]


class Terminal:
    """The manual's rules for the plain mode, applied to meanings instead of bytes."""

    def __init__(self, part):
        self.width, self.height = part.width // 6, part.height // 9
        self.clear()

    def clear(self):
        self.lines = [[" "] * (80 // self.height) for _ in range(self.height)]
        self.x = self.y = self.shift = 0

    def put(self, text):
        for character in text[:self.width - self.x]:
            self.lines[self.y][self.x] = character
            self.x += 1

    def kill(self):
        self.lines[self.y][self.x:self.width] = " " * (self.width - self.x)

    def act(self, rng):
        """Does something at random, and returns the bytes that should do the same."""
        kind = rng.choice(["text"] * 8 + ["move", "move", "line", "line", "kill", "back", "step",
                                          "shift", "noise", "bad", rng.choice(["clear", "text"])])
        if kind == "text":
            text = "".join(rng.choices("abcXYZ019 é°\\~`|$_\0\1\2\7", k=rng.randint(1, 9)))
            self.put(text)
            return text.encode()
        if kind == "bad":
            bad = bytes(rng.choices(b"\x80\xbf\xc0\xe0\xed\xf0\xf4\xff\x90\x9f", k=3)) + b"."
            self.put("?" * (len(bad.decode(errors="replace")) - 1) + ".")
            return bad
        if kind == "move":
            x, self.y = rng.randint(0, 24), rng.randrange(self.height)
            self.x = min(x, self.width)
            return f"{L}y{self.y}x{x};".encode()
        if kind in ("kill", "line"):
            self.kill()
            if kind == "line":
                self.x, self.y = 0, (self.y + 1) % self.height
            return b"\n" if kind == "line" else f"{L}k".encode()
        if kind == "back":
            self.x = max(self.x - 1, 0)
            self.lines[self.y][self.x] = " "
            return b"\b"
        step = rng.choice([-1, 1])
        if kind == "step":
            self.x = min(max(self.x + step, 0), self.width)
            return (L + ("r" if step > 0 else "l")).encode()
        if kind == "shift":
            self.shift = (self.shift + step) % len(self.lines[0])
            return (L + ("L" if step > 0 else "R")).encode()
        if kind == "clear":
            self.clear()
            return rng.choice([b"\f", b"\x1b[2J"])
        return rng.choice(["\x1b[38;5;1m", f"{L}q", f"{L}x1z;", f"{L}y{'7' * 40};"]).encode()

    def shown(self):
        return ["".join((line * 2)[self.shift:][:self.width]) for line in self.lines]


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_in_random_pieces(host, seed):
    rng, part = random.Random(seed), ALL_PARTS[seed % 3]
    terminal = Terminal(part)
    host.probe(part).write(DEFINE_ALL)
    for _ in range(150):
        stream = b"".join(terminal.act(rng) for _ in range(rng.randint(1, 4)))
        cut = rng.randint(0, len(stream))
        host.write(stream[:cut])
        if rng.random() < 0.1:
            host.select(rng.choice("ABC"))
        host.write(stream[cut:])
        assert host.glass(GLYPHS) == [line.rstrip(" ") for line in terminal.shown()]
        assert host.text.replace("\ufffd", "?").split("\n") == [*terminal.shown(), ""]


@pytest.mark.parametrize("part", ALL_PARTS, ids=str)
def test_a_random_log_scrolls(host, part):
    rng, width, folded = random.Random(1), part.width // 6, []
    host.probe(part).write(L + "S")
    for _ in range(200):
        line = "".join(rng.choices("abcdé", k=rng.choice([0, 3, width, width + 1, 2 * width, 55])))
        folded += [line[start:start + width] for start in range(0, len(line) or 1, width)]
        host.write(line + rng.choice(["\n", "\r\n", "\x1b[0m\n"]))
        count = part.height // 9
        assert host.glass() == rows("|".join(folded[-count:]), count)


def test_probe_from_random_leftovers(host):
    rng = random.Random(23)
    likely = [0x2A, 0x2A, 0x2F, 0x29, 0x2C, 0x79, 0x79, 0x78, 0x71, 0x72, 0x81, 0xDA, 0x23, 0x18,
              0x1D, 0x11, 0x85]
    for _ in range(1000):
        leftovers = [(rng.random() < 0.1, rng.choice([*likely, *rng.randbytes(8)]))
                     for _ in range(rng.randint(1, 20))]
        assert host.probe(leftovers=leftovers).write("ok°\n2").glass() == rows("ok°|2"), leftovers


@pytest.mark.parametrize("part", ALL_PARTS, ids=str)
@pytest.mark.parametrize("left", ["2a 1d 2d 2a 11 2c 18 18", "2a 1d 29 2a 11 28 18 29 2a 12 28",
                                  "2a 1c 29 2a 12 8b 28", "2a 08 28 1c 07"])
def test_set_up_ends_a_shift_or_scroll(host, part, left):
    host.probe(part, [(False, value) for value in bytes.fromhex(left)]).write("one\ntwo")
    assert host.glass()[:2] == ["one", "two"]
    assert host.model.snapshot().light.max() == 0.5, "two rows are lit no harder than four"


def test_fuzz():
    done = subprocess.run([program("character-fuzz"), "1", "60000"], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "60000 rounds\n", "")
