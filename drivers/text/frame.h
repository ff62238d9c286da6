/* SPDX-License-Identifier: GPL-2.0-only */
/* A screen as the chip must hold it: shifted, in ROM codes, and with the glyph slots shared out. */
#ifndef CHAROLED_FRAME_H
#define CHAROLED_FRAME_H

#include "charmap.h"
#include "screen.h"

/* In UTF-8 a character that can be shown takes at most three bytes, and a loose accent two. */
#define CHAROLED_TEXT_SIZE (CHAROLED_MAX_ROWS * (5 * CHAROLED_MAX_COLUMNS + 1))

/**
 * struct charoled_frame - one picture
 * @text: the text that each cell shows, or a custom glyph's number
 * @codes: the chip's code for each cell; those that are out of sight are blank
 * @glyphs: the dots in each slot
 * @look: the screen's, but with no cursor if that is hidden or out of sight
 * @slots: a bit for each slot that @codes uses
 * @rom: an &enum charoled_rom
 * @columns: how many are wholly in sight, before any dot scroll
 * @rows: how many are in sight
 * @cursor_x: 0 if no cursor shows
 * @cursor_y: likewise
 */
struct charoled_frame {
	u32 text[CHAROLED_MAX_ROWS][CHAROLED_MAX_COLUMNS];
	u8 codes[CHAROLED_MAX_ROWS][CHAROLED_MAX_COLUMNS];
	u8 glyphs[CHAROLED_GLYPHS][CHAROLED_GLYPH_ROWS];
	struct charoled_look look;
	u8 slots;
	u8 rom;
	u8 columns;
	u8 rows;
	u8 cursor_x;
	u8 cursor_y;
};

/* @frame holds the last picture, or zeros, so that glyphs can keep their slots. */
void charoled_compose(struct charoled_frame *frame, const struct charoled_screen *screen,
		      enum charoled_rom rom);
/* Writes each row as a line of UTF-8, and returns the length. */
size_t charoled_frame_text(const struct charoled_frame *frame, u8 text[CHAROLED_TEXT_SIZE]);

#endif
