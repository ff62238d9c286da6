# SPDX-License-Identifier: GPL-2.0-only
"""nhd-oled text in the fonts that FreeType reads. Pillow says how the same text should look."""

import gzip
import itertools
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont

import command
from command import as_array, draw, lit, page, rom, run, source_font
from command_fonts import colr_version_1, svg_table, truetype

FONTS = Path("/usr/share/fonts")
SANS, BOLD = (FONTS / f"truetype/dejavu/DejaVuSans{style}.ttf" for style in ("", "-Bold"))
OPENTYPE = FONTS / "opentype/cantarell/Cantarell-VF.otf"
DEVANAGARI = FONTS / "truetype/lohit-devanagari/Lohit-Devanagari.ttf"
EMOJI = FONTS / "truetype/noto/NotoColorEmoji.ttf"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "fonts").mkdir()
    for font in (SANS, BOLD, DEVANAGARI, EMOJI):
        (home / "fonts" / font.name).symlink_to(font)
    return {"XDG_DATA_HOME": str(home), "XDG_CACHE_HOME": str(home)}


def trimmed(ink):
    rows, columns = np.nonzero(ink)
    return ink[rows.min():rows.max() + 1, columns.min():columns.max() + 1]


def widened(ink):
    return np.asarray(Image.fromarray(np.uint8(ink)).filter(ImageFilter.MaxFilter(3))) > 0


def likeness(picture, font, size, text):
    """The share of the ink that is within a pixel of the other's: Pillow's steps are not whole."""
    expected = Image.new("L", (600, 200))
    ImageDraw.Draw(expected).text((50, 50), text, 255, ImageFont.truetype(str(font), size))
    ours, theirs = trimmed(picture[:, :, 0] > 127), trimmed(np.asarray(expected) > 127)
    ours, theirs = (page((0, 0, ink), size=(200, 600)) for ink in (ours, theirs))
    return ((ours & widened(theirs)) | (theirs & widened(ours))).sum() / (ours | theirs).sum()


@pytest.mark.parametrize("font, size, text", [
    (SANS, 54, "AVfig"), (OPENTYPE, 53, "Tåg"), (SANS, 54, "سلام"), (DEVANAGARI, 47, "किक्ष"),
], ids=["kerning", "OpenType", "joining", "reordering"])
def test_outline_fonts_are_shaped(font, size, text):
    assert likeness(draw("text", "--font", font, "-s64", text), font, size, text) > 0.97


@pytest.mark.parametrize("size", [10, 13, 21, 50])
def test_a_line_is_as_high_as_asked_and_smooth_only_where_it_can_be(size):
    options = ["--size=256x128", "-f", SANS, f"-s{size}", "Hjo\nHjo"]
    grey, mono = (draw("text", "--part", part, *options) for part in (command.GREY, command.MONO))
    for picture in (grey, mono):
        assert np.array_equal(picture[:size], picture[size:2 * size])
        assert len(trimmed(lit(picture)[:size])) >= 0.7 * size
    assert len(np.unique(grey)) > 6


def test_mono_stems_are_hinted_to_one_width():
    picture = lit(draw("text", "--part", command.MONO, "-f", SANS, "-s14", "HlHlEH"))
    edges = np.flatnonzero(np.diff(trimmed(picture)[2], prepend=False, append=False))
    assert np.diff(edges)[::2].tolist() == [1] * 9


def test_tabs_line_up_in_a_proportional_font():
    picture = draw("text", "-f", SANS, "iii\tX\nWWW\tX")
    assert picture[:16, 45:].any() and np.array_equal(picture[:16, 45:], picture[16:32, 45:])


@pytest.mark.parametrize("name, font", [
    ("DejaVu Sans", SANS), ("dejavusans:bold", BOLD), ("DejaVu Sans Bold", BOLD),
])
def test_a_font_by_its_name(installed, name, font):
    assert np.array_equal(draw("text", "-f", name, "Ag", env=installed),
                          draw("text", "-f", font, "Ag"))


def test_a_mistyped_name_is_not_replaced_by_another_font(installed):
    result = run("text", "-o-", "-f", "DejaVu Snas", "x", env=installed, status=command.USAGE)
    assert "nor a family in 'fc-list" in result.stderr


@pytest.mark.parametrize("form", ["pcf.gz", "bdf", "bdf.gz"])
def test_bitmap_fonts_are_exact_and_enlarged_by_whole_numbers(tmp_path, form):
    path = FONTS / "X11/misc/6x13.pcf.gz"
    if form != "pcf.gz":
        bdf = subprocess.check_output(["pcf2bdf", path])
        path = tmp_path / "font"
        path.write_bytes(gzip.compress(bdf, 1) if form == "bdf.gz" else bdf)
    text = np.hstack([as_array(source_font("6x13", 11).shape(char), 13) for char in "gÖж"])
    assert np.array_equal(lit(draw("text", "-f", path, "gÖж")), page((0, 0, text)))
    assert np.array_equal(lit(draw("text", "-f", path, "-s30", "gÖж")),
                          page((0, 2, text.repeat(2, 0).repeat(2, 1))))


