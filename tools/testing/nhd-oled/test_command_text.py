# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled text. Expected pictures come from the stand-in ROM's source fonts, not the ROM."""

import codecs
import gzip
import random
import unicodedata
from pathlib import Path

import numpy as np
import pytest

import command
from command import as_array, draw, glyph, glyphs, lit, page, rom, run, source_font

CONSOLE_FONTS = Path("/usr/share/consolefonts")


def fixed(*arguments, **options):
    return lit(draw("text", "--rom", rom(), "--monospace", *arguments, **options))


def lines(*texts):
    return page(*((0, 16 * row, glyphs(text)) for row, text in enumerate(texts)))


@pytest.mark.parametrize("text", [
    "Grüße, Łódź, Ơư ș Việt", "Καλημέρα κόσμε", "Здравствуй, ґӹ", "ภาษาไทย ๙", "你好世界啊齄",
    "가한국어힝", "こんにちは亜腕弌熙", "a中б한γあ",
])
def test_each_left_to_right_script(text):
    assert np.array_equal(fixed(text), lines(text))


def test_proportional_is_the_default():
    text = "Wil Ωé Жґ"
    expected = np.hstack([as_array(source_font().shape(char).trimmed()) for char in text])
    assert np.array_equal(lit(draw("text", "--rom", rom(), text)), page((0, 0, expected)))


@pytest.mark.parametrize("text, on_screen", [
    ("שלום", "םולש"),
    ("אב (12) ג!", "!ג (12) בא"),
    ("אב cd גד", "דג cd בא"),
    # Beh in its three joined forms; lam-alef as one glyph; a non-joiner that takes no room.
    ("ببب", "\ufe90\ufe92\ufe91"),
    ("سلام", "\ufee1\ufefc\ufeb3"),
    ("ب\u200cب", "\ufe8f\ufe8f"),
    ("پی", "\ufbfd\ufb58"),
])
def test_right_to_left_order_and_joining(text, on_screen):
    expected = glyphs(on_screen)
    assert np.array_equal(fixed(text), page((256 - expected.shape[1], 0, expected)))


def test_right_to_left_text_wraps_in_reading_order():
    expected = page((8, 0, glyphs("גבא")), (16, 16, glyphs("הד")), size=(32, 32))
    assert np.array_equal(fixed("--size=32x32", "אבג דה"), expected)


