# SPDX-License-Identifier: GPL-2.0-only
"""The nhd-oled command on the character display."""

import unicodedata

import numpy as np

from charoled import L, attach, node, read, write

LEFT_ON = ["O1;", "P1;", "V", "H2;", "W", "J", "C", "B", "R", "T9;", "M2;", "u", "S", "d", "E"]
TITLES = ["Łódź – It’s 9:41\u202fPM\nВиктор Цой\nẸ̀kọ́ ﬁne a\u200bb\n🇵🇱🇩🇪👨\u200d👩\u200d👧☀\ufe0f!",
          unicodedata.normalize("NFD", "Ζορμπάς\nNơi này có Đừng\n👍🏽🏽x")]


def test_text_and_clear_start_from_a_known_state(board):
    panel = attach(board)
    plain = write(panel, "Hello é")
    for command, rows in ("text Hello é", plain.levels), ("clear", 0 * plain.levels):
        write(panel, "old" + "".join(L + code for code in LEFT_ON))
        board.run(f"nhd-oled {command}")
        seen = panel.look()
        assert seen.lit and np.array_equal(seen.levels, rows) and panel.inspect(0x23) == b"\0"
    assert read(write(panel, f"ab\ncd{L}R")) == [" ab", " cd", "", ""]


def test_the_command_and_the_device_show_a_title_alike(board):
    panel = attach(board)
    for title in TITLES:
        expected = write(panel, "\f" + title).levels
        output = board.run(f"printf '\\f' >{node(panel)}; "
                           f"nhd-oled text <{board.share(title.encode())}")
        assert np.array_equal(panel.look().levels, expected), board.run(f"cat {node(panel)}")
        assert output.count("no glyph") == 1 and "U+1F" in output


def test_a_marquee_shifts_the_row(board, record_property):
    panel = attach(board)
    words = "The quick brown fox jumps over the lazy dog. "
    board.film_step_ns = 50_000_000
    for repeats in 1, 4:
        text = (words * repeats).strip()
        before, _ = panel.look().counters, panel.film.clear()
        board.run(f"nhd-oled text --marquee --loops 1 {text}")
        ring = text + " " * 5
        shown = [read(seen)[0] for seen in panel.film]
        assert all((2 * ring)[start:start + 20].rstrip() in shown for start in range(1, len(ring)))
        values = (panel.look().counters - before).values
        assert values <= 21 + 3 * len(ring)
    record_property("values a step", round(values / len(ring), 2))
