# SPDX-License-Identifier: GPL-2.0-only
"""Areas, long lines and lines in two parts."""

import numpy as np
import pytest
from PIL import Image

import command
from command import draw, glyphs, lit, page, rom, run
from pictures import encoded

SANS = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
LONG = "Pack my box with five dozen liquor jugs"


def cells(*arguments):
    result = run("text", "--part", command.CHARACTERS, "-o-", *arguments)
    return [row.rstrip() for row in result.stdout.decode().splitlines()]


@pytest.mark.parametrize("options, text, rows", [
    (["--overflow=ellipsis"], f"{LONG}\nexactly twenty cells", ["Pack my box with fi…",
                                                                "exactly twenty cells"]),
    (["--overflow=ellipsis"], "eighteen cells now x.", ["eighteen cells now…"]),
    (["--overflow=cut"], LONG, [LONG[:20]]),
    (["--split", "--align=centre"], "a\tb\nmiddle\n\tc\nd\te\tf",
     ["a                  b", "       middle", " " * 19 + "c", "d   e              f"]),
    (["--split", "--overflow=ellipsis"], f"{LONG}\t3:05", ["Pack my box wi… 3:05"]),
    (["--split"], f"{LONG}\t13:05", ["Pack my box    13:05", "with five dozen", "liquor jugs"]),
    (["--split"], f"left\t{LONG}", [LONG[:20], "left"]),
    (["--area=5x2+14+1", "--align=right"], "ab cde", ["", " " * 17 + "ab", " " * 16 + "cde"]),
    (["-s2", "--valign=bottom", "--area=20x3"], "one\ntwo", ["", "two", "two"]),
    (["-s2", "--overflow=shrink"], "1\n2\n3", ["1", "2", "3"]),
    ([], "ガム、ぱん", ["ｶﾞﾑ､ﾊﾟﾝ"]),
])
def test_in_cells(options, text, rows):
    assert cells(*options, text) == (rows + [""] * 4)[:4]


def test_the_right_part_is_clear_of_a_long_left_one():
    picture = lit(draw("text", "--rom", rom(), "--monospace", "--split", "--no-wrap",
                       f"{LONG}\t42"))
    assert np.array_equal(picture, page((0, 0, glyphs(LONG[:29])), (240, 0, glyphs("42"))))


def test_a_split_line_keeps_its_proportional_font():
    assert np.array_equal(draw("text", "--rom", rom(), "--split", "Wil\t"),
                          draw("text", "--rom", rom(), "Wil"))


def test_an_ellipsis_goes_at_the_end_of_right_to_left_text():
    assert np.array_equal(draw("text", "-f", SANS, "--size=64x16", "--overflow=ellipsis",
                               "אבג " + "ם" * 30)[:, -24:],
                          draw("text", "-f", SANS, "--size=64x16", "אבג ם…")[:, -24:])


def test_only_long_lines_scroll(tmp_path):
    run("text", "--part", command.CHARACTERS, "--marquee", "--align=centre", "-o", tmp_path,
        f"Playing\n{LONG}")
    frames = [path.read_text().splitlines() for path in sorted(tmp_path.iterdir())]
    ring = 2 * (LONG + " " * 5)
    assert [rows[1] for rows in frames] == [ring[at:at + 20] for at in range(len(LONG) + 6)]
    assert {rows[0] for rows in frames} == {"Playing".center(20)}


@pytest.mark.parametrize("font, same_as", [
    ([], ["-f", "/usr/share/consolefonts/Uni2-Terminus12x6.psf.gz", "-s16"]),
    (["-f", SANS], None)], ids=["built in", "outline"])
def test_only_a_long_line_shrinks_and_no_more_than_it_must(font, same_as):
    text = LONG + "!!" * bool(font) * 3
    picture = draw("text", *font, "--overflow=shrink", f"Short\n{text}")
    assert np.array_equal(picture[:16], draw("text", *font, "Short")[:16])
    assert not picture[32:].any() and np.nonzero(picture[16:])[1].max() > 225
    if not same_as:
        fitting = (size for size in range(16, 8, -1)
                   if not run("text", "-o-", *font, f"-s{size}", f"--size=256x{size}", text).stderr)
        same_as = [*font, f"-s{next(fitting)}"]
    assert picture[16:].sum() == draw("text", *same_as, text).sum()


def test_shrinking_fits_the_height_and_never_trades_letters_for_boxes():
    assert np.array_equal(draw("text", "-s128", "--overflow=shrink", "12\n34"),
                          draw("text", "-s32", "12\n34"))
    assert np.array_equal(*(draw("text", "--rom", rom(), f"--overflow={how}", "中" * 17)
                            for how in ("shrink", "ellipsis")))


def test_areas_of_one_file_add_up(tmp_path):
    target = ["--part", command.COLOUR, "-o", tmp_path / "shown"]
    run("clear", "-b", "blue", *target)
    run("image", "--area=20x20+3+5", *target, "-", stdin=encoded(Image.new("RGB", (2, 2), "red"),
                                                                 "PNG"))
    run("text", "--area=33%x50%+67%+50%", "--valign=bottom", *target, "ab cde")
    expected = np.full((96, 128, 3), (0, 0, 255))
    expected[5:25, 3:23] = 255, 0, 0
    expected[48:, 85:] = draw("text", "--size=43x48", "--valign=bottom", "ab cde")
    assert np.array_equal(command.pixels((tmp_path / "shown").read_bytes()), expected)


def test_the_size_is_printed_for_scripts(tmp_path):
    for options, said in [([command.MONO], "128 32 mono"), ([command.COLOUR], "128 96 colour"),
                          ([command.CHARACTERS, "--area=50%x75%"], "10 3 characters")]:
        assert run("size", "-o", tmp_path / "x", "--part", *options).stdout.decode() == said + "\n"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("options, message", [
    ("--area=64", "takes WIDTHxHEIGHT+LEFT+TOP"), ("--area=8x8+1", "takes WIDTH"),
    ("--area=8x8+-1+0", "takes WIDTH"), ("--area=8x99999999999", "takes WIDTH"),
    ("--area=8x8+249+0", "outside the panel, which is 256x64"), ("--area=8x1%", "is empty"),
    ("--area=8x8+0+57", "outside the panel"),
    (f"--part={command.CHARACTERS} -s2 --area=10x2", "needs an --area of two whole rows"),
    ("--marquee --overflow=shrink", "give only one"), ("--speed=9", "goes with --marquee")])
def test_bad_usage(options, message):
    assert message in run("text", "-o-", *options.split(), "x", status=command.USAGE).stderr


@pytest.mark.parametrize("one, other, axis", [("▶", "◀", 1), ("⏩", "⏪", 1), ("⏭", "⏮", 1),
                                              ("▲", "▼", 0)])
def test_a_players_opposite_signs_are_mirror_images(one, other, axis):
    def ink(sign):
        picture = command.lit(command.draw("text", "--part", command.MONO, sign))
        rows, columns = np.nonzero(picture)
        return picture[rows.min():rows.max() + 1, columns.min():columns.max() + 1]

    assert np.array_equal(np.flip(ink(one), axis), ink(other))
    assert not np.array_equal(ink(one), ink(other))
