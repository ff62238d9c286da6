/* SPDX-License-Identifier: GPL-2.0-only */
/* What programs have put on a character display, and the ways to edit it. */
#ifndef CHAROLED_SCREEN_H
#define CHAROLED_SCREEN_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../uapi/charoled.h"

#define CHAROLED_MAX_COLUMNS	20
#define CHAROLED_MAX_ROWS	4

/* A cell is a custom glyph's number, a Unicode character, or a ROM code with this bit. */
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
 * @reverse: dark on light
 * @tall: an &enum charoled_tall
 * @fade: 0 for none, or the length of a step, up to CHAROLED_SLOWEST_FADE
 * @pulse: the fade comes back up, and repeats
 */
struct charoled_look {
	bool on;
	bool underline;
	bool blink;
	bool reverse;
	u8 tall;
	u8 fade;
	bool pulse;
};

/**
 * struct charoled_screen - a display's contents
 * @size: of the glass
 * @cells: by row and column, before any shift
 * @glyphs: the custom glyphs' dots
 * @look: see &struct charoled_look
 * @x: the cursor's column; one past the last once the row is full
 * @y: the cursor's row
 * @text_end: where printing stopped, if only carriage returns have moved the cursor since
 * @shift: how many columns the picture has moved to the left
 * @scroll_due: the last row has ended, and moves up once there is something to follow it
 * @scroll: long lines wrap, and the last row scrolls
 * @raw: bytes are ROM codes, not UTF-8
 */
struct charoled_screen {
	struct charoled_size size;
	u32 cells[CHAROLED_MAX_ROWS][CHAROLED_MAX_COLUMNS];
	u8 glyphs[CHAROLED_GLYPHS][CHAROLED_GLYPH_ROWS];
	struct charoled_look look;
	u8 x;
	u8 y;
	u8 text_end;
	u8 shift;
	bool scroll_due;
	bool scroll;
	bool raw;
};

void charoled_screen_init(struct charoled_screen *screen, struct charoled_size size);
/* The rows of text that fit, which are fewer if some are tall. */
unsigned int charoled_rows(const struct charoled_screen *screen);
/* Where @column of the cells appears. It can be beyond the glass. */
unsigned int charoled_shifted(const struct charoled_screen *screen, unsigned int column);

void charoled_print(struct charoled_screen *screen, u32 cell);
void charoled_newline(struct charoled_screen *screen);
void charoled_return(struct charoled_screen *screen);
void charoled_backspace(struct charoled_screen *screen);
void charoled_kill_line(struct charoled_screen *screen);
void charoled_clear(struct charoled_screen *screen);
void charoled_move_to(struct charoled_screen *screen, unsigned int x, unsigned int y);
void charoled_move_by(struct charoled_screen *screen, int columns);
void charoled_shift_left(struct charoled_screen *screen, int columns);
void charoled_set_tall(struct charoled_screen *screen, enum charoled_tall tall);

#endif