def test_a_bitmap_font_can_be_reduced_and_need_not_be_in_unicode():
    large, legacy = FONTS / "X11/misc/10x20.pcf.gz", FONTS / "X11/misc/10x20-KOI8-R.pcf.gz"
    whole = draw("text", "-f", large, "Жg")
    assert np.array_equal(draw("text", "-f", legacy, "Жg"), whole)
    half = draw("text", "-f", large, "-s10", "Жg")
    assert np.abs(half[:10, :10] - whole[:20, :20].reshape(10, 2, 10, 2, 3).mean((1, 3))).max() < 17


def test_our_own_bdf_draws_as_the_rom_does(tmp_path):
    run("font", "export", "prop", "--rom", rom(), "-o", tmp_path / "prop.bdf")
    text = "Wil ж سلام"
    assert np.array_equal(draw("text", "-f", tmp_path / "prop.bdf", text),
                          draw("text", "--rom", rom(), text))


def test_a_bdf_with_no_properties(tmp_path):
    (tmp_path / "font").write_bytes(
        b"STARTFONT 2.1\r\nFONT step\r\nSIZE 2 72 72\r\nFONTBOUNDINGBOX 3 2 0 0\r\nCHARS 1\r\n"
        b"STARTCHAR z\r\nENCODING 233\r\nDWIDTH 3 0\r\nBBX 2 2 0 0\r\nBITMAP\r\n80\r\nC0\r\n"
        b"ENDCHAR\r\nENDFONT\r\n")
    assert np.array_equal(lit(draw("text", "-f", tmp_path / "font", "éé")),
                          page((0, 0, np.array([[1, 0, 0, 1, 0], [1, 1, 0, 1, 1]], bool))))


@pytest.mark.parametrize("data", [b"", b"Hello", b"\0\1\0\0\0\x14\1\0", b"STARTFONT 2.1\nFONT"])
def test_what_is_no_font(tmp_path, data):
    (tmp_path / "font").write_bytes(data)
    result = run("text", "-o-", "-f", tmp_path / "font", "x", status=command.BAD_INPUT)
    assert "not a whole PSF, TrueType" in result.stderr


@pytest.mark.parametrize("source", ["none", "rom"])
def test_a_missing_character_comes_from_an_installed_font(installed, source):
    options = ["text", "--rom", rom() if source == "rom" else source, "-s64"]
    assert likeness(draw(*options, "किक्ष", env=installed), DEVANAGARI, 52, "किक्ष") > 0.97
    assert np.array_equal(draw(*options, "a✈", env=installed)[:, :24], draw(*options, "a")[:, :24])
    assert "U+4DB5" in run(*options, "-o-", "䶵", env=installed).stderr


def test_arabic_with_no_rom_is_joined(installed):
    assert likeness(draw("text", "-s64", "سلام", env=installed), SANS, 54, "سلام") > 0.97


def test_an_emoji_sequence_is_one_glyph_in_its_own_colours(installed):
    picture = draw("text", "--part", command.COLOUR, "-s32", "🇺🇦", env=installed)
    (_, _, sky), (field, _, _) = picture[10, 17], picture[22, 17]
    assert sky > 150 and field > 200 and picture[22, 17, 2] < 60 and not picture[:, 36:].any()


def test_font_show_takes_them_too():
    shown = run("font", "show", "-f", SANS, "L").stdout.decode().split()
    assert shown[2] == SANS.name and sum(row.count("#") == 1 for row in shown) >= 8


@pytest.mark.parametrize("size, text, font", [
    (8, "Свобода", "Uni2-VGA8"), (24, "Łódź", "Uni2-VGA8"), (24, "Ομάδα", "Uni2-Fixed16"),
    (24, "ΟΔΟΣ και ΤΟ", "Uni2-Fixed16")])
def test_a_word_keeps_to_one_font(size, text, font):
    named = ["-f", f"/usr/share/consolefonts/{font}.psf.gz"]
    for word, picture in zip(text.split(), np.split(
            draw("text", "--size=200x96", f"-s{size}", text.replace(" ", " " * 9))[
                :size * len(text.split())], len(text.split())), strict=True):
        assert np.array_equal(picture, draw("text", "--size=200x96", f"-s{size}", *named,
                                            word)[:size])


def test_the_small_built_in_fonts_show_no_frame_for_a_letter():
    for letter in "ГПФ":
        assert not lit(draw("text", "-s8", letter))[7].any(), "a line of a frame reaches the edge"
    assert "no glyph for U+0394 Δ, U+03A9 Ω, U+03C0 π" in run("text", "-s8", "-o-", "Δ Ω π").stderr


