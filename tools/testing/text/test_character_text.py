# SPDX-License-Identifier: GPL-2.0-only
"""What text and escape codes put on the glass, with the driver's pure files on the host."""

import random
import subprocess

import numpy as np
import pytest

from charoled import L, art, define, program, segments
from charoled_reference import Screen, random_edits
from nhdsim import parts
from nhdsim.standins.standin_characters import ROMS
from nhdsim.views.character import BLINKING, lookalike

ASCII = "".join(map(chr, range(32, 127)))
FULL = "0123456789abcdefghij"
HEART = art("..... .#.#. ##### ##### .###. ..#..")
# Eight glyphs that look like nothing else, named by the bytes that show them.
GLYPHS = {bytes([21, 10, number, 10, 21, 10, 21, 10]): chr(number) for number in range(8)}
DEFINE_ALL = "".join(define(ord(name), dots) for dots, name in GLYPHS.items())
ALL_PARTS = (parts.CHARACTER, *parts.CHARACTER_SIBLINGS)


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
    ("\x1b[1;31mred\x1b[0m\x1b(B\x1b[?25l\x1b[3J\x1b[12J\x1b[6n\x1b7\x0f!", "red!"),
    ("a\x1b]0;title\x07b\x1b]8;;link\x1b\\c", "abc"),
    (f"a{L}zb{L}G9ff;{L}G;{L}H5;{L}O17;{L}P;c", "abc"),
    (f"a{L}x{'0' * 20};b", "b"),
    (f"a{L}x{'0' * 21};b{L}G0{'1f' * 500};c\x1b[{'1;' * 500}md", "abcd"),
    (f"a{L}x{'0' * 30}never ended", "anever ended"),
    (f"a{L}x1\nb\x1b\nc{L}x{L}x4;d", "a|b|c   d"),
    ("\ufeffé\xa0中😀\x7f\x85.", "é ????."),
    (f"{L}S1\n2\n3\n4\n", "1|2|3|4"),
    (f"{L}S1\n2\n3\n4\n5\r\n6\r\n", "3|4|5|6"),
    (f"{L}S1\n2\n3\n4\n\n", "2|3|4|"),
    (f"{L}S{FULL}\n{FULL}+\nx\ny", f"{FULL}|+|x|y"),
    (f"{L}S1\n2\n3\n4\n\r\x1b[K{L}k 9%\r10%", "2|3|4|10%"),
    (f"{L}S1\n2\n3\n4\n{L}s5", "5|2|3|4"),
    ("a long line\r\x1b[Kshort", "short"),
    ("abcdef\x1b[3D\x1b[0K\nabcdef\x1b[3D\x1b[1K\nabc\x1b[2Kd", "abc|    ef|   d"),
    (FULL + "\x1b[K", FULL),
    ("one\ntwo\nthree\x1b[2;2H\x1b[J", "one|t"),
    ("one\ntwo\nthree\x1b[2;2H\x1b[1J", "|  o|three"),
    ("old\nold\x1b[H\x1b[2J\x1b[3Jnew", "new"),
    ("\x1b[3;4Ha\x1b[;2fb\x1b[2Hc\x1b[99;99Hd\x1b[0;0He", f"eb|c|   a|{'d':>20}"),
    ("a\x1b[2Bb\x1b[Ac\x1b[3Cd\x1b[9Ae\x1b[99Df\x1b[9Bg", "f      e|  c   d| b| g"),
    ("abc\x1b[2Ed\x1b[Fe\x1b[5Gf\x1b[4dg", "abc|e   f|d|     g"),
    ("kept\n\x1b[A\n\x1b[1G\nx", "kept||x"),
    ("ab\x1b7\ncd\x1b8e\x1b[s\x1b[4Hf\x1b[ug", "abeg|cd||f"),
    ("abcdef\r\x1b[C\x1b[3X", "a   ef"),
    (f"{L}S1\n2\n3\n4\n\x1b[4Aa\nb\nc\nd\n\x1b[2K\x1b[1G", "a|b|c|d"),
    (f"a\x1b[1;2;3H\x1b[?2J\x1b[ A\x1b[{'0' * 30}2Jb\x1bPq#0\x1b\\c", "abc"),
    (f"old{L}V{L}W{L}H1;{L}C{L}T3;\x1bcnew", "new"),
    (f"abc\ndef\nghi{L}M5;{L}R{L}R{L}M1;{L}L", " abc|def|  ghi"),
    (f"abc{L}M0;{L}L{L}M16;{L}L{L}T49;", "abc"),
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
    assert display.write("$[⏫ｱ").glass()[0] == "$[⏫?"
    assert display.select("C").glass()[0] == "$[?ｱ"
    assert display.text.startswith("$[\ufffdｱ ")
    assert display.select("B").glass()[0] == "$[⏫?"