@pytest.mark.parametrize("base, marks, side", [
    ("x", "\u0301", "above"), ("и", "\u0301", "above"), ("x", "\u0332", "below"),
    ("ก", "\u0e34", "above"), ("ก", "\u0e38", "below"), ("ב", "\u05b7", "below"),
])
def test_a_mark_goes_on_its_letter_and_takes_no_room(base, marks, side):
    bare = fixed("--align=left", base + "|")
    marked = fixed("--align=left", base + marks + "|")
    rows, columns = np.nonzero(marked & ~bare)
    letter_rows = np.nonzero(glyph(base))[0]
    assert np.array_equal(marked & bare, bare)
    assert len(set(columns // 8)) == 1
    assert rows.max() < letter_rows.min() if side == "above" else rows.min() > letter_rows.max()


def test_thai_marks_stack():
    ink = [fixed(text).sum() for text in ("ก", "ก\u0e34", "ก\u0e48", "ก\u0e34\u0e48")]
    assert ink[3] - ink[1] == ink[2] - ink[0] > 0


def test_a_letter_outside_the_rom_is_built_from_its_parts():
    assert np.array_equal(fixed("ḱ") & lines("k"), lines("k"))
    assert fixed("ḱ").sum() == glyph("k").sum() + glyph("´").sum()
    assert np.array_equal(fixed("ﬁ don’t – “so”"), lines("fi don't - \"so\""))


@pytest.mark.parametrize("arguments, env, font", [
    (["中"], {}, "gb2312"), (["中あ"], {}, "jisx0208"), (["、한"], {}, "ksc5601"),
    (["--language=ja", "中"], {}, "jisx0208"), (["中"], {"LANG": "ja_JP.UTF-8"}, "jisx0208"),
    (["--language=ja", "们"], {}, "gb2312"), (["“中"], {}, "gb2312"),
    (["ŵ"], {}, "prop-latin-a"), (["ẁ"], {}, "5x7-iso8859"),
])
def test_fallback_between_fonts(arguments, env, font):
    shown = run("font", "show", "--rom", rom(), *arguments, env=env).stdout.decode()
    assert shown.splitlines()[1].split()[0] == font


def test_missing_glyphs_are_boxes_with_one_warning():
    result = run("text", "--rom", rom(), "--monospace", "-o-", "a😀b😀\u0590\x08")
    box = np.zeros((16, 8), bool)
    box[2:14, :7] = True
    box[3:13, 1:6] = False
    expected = np.hstack([glyph("a"), box, glyph("b"), box, box, box])
    assert np.array_equal(lit(command.pixels(result.stdout)), page((0, 0, expected)))
    assert result.stderr == ("nhd-oled: warning: no glyph for U+1F600 😀, U+0590, U+0008; "
                             "--font or an installed font can add more\n")


@pytest.mark.parametrize("size, scale", [(8, 1), (24, 3), (16, 1), (32, 2), (64, 4)])
def test_font_sizes(size, scale):
    if size % 16:
        small = source_font("clR6x8", 7, 1)
        text = np.hstack([as_array(small.shape(char), 8, 6) for char in "Hig"])
    else:
        text = glyphs("Hig")
    expected = text.repeat(scale, axis=0).repeat(scale, axis=1)
    assert np.array_equal(fixed(f"--font-size={size}", "Hig"), page((0, 0, expected)))


@pytest.mark.parametrize("text, expected", [
    ("one two three four", ["one two", "three", "four"]),
    ("12345678 x", ["12345678", "x"]),
    ("abcdefghijk lm", ["abcdefgh", "ijk lm"]),
    ("well-known", ["well-", "known"]),
    ("a\n \n  b\tc", ["a", " ", "  b c"]),
    ("x 10\xa0kg/m", ["x 10 kg/", "m"]),
    # A line may break between ideographs, but not before a full stop.
    ("一二三四。五", ["一二三", "四。五"]),
])
def test_wrapping(text, expected):
    assert np.array_equal(fixed("--size=64x64", text), lines(*expected)[:, :64])


def test_too_much_text_warns_and_bottom_keeps_the_end():
    result = run("text", "--rom", rom(), "--monospace", "--valign=bottom", "-o-",
                 stdin=b"1\n2\n3\n4\n5\n")
    assert np.array_equal(lit(command.pixels(result.stdout)), lines(*"2345"))
    assert "takes 5 lines and the panel has room for 4" in result.stderr
    assert np.array_equal(fixed("--no-wrap", "--align=right", "xy " * 30), lines("xy " * 30))


@pytest.mark.parametrize("align, valign, left, top", [
    ("left", "bottom", 0, 48), ("centre", "middle", 116, 24), ("center", "top", 116, 0),
    ("right", "top", 232, 0),
])
def test_alignment(align, valign, left, top):
    assert np.array_equal(fixed("--align", align, "--valign", valign, "x y "),
                          page((left, top, glyphs("x y"))))


def test_colours():
    picture = draw("text", "--rom", rom(), "--monospace", "--part", command.COLOUR,
                   "--color=#ff0000", "-b", "blue", "x")
    ink = page((0, 0, glyph("x")), size=(96, 128))
    assert (picture[ink] == (255, 0, 0)).all() and (picture[~ink] == (0, 0, 255)).all()


@pytest.mark.parametrize("text, on_screen, direction", [("abcdef", "abcdef", -1),
                                                        ("אבגדהו", "והדגבא", 1)])
def test_marquee_moves_a_pixel_a_frame_and_ends_at_the_start(tmp_path, text, on_screen, direction):
    run("text", "--rom", rom(), "--monospace", "--marquee", "--size=32x16", "-o", tmp_path, text)
    loop = np.hstack([glyphs(on_screen), np.zeros((16, 8), bool)])
    first = 0 if direction < 0 else -16
    shown = command.frames(tmp_path)
    assert len(shown) == 57
    for number, frame in enumerate(shown):
        assert np.array_equal(lit(frame), np.roll(loop, first + direction * number, 1)[:, :32])


CLEAN = "Crème brûlée\nЁж 한글 がぎ\nViệt Nam"
SPELLINGS = {
    "utf-8 with a mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16le": codecs.BOM_UTF16_LE + CLEAN.encode("utf-16le"),
    "utf-16be": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16be"),
    "utf-16le with no mark": CLEAN.encode("utf-16le"),
    "utf-16be with no mark": CLEAN.encode("utf-16be"),
    "utf-32": CLEAN.encode("utf-32"),
    "crlf": (CLEAN + "\n").replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "a NUL at the end": CLEAN.encode() + b"\0",
    "NULs as padding": CLEAN.encode().replace(b"\n", b"\0\0\n"),
    "decomposed": unicodedata.normalize("NFD", CLEAN).encode(),
    "all at once": unicodedata.normalize("NFD", CLEAN).replace("\n", "\r\n").encode("utf-16"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_other_spellings_give_the_same_picture(spelling):
    assert np.array_equal(fixed(stdin=SPELLINGS[spelling]), lines(*CLEAN.split("\n")))


@pytest.mark.parametrize("data, message", [
    (b"caf\xe9\x01\x02", "not text in UTF-8 or Windows-1252: byte offset 4"),
    ("、表".encode("cp932"), "byte offset 0 is 0x81; --encoding names another"),
    (gzip.compress(b"text", mtime=0), "not text"), (bytes(100), "not text"),
    (b"\xff\xfea\0\x00\xd8b\0", "invalid UTF-16LE at byte offset 4"),
    (b"1\nabc\0defg", "NUL inside line 2"),
    (b"x" * 65537, "the limit is 64 KiB"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_text_is_refused_and_nothing_is_written(tmp_path, data, message):
    output = tmp_path / "picture.png"
    output.write_text("earlier")
    assert message in run("text", "-o", output, stdin=data, status=command.BAD_INPUT).stderr
    assert output.read_text() == "earlier" and len(list(tmp_path.iterdir())) == 1


def test_arguments_are_joined_and_checked():
    assert np.array_equal(fixed("--", "-5", "°C"), lines("-5 °C"))
    assert not fixed("").any()
    assert "offset 4" in run("text", "-o-", "ok", b"n\xf6").stderr


@pytest.mark.parametrize("data, text", [
    ("Þór’s 5 €, señor".encode("cp1252"), "Þór’s 5 €, señor"),
    # The first two bytes would pass for UTF-8.
    ("É” à é".encode("cp1252"), "É” à é"),
    ("Жук ".encode() + b"na\xefve", "Жук naïve"),
])
def test_what_is_not_utf8_is_read_as_windows_1252(data, text):
    result = run("text", "-o-", stdin=data)
    assert np.array_equal(command.pixels(result.stdout), draw("text", text))
    assert result.stderr.count("read as Windows-1252; --encoding") == 1


@pytest.mark.parametrize("encoding, text", [
    ("koi8-r", "Привет"), ("latin-1", "Ångström"), ("cp932", "表示"), ("iso-2022-jp", "表 a 示"),
    ("cp1258", "Đông"), ("UTF-16BE", "中文"),
])
def test_a_named_encoding(encoding, text):
    assert np.array_equal(fixed("--encoding", encoding, stdin=text.encode(encoding)), lines(text))


def test_a_wrong_encoding():
    assert "iconv --list" in run("text", "-o-", "--encoding=runes", status=command.USAGE).stderr
    assert "invalid utf-8 at byte offset 1" in run(
        "text", "-o-", "--encoding=utf-8", b"n\xf6.", status=command.BAD_INPUT).stderr


@pytest.mark.parametrize("size", [16, 32])
def test_frames_and_blocks_are_the_same_with_a_rom(size):
    text = "┌─┬─┐█░\n└─┴ ┘▒█"
    assert np.array_equal(draw("text", f"-s{size}", "--rom", rom(), text),
                          draw("text", f"-s{size}", text))


@pytest.mark.parametrize("size, cell", [(8, 6), (16, 8)])
def test_a_frame_closes_around_the_roms_letters(size, cell):
    picture = lit(draw("text", f"-s{size}", "--rom", rom(), "┌──┐\n│Wi│\n│il│\n└──┘"))
    rows, columns = np.nonzero(picture)
    frame = picture[rows.min():rows.max() + 1, columns.min():columns.max() + 1]
    assert frame[[0, -1]].all() and frame[:, [0, -1]].all() and columns.max() // cell == 3


def test_tabs_line_up_with_a_rom():
    assert np.array_equal(lit(draw("text", "--rom", rom(), "lil\t1\nMWM\t2\n中中\t3\n\t\t4")),
                          lines("lil 1", "MWM 2", "中中    3", "        4"))


def test_random_unicode_does_no_harm():
    generator = random.Random(4)
    blocks = [(1, 0x700), (0x300, 0x370), (0x590, 0x700), (0xe00, 0xe80), (0x1e00, 0x2190),
              (0x3000, 0x3400), (0xfb00, 0x10000), (0x1f300, 0x1f400), (0xe0000, 0xe0200)]
    text = "".join(chr(generator.randrange(*generator.choice(blocks))) for _ in range(12000))
    for options in (["--rom", rom()], ["--font-size=9"], ["--part", command.CHARACTERS]):
        result = run("text", "-o-", *options, stdin=text.encode())
        assert result.stderr.count("no glyph for") == 1


def psf1_glyph(name, index):
    font = gzip.decompress((CONSOLE_FONTS / name).read_bytes())
    rows = np.frombuffer(font, np.uint8, font[3], 4 + index * font[3])
    return np.unpackbits(rows[:, None], axis=1).astype(bool)


@pytest.mark.parametrize("options, font", [
    ([], "Uni2-Fixed16.psf.gz"), (["--font-size=8"], "Lat15-VGA8.psf.gz"),
    (["--font", CONSOLE_FONTS / "Lat2-Terminus14.psf.gz"], "Lat2-Terminus14.psf.gz"),
])
def test_with_no_rom(options, font):
    expected = np.hstack([psf1_glyph(font, ord(char)) for char in "Ok!"])
    assert np.array_equal(lit(draw("text", *options, "Ok!")), page((0, 0, expected)))


def test_a_wide_psf2_font_and_fallback_from_it():
    font = CONSOLE_FONTS / "Lat15-Terminus32x16.psf.gz"
    data = gzip.decompress(font.read_bytes())
    letter = np.unpackbits(np.frombuffer(data, np.uint8, 64, 32 + 64 * ord("R"))).reshape(32, 16)
    expected = np.hstack([letter.astype(bool), glyph("中").repeat(2, 0).repeat(2, 1)])
    assert np.array_equal(fixed("--font", font, "R中"), page((0, 0, expected)))


@pytest.mark.parametrize("name", ["Lat15-Terminus20x10.psf.gz", "Lat15-VGA8.psf.gz"])
def test_a_truncated_psf_font_is_refused(tmp_path, name):
    packed = (CONSOLE_FONTS / name).read_bytes()
    plain = gzip.decompress(packed)
    for data in (packed[:-9], plain[:4], plain[:1000], plain[:-1]):
        (tmp_path / "font").write_bytes(data)
        result = run("text", "-o-", "-f", tmp_path / "font", "x", status=command.BAD_INPUT)
        assert "truncated or damaged" in result.stderr


def test_the_character_display_gets_one_cell_for_what_looks_like_one():
    result = run("text", "--part", command.CHARACTERS, "--align=right", "-o-",
                 "👩‍🔬x\u0301\u200b\u2009☀️".encode(), b"\xe9")
    assert result.stdout.decode().splitlines()[0] == " " * 14 + "👩x\u0301 ☀ é"


def test_the_character_display_gets_wrapped_text_and_no_controls():
    result = run("text", "--part", command.CHARACTERS, "--align=centre", "-o-",
                 "Now playing: Björk, Jóga\n\x1b[2J\x1b[1ma\x08\tb\x9b")
    assert result.stdout.decode().splitlines() == [
        "Now playing: Björk, ", "        Jóga        ", "       a\ufffd  b        ", " " * 20]


@pytest.mark.parametrize("data, rest", [
    ("夜に駆ける".encode()[:-1], "夜に駆け"), ("Жуки".encode()[:-1] + b"\nnext", "Жук\nnext"),
    ("Beyoncé".encode()[:-1] + b"\n", "Beyonc"), ("Don’t".encode()[:5] + b"...", "Don..."),
    ("東京事変".encode()[1:], "京事変"), ("Hi 😀".encode()[:-1], "Hi"),
    (b"\xff\xfea\0b", "a")])
def test_a_cut_character_is_left_out(data, rest):
    result = run("text", "--rom", rom(), "--monospace", "-o-", stdin=data)
    assert np.array_equal(lit(command.pixels(result.stdout)), lines(*rest.split("\n")))
    assert result.stderr.count("warning") == 1 and "cut or damaged character" in result.stderr