@pytest.mark.parametrize("source", ["none", "rom"])
def test_a_word_with_one_rare_letter_comes_whole_from_an_installed_font(installed, source):
    options = ["text", "--rom", rom() if source == "rom" else source, "-s64"]
    assert likeness(draw(*options, "kaɲa", env=installed), SANS, 54, "kaɲa") > 0.97


@pytest.mark.parametrize("sign, stand_in", ["▼↓", "☒x", "③3", "▶→"])
def test_a_stand_in_is_the_last_resort(installed, sign, stand_in):
    assert likeness(draw("text", "-s64", sign, env=installed), SANS, 54, sign) > 0.97
    alone, substitute = (lit(draw("text", char)) for char in (sign, stand_in))
    assert np.array_equal(alone, substitute) == stand_in.isalnum()
    assert np.array_equal(draw("text", "−", env=installed), draw("text", "--", "- "))


def test_bars_match_the_full_block_whatever_is_installed(installed):
    picture = lit(draw("text", "▁▄▇█▍▀▗", env=installed))
    assert np.array_equal(picture, page(
        *((8 * at, 16 - high, np.ones((high, 8), bool)) for at, high in enumerate((2, 8, 14, 16))),
        (32, 0, np.ones((16, 3), bool)), (40, 0, np.ones((8, 8), bool)),
        (52, 8, np.ones((8, 4), bool))))


@pytest.mark.parametrize("part, size, font, warns", [
    (command.MONO, 9, SANS, True), (command.GREY, 9, SANS, False), (command.GREY, 7, SANS, True),
    (command.MONO, 10, SANS, False), (command.GREY, 6, FONTS / "X11/misc/10x20.pcf.gz", True)])
def test_text_too_small_to_read(part, size, font, warns):
    said = run("text", "-o-", "--part", part, f"-s{size}", "-f", font, "one\ntwo").stderr
    assert said.count("too small to read") == warns


@pytest.mark.parametrize("emoji", ["⏯⏹⏩⏪", "🔀🔁🆗✅", "🔴🟢🟡🟥"])
def test_emoji_can_be_told_apart_on_a_mono_panel(installed, emoji):
    picture = lit(draw("text", "--part", command.MONO, "--size=32x64", "\n".join(emoji),
                       env=installed))
    for one, other in itertools.combinations(np.split(picture, 4), 2):
        assert (one != other).sum() >= 12
    assert all(20 < each.sum() < 200 for each in np.split(picture, 4))


@pytest.mark.parametrize("text, coloured", [
    ("☺\ufe0f", True), ("♦\ufe0f", True), ("😀", True), ("⚡", True), ("☺", False),
    ("⚡\ufe0e", False)])
@pytest.mark.parametrize("options", [[], ["-f", SANS]], ids=["installed", "named"])
def test_emoji_are_in_colour_on_a_colour_panel(installed, text, coloured, options):
    picture = draw("text", "--part", command.COLOUR, *options, text, env=installed)
    assert picture.any() and (np.ptp(picture, axis=2).max() > 100) == coloured


def test_colour_glyphs_that_cannot_be_painted(tmp_path):
    blank, square = np.zeros((8, 8), bool), np.ones((8, 8), bool)
    path = tmp_path / "fonts/font.ttf"
    path.parent.mkdir()
    path.write_bytes(truetype({"✈": square}, 8, more=svg_table()))
    as_fallback = {"XDG_DATA_HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
    for options, env in (["-f", path], {}), ([], as_fallback):
        assert lit(draw("text", *options, "✈", env=env))[:16, :16].all()

    for more in svg_table(), colr_version_1():
        path.write_bytes(truetype({"✈": blank, "\ue000": square}, 8, more=more))
        result = run("text", "-o-", "-f", path, "-f", SANS, "✈✈")
        assert np.array_equal(command.pixels(result.stdout), draw("text", "-f", SANS, "✈✈"))
        assert result.stderr.count("cannot be painted, so the next font is tried") == 1
        result = run("text", "-o-", "✈", env={**as_fallback, "XDG_CACHE_HOME": "/dev/null"})
        assert "no glyph for U+2708" in result.stderr and "damaged" not in result.stderr


@pytest.mark.parametrize("em, line_gap", [(1024, 2), (1000, 5)])
@pytest.mark.parametrize("part, size, times", [
    (command.MONO, 13, 1), (command.GREY, 13, 1), (command.GREY, 16, 1), (command.MONO, 26, 2)])
def test_a_pixel_font_is_sharp(tmp_path, em, line_gap, part, size, times):
    glyphs = {char: as_array(source_font("6x13", 11).shape(char), 13) for char in "Sag8"}
    (tmp_path / "font").write_bytes(truetype(glyphs, 13, em, 2, line_gap))
    picture = draw("text", "--part", part, "-f", tmp_path / "font", f"-s{size}", "Sag8")
    expected = np.hstack([*glyphs.values()]).repeat(times, 0).repeat(times, 1)
    assert np.array_equal(trimmed(picture[:size, :, 0]), 255 * trimmed(expected))
