# SPDX-License-Identifier: GPL-2.0-only
"""Unicode on the character display, with the driver's pure files on the host."""

import re
import subprocess
import unicodedata
from pathlib import Path

import numpy as np
import pytest

from charoled import TEXT, L, art, define
from nhdsim import TOP
from nhdsim.views.character import UNREADABLE, lookalike

USER_GLYPHS = {bytes([21, 10, number, 10, 21, 10, 21, 10]): chr(number) for number in range(8)}
# Puts all eight on the last row, and goes back to the top.
NO_FREE_SLOT = ("".join(define(ord(name), dots) for dots, name in USER_GLYPHS.items())
                + "\x1b[4H\0\1\2\3\4\5\6\7\x1b[H")
LETTERS = [chr(code) for code in (*range(0xC0, 0x250), *range(0x386, 0x3CF), *range(0x400, 0x530),
                                  *range(0x1E00, 0x2000))
           if re.match("LATIN|GREEK|CYRILLIC", unicodedata.name(chr(code), ""))
           and chr(code).isalpha()]


def first_row(display):
    return display.text.split("\n")[0].rstrip(" ")


def in_rows(items, size):
    return ["".join(items[start:start + size]) for start in range(0, len(items), size)]


@pytest.mark.parametrize("rom", "ABC")
@pytest.mark.parametrize("title", [
    "Zażółć gęślą", "Příliš žluťoučký", "Tükörfúrógép őrző", "Și țara mea", "Dağlar İçin ışık",
    "Ķēniņš un ģimene", "Þú ert sól, œuvre", "Nơi này có Đừng", "Ẹ̀kọ́ ọmọ", "Ɗan ƙasa ɛ ɔ ŋ",
    "Группа крови", "Їжак і ґанок", "Ђорђе љубав", "Қазақ әні", "Ζορμπάς", "Ἐν ἀρχῇ", "за́мок"])
def test_a_title_is_shown_whole_however_it_is_encoded(host, rom, title):
    composed = host.probe().select(rom).write(title).cells()
    assert first_row(host) == title and "?" not in host.glass()[0]
    host.probe().select(rom)
    for byte in unicodedata.normalize("NFD", title).encode():
        host.write(bytes([byte]))
    assert np.array_equal(host.cells(), composed) and first_row(host) == title


@pytest.mark.parametrize("letter, picture", [
    ("ń", "...#. ..#.. #.##. ##..# #...# #...# #...#"),
    ("Ē", ".###. ..... ##### #.... ####. #.... #####"),
    ("ī", ".###. ..... .##.. ..#.. ..#.. ..#.. .###."),
    ("ę", "..... ..... .###. #...# ##### #.... .###. ...##"),
    ("ệ", "..#.. .#.#. .###. #...# ##### #.... .###. ..#.."),
    ("ề", ".#.#. #.#.# .###. #...# ##### #.... .###."),
    ("й", ".#.#. ..#.. #...# #..## #.#.# ##..# #...#"),
    ("ң", "..... ..... #...# #...# ##### #...# #...# ....#"),
    ("λ", "##... ..#.. ..#.. .#.#. .#.#. #...# #...#"),
    ("…", "..... " * 6 + "#.#.#")])
def test_what_is_drawn(display, letter, picture):
    assert display.write(letter).glass({art(picture): letter})[0] == letter


def test_the_rom_comes_first_and_has_the_letters_that_look_alike(display):
    assert display.write("ÉŚДаоΑΓё").glass()[0] == lookalike("ÉŚДaoAГë")
    assert not [value for value in display.sent if "c40" <= value < "c80"], "no slot is written"
    assert first_row(display) == "ÉŚДаоΑΓё"


@pytest.mark.parametrize("rom, written, shown", [
    ("B", "ńćŁőệș", "ncLoes"), ("B", "Йод, щит", "ЙoД, ЩИТ"), ("A", "θέμα ψ", "Θεμα Ψ"),
    ("C", "Жук", "ZyK"), ("B", "a… 5€ œ", "a. 5E o"), ("B", "中⏸", "??")])
def test_with_no_free_slot(display, rom, written, shown):
    glass = display.select(rom).write(NO_FREE_SLOT + written).glass(USER_GLYPHS)
    assert glass == [lookalike(shown), "", "", "\0\1\2\3\4\5\6\7"]
    assert UNREADABLE in display.write("\x1b[4H\x1b[K").glass()[0]


def test_slots_go_where_most_would_be_lost(display):
    greek = "αβγδεζηθικλμνξοπρστυφχψως"
    display.write(f"{greek[:20]}\n{greek[20:]}\n{greek[:20].upper()}\n{greek[20:].upper()}")
    assert "".join(display.text.split()).upper() == 2 * greek.upper()
    assert first_row(display.write("\fбвгджзиклмн⏸ć")).endswith("⏸ć")


@pytest.mark.parametrize("rom", "ABC")
def test_no_letter_is_a_question_mark_even_with_no_slot(display, rom):
    display.select(rom).write(NO_FREE_SLOT + L + "s")
    for line in in_rows(LETTERS, 18):
        display.write("\x1b[H" + "".join(part + "\n" for part in in_rows(line, 6)))
        assert "\ufffd" not in display.text, line


def test_every_accented_letter_composes_and_differs_from_its_base(display):
    accented = [letter for letter in LETTERS if len(unicodedata.normalize("NFD", letter)) > 1
                and unicodedata.is_normalized("NFC", letter) and letter not in "ẛѶѷ"]
    assert len(accented) > 740
    for line in in_rows(accented, 4):
        bases = "".join(unicodedata.normalize("NFD", letter)[0] for letter in line)
        cells = display.write(f"\f{unicodedata.normalize('NFD', line)}\n{bases}").cells()
        assert first_row(display) == line
        assert (cells[0] != cells[1]).any(axis=(1, 2))[:len(line)].all(), line


