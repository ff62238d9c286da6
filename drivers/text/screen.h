/* SPDX-License-Identifier: GPL-2.0-only */
/* What programs have put on a character display, and the ways to edit it. */
#ifndef CHAROLED_SCREEN_H
#define CHAROLED_SCREEN_H

#include <linux/bits.h>
#include <linux/types.h>

#include "unicode.h"

#define CHAROLED_MAX_COLUMNS	20
#define CHAROLED_MAX_ROWS	4
#define CHAROLED_NARROW_DOTS	5
#define CHAROLED_WIDE_DOTS	6

/* A cell is a custom glyph's number, text as in unicode.h, or a ROM code with this bit. */
#define CHAROLED_RAW		BIT(24)

struct charoled_size {
	u8 columns;
	u8 rows;
};

/**
 * struct charoled_look - what applies to the whole glass
 * @on: the display is on
 * @underline: the cursor is a line
 * @blink: the cursor's cell blinks
 * @inverting: the cursor's cell is reversed
 * @reverse: dark on light
 * @wide: the 6-dot font
 * @glyph_blink: the custom glyphs' blink bits apply
 * @dot_rows: a bit for each row that @dots applies to
 * @dots: how far those rows are scrolled to the left
 * @tall: an &enum charoled_tall
 * @fade: 0 for none, or the length of a step, up to CHAROLED_SLOWEST_FADE
 * @pulse: the fade comes back up, and repeats
 */
struct charoled_look {
	bool on;
	bool underline;
	bool blink;
	bool inverting;
	bool reverse;
	bool wide;
	bool glyph_blink;
	u8 dot_rows;
	u8 dots;
	u8 tall;
	u8 fade;
	bool pulse;
};

static inline bool charoled_has_cursor(const struct charoled_look *look)
{
	return look->underline || look->blink || look->inverting;
}

/**
 * struct charoled_screen - a display's contents
 * @size: of the glass
 * @cells: by row and column, before any shift
 * @glyphs: the custom glyphs' dots
 * @look: see &struct charoled_look
 * @x: the cursor's column; one past the last once the row is full
 * @y: the cursor's row
 * @text_end: a newline keeps the row up to here, even if the cursor has gone back
 * @saved_x: where a program saved the cursor
 * @saved_y: likewise
 * @shift: how many columns each row has moved to the left
 * @moving_rows: a bit for each row that shifts and dot scrolls move
 * @sequence: how the last character printed can go on
 * @joinable: that character is just before the cursor, and can take an accent
 * @cursor_hidden: no kind of cursor shows, whatever @look has
 * @scroll_due: the last row has ended, and moves up once there is something to follow it
 * @scroll: long lines wrap, and the last row scrolls
 * @raw: bytes are ROM codes, not UTF-8
 * @alternate: this is the alternate screen, and @aside has the usual one
 * @aside: room for a copy
 */
struct charoled_screen {
	struct charoled_size size;
	u32 cells[CHAROLED_MAX_ROWS][CHAROLED_MAX_COLUMNS];
	u8 glyphs[CHAROLED_GLYPHS][CHAROLED_GLYPH_ROWS];
	struct charoled_look look;
	u8 x;
	u8 y;
	u8 text_end;
	u8 saved_x;
	u8 saved_y;
	u8 shift[CHAROLED_MAX_ROWS];
	u8 moving_rows;
	enum charoled_sequence sequence;
	bool joinable;
	bool cursor_hidden;
	bool scroll_due;
	bool scroll;
	bool raw;
	bool alternate;
	struct charoled_screen *aside;
};

void charoled_screen_init(struct charoled_screen *screen, struct charoled_size size,
			  struct charoled_screen *aside);
/* The rows of text that fit, which are fewer if some are tall. */
unsigned int charoled_rows(const struct charoled_screen *screen);
/* The whole cells that fit in a row, which are fewer in the 6-dot font. */
unsigned int charoled_columns(const struct charoled_screen *screen);
/* Where @column of the cells appears. It can be beyond the glass. */
unsigned int charoled_shifted(const struct charoled_screen *screen, unsigned int row,
			      unsigned int column);

/* Prints a custom glyph or a ROM code. */
void charoled_print_cell(struct charoled_screen *screen, u32 cell);
void charoled_print(struct charoled_screen *screen, u32 character);
void charoled_newline(struct charoled_screen *screen);
void charoled_return(struct charoled_screen *screen);
void charoled_backspace(struct charoled_screen *screen);
/* Blanks the cursor's row from column @from to just before @to. */
void charoled_erase(struct charoled_screen *screen, unsigned int from, unsigned int to);
/* Blanks the rows on one side of the cursor's. */
void charoled_erase_rows(struct charoled_screen *screen, bool above);
void charoled_clear(struct charoled_screen *screen);
/* Clears, and ends every effect. */
void charoled_reset(struct charoled_screen *screen);
/* Sets everything aside and clears, or brings it all back. */
void charoled_set_alternate(struct charoled_screen *screen, bool alternate);
void charoled_move_to(struct charoled_screen *screen, unsigned int x, unsigned int y);
/* Stops at the edges. */
void charoled_move_by(struct charoled_screen *screen, int columns, int rows);
void charoled_shift_left(struct charoled_screen *screen, int columns);
void charoled_set_tall(struct charoled_screen *screen, enum charoled_tall tall);
/*
 * Makes a row of text start at row @top of the glass and cover @height of those, 1 or 2. The other
 * text keeps its place. Returns the number of that row of text.
 */
unsigned int charoled_set_row_height(struct charoled_screen *screen, unsigned int top,
				     unsigned int height);
void charoled_set_wide(struct charoled_screen *screen, bool wide);

#endif