def test_custom_glyphs(display):
    heart = {HEART: "♥"}
    assert display.write(define(0, HEART) + "a\0\1b").glass(heart)[0] == "a♥ b"
    assert display.text.startswith("a\0\1b")
    display.write(f"{L}G0 ff,zz 0;")
    assert display.glass({b"\x1f" + HEART[1:]: "♡"})[0] == "a♡ b"
    assert len(display.sent) == 2


@pytest.mark.parametrize("rom, starved", [("A", "\\~'⁰¦"), ("B", "\\~`o|"), ("C", "?-`˚|")])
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


def test_hiding_and_showing_the_cursor(display):
    plain = display.write("ab").cells()
    assert display.write("\x1b[?12;25h").cells()[0, 2, 7].all()
    blinking = display.write(f"{L}c{L}B").cells()
    assert np.array_equal(display.write("\x1b[?25l").cells(), plain)
    assert np.array_equal(display.write("\x1b[?25h").cells(), blinking)
    assert np.array_equal(display.write(f"\x1b[?25l{L}J").cells(), blinking)


def test_the_alternate_screen_gives_everything_back(display):
    before = display.write(f"{define(0, HEART)}\0ab\x1b[?1049l{L}V{L}R{L}C").cells()
    assert display.write(f"\x1b[?1049h{L}v{L}c!").glass() == rows("!")
    display.write(f"\x1bc{define(0, bytes(8))}\0{L}u")
    assert np.array_equal(display.write("\x1b[?1049l").cells(), before)
    assert display.write("é\x1b[?1049l").text.startswith(" \0abé ")


def test_dot_scroll(display):
    expected = segments(display.write("still\nmoving").model.snapshot())
    expected[8:16] = np.roll(expected[8:16], -7, axis=1)
    assert np.array_equal(segments(display.write(f"{L}M2;{L}T7;").model.snapshot()), expected)
    assert display.write(f"{L}T8;").sent == ["c2a", "c88", "c28"]
    assert display.write("\fstill\nmoving").glass() == rows("still|moving")


def test_the_six_dot_font(display):
    narrow = display.write(FULL).cells()[0, :16]
    seen = segments(display.write(f"{L}W\n{define(0, bytes([0x21] * 8))}\0").model.snapshot())
    assert np.array_equal(seen[:8, :96], np.hstack(np.pad(narrow, [(0, 0), (0, 0), (1, 0)])))
    assert seen[8:16, :7].tolist() == [[1, 0, 0, 0, 0, 1, 0]] * 8
    assert display.text.startswith(FULL[:16] + "\n\0 ")
    assert display.write(L + "w").glass()[0] == FULL


def test_blinking_glyphs(display):
    assert display.write(f"{L}G0915111;\0").cells().max() == 1
    assert display.write(L + "E").cells()[0, 0, :3, ::4].tolist() == [
        [BLINKING, BLINKING], [BLINKING, 1], [1, 1]]
    assert display.write(L + "e").cells().max() == 1


@pytest.mark.parametrize("part", ALL_PARTS, ids=str)
@pytest.mark.parametrize("step", [1, -1, 2])
def test_text_that_moves_is_shifted_and_not_sent_again(host, part, step):
    width, costs = part.width // 6, []
    host.probe(part)
    for start in range(60)[::step]:
        line = ASCII[1 + start:][:width]
        assert host.write(f"\fstill\n{line}").glass()[:2] == ["still", line]
        costs.append(len(host.sent))
    assert max(costs[2:]) <= 3 * abs(step), "a shift, an address and a code for each cell"


def test_fade_and_pulse(display):
    for code, register in ("O1;", 0x20), ("O16;", 0x2F), ("P3;", 0x32), ("P0;", 0), ("P1;", 0x30), \
            ("I", 0):
        assert display.write(L + code).model.inspect(0x23) == bytes([register])


def test_only_changes_are_sent(display):
    display.write("12:00:00\n21.5°C")
    assert display.write("\f12:00:00\n21.5°C").sent == []
    assert display.write("\f12:00:01\n21.5°C").sent == ["c87", "d31"]
    assert display.write(f"{L}x8y0;ab").sent == ["d61", "d62"]


@pytest.mark.parametrize("seed", range(9))
def test_random_edits_in_random_pieces(host, seed):
    rng, part = random.Random(seed), ALL_PARTS[seed % 3]
    screen, pending = Screen(part), bytearray()
    host.probe(part)
    for _ in range(200):
        stream = b""
        for code, meaning in random_edits(rng):
            stream += code
            screen.apply(meaning, pending)
        cut = rng.randint(0, len(stream))
        host.write(stream[:cut])
        if rng.random() < 0.1:
            screen.rom = rng.choice("ABC")
            host.select(screen.rom)
        host.write(stream[cut:])
        if rng.random() < 0.1:
            host.refresh()
        assert np.array_equal(segments(host.model.snapshot()), screen.picture())
        assert host.text == screen.text()
        # The model objects to this if the picture rests on anything that is not settled.
        host.model.send([8 + 4 + 2 * screen.shows("C") + screen.shows("B")])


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
    done = subprocess.run([program("character-fuzz"), "1", "30000"], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "30000 rounds\n", "")