@pytest.mark.parametrize("written, shown", [
    ("It’s “so” – ‚a‘ — b", "It's \"so\" - 'a' - b"),
    ("ﬁne ĳs Ⅻ ⅓ 𝐁𝐨ｌｄ", "fine ijs XII 1/3 Bold"[:20]),
    ("ê\u0323 e\u0323\u0302 e\u0302\u0323", "ệ ệ ệ"), ("é\u0323 \u212b \u1f71", "ẹ\u0301 Å ά"),
    ("e\x1b[1m\u200b\u0301", "é"), ("\u0301a\r\u0301", "a"), ("a\x1b[C\u0301b \u0301c", "a b c"),
    ("z" + "\u0301\u0308\u0489" * 50 + "!", "ź\u0308!"), ("x" * 19 + "ae\u0301", "x" * 19 + "a"),
    ("x" * 19 + "e\u0301", "x" * 19 + "é"), ("\1\u0301", "\1"), ("a\u2028b", "a"),
    ("🇵🇱🇩🇪🇫!", "\ufffd\ufffd\ufffd!"), ("a\u200db😀\u200dc", "ab\ufffdc"),
    ("❤\ufe0f🎵1\ufe0f\u20e3", "♥♪1"), ("\u1112\u1161\u11ab.", "\ufffd.")])
def test_cells(display, written, shown):
    assert first_row(display.write(written)) == shown


def test_every_space_and_all_that_has_no_width(display):
    categories = {character: unicodedata.category(character)
                  for character in map(chr, (*range(0x20000), *range(0xE0000, 0xE0200)))}
    spaces = "".join(character for character, kind in categories.items() if kind == "Zs")
    unseen = "".join(character for character, kind in categories.items()
                     if kind in ("Cf", "Mn", "Me") and "VOICED" not in unicodedata.name(character))
    assert display.write(f"a{spaces}b\n.{unseen}b").glass()[:2] == [f"a{' ' * 17}b", ".b"]


def test_every_emoji_takes_one_cell(display):
    listed = Path("/usr/share/unicode/emoji/emoji-test.txt").read_text()
    emoji = ["".join(chr(int(code, 16)) for code in codes.split())
             for codes in re.findall(r"^([0-9A-F ]+); (?!component)", listed, re.M)]
    assert len(emoji) > 4000
    for start in range(0, len(emoji), 19):
        some = emoji[start:start + 19]
        assert first_row(display.write("\f" + "".join(some) + "$")).index("$") == len(some), some


def test_the_tables_are_those_that_the_script_writes(tmp_path):
    subprocess.run([TOP / "scripts" / "character-tables", tmp_path / "tables.h"], check=True)
    assert (tmp_path / "tables.h").read_text() == (TEXT / "unicode-tables.h").read_text()


@pytest.mark.parametrize("rom", "ABC")
def test_bars_grow_and_shades_darken(display, rom):
    for steps in "▁▂▃▄▅▆▇█", "▏▍▋▉█", "░▒▓█":
        cells = display.select(rom).write("\f" + steps).cells()[0, :len(steps)] > 0
        assert first_row(display) == steps and (np.diff(cells.sum(axis=(1, 2))) > 0).all()
    assert first_row(display.write("\f▎▌▊▀▐▚")) == "▎▌▊▀▐▚"


def test_a_sparkline_that_is_short_of_slots_keeps_its_shape(display):
    assert first_row(display.write("▁▂▃▄▅▆▇█°…")) == "▁▂▃▄▅███°…"


def test_kana_take_the_roms_half_width_forms(display):
    for text in "ヴァイオリン・ソナタ。", "「パーティー」", "さくらんぼ":
        for form in "NFC", "NFD":
            display.select("C").write("\f" + unicodedata.normalize(form, text))
            assert not [value for value in display.sent if "c40" <= value < "c80"]
            assert unicodedata.normalize("NFKC", first_row(display)) == text.replace(
                "さくらんぼ", "サクランボ").replace("・", "·")


@pytest.mark.parametrize("steps, rows", [
    ("y0h2;T", ["T", "2", "3"]), ("y1h2;T", ["0", "T", "3"]), ("y2h2;T y0h2;U", ["U", "T"]),
    ("y0h2;T y3h1;x", ["T", "2", "x"]), ("y0h2;T y1h1;x", ["T", "x", "2", "3"]),
    ("y0h2;T y2h2;U y1h2;V", ["T", "V", ""]), ("y3h2;x y0h3;", ["x", "1", "2", "3"])])
def test_a_rows_height_changes_and_the_others_stay_in_place(display, steps, rows):
    display.write("0\n1\n2\n3\x1b[H" + "".join(f"{L}x0{step}" for step in steps.split()))
    assert [row.rstrip() for row in display.text.splitlines()] == rows


@pytest.mark.parametrize("rom", "ABC")
def test_the_search_for_a_stand_in_ends_for_every_character(display, rom):
    tables = (TOP / "drivers/text/unicode-tables.h").read_text()
    known = "".join(chr(int(code, 16)) for code in re.findall(r"\{ (0x\w{2,4}), ", tables)
                    if int(code, 16) > 0xA0)
    assert len(known) > 500
    display.select(rom)
    for start in range(0, len(known), 40):
        assert display.write(f"\f{known[start:start + 40]}\033[4;1Hend").glass()[3] == "end"
