// SPDX-License-Identifier: GPL-2.0-only
/* Editing follows the kernel's charlcd on an HD44780, apart from the scroll mode and CR LF. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "screen.h"

/* An HD44780 shares this many cells among its rows, and a shift turns each row as a ring. */
#define CHAROLED_RING_CELLS 80

unsigned int charoled_rows(const struct charoled_screen *screen)
{
	if (screen->look.tall == CHAROLED_TALL_BOTH)
		return screen->size.rows / 2;
	return screen->size.rows - (screen->look.tall != CHAROLED_TALL_NONE);
}

unsigned int charoled_columns(const struct charoled_screen *screen)
{
	if (screen->look.wide)
		return screen->size.columns * CHAROLED_NARROW_DOTS / CHAROLED_WIDE_DOTS;
	return screen->size.columns;
}

static int charoled_ring(const struct charoled_screen *screen)
{
	return CHAROLED_RING_CELLS / screen->size.rows;
}

unsigned int charoled_shifted(const struct charoled_screen *screen, unsigned int row,
			      unsigned int column)
{
	return (column + charoled_ring(screen) - screen->shift[row]) % charoled_ring(screen);
}

void charoled_shift_left(struct charoled_screen *screen, int columns)
{
	int ring = charoled_ring(screen);

	for (unsigned int row = 0; row < screen->size.rows; row++)
		if (screen->moving_rows & BIT(row))
			screen->shift[row] = (screen->shift[row] + ring + columns) % ring;
}

static void charoled_blank(struct charoled_screen *screen, unsigned int row, unsigned int from)
{
	for (unsigned int column = from; column < screen->size.columns; column++)
		screen->cells[row][column] = ' ';
}

static void charoled_end_character(struct charoled_screen *screen)
{
	screen->sequence = CHAROLED_NO_SEQUENCE;
	screen->joinable = false;
}

void charoled_move_to(struct charoled_screen *screen, unsigned int x, unsigned int y)
{
	screen->x = min(x, charoled_columns(screen));
	screen->y = y % charoled_rows(screen);
	screen->text_end = 0;
	screen->scroll_due = false;
	charoled_end_character(screen);
}

static void charoled_scroll_if_due(struct charoled_screen *screen)
{
	unsigned int last = charoled_rows(screen) - 1;

	if (!screen->scroll_due)
		return;
	if (!screen->scroll) {
		charoled_move_to(screen, 0, 0);
		return;
	}
	memmove(screen->cells[0], screen->cells[1], last * sizeof(screen->cells[0]));
	charoled_blank(screen, last, 0);
	charoled_move_to(screen, 0, last);
}

void charoled_newline(struct charoled_screen *screen)
{
	charoled_scroll_if_due(screen);
	charoled_end_character(screen);
	/* From @text_end, or the line that CR LF ends would be wiped out. */
	charoled_blank(screen, screen->y, max(screen->x, screen->text_end));
	if (screen->scroll && screen->y + 1U == charoled_rows(screen))
		screen->scroll_due = true;
	else
		charoled_move_to(screen, 0, screen->y + 1);
}

void charoled_return(struct charoled_screen *screen)
{
	screen->x = 0;
	charoled_end_character(screen);
}

/* Returns false if the row is full, and @cell is lost. */
static bool charoled_put_cell(struct charoled_screen *screen, u32 cell)
{
	charoled_scroll_if_due(screen);
	if (screen->x == charoled_columns(screen)) {
		if (!screen->scroll)
			return false;
		charoled_newline(screen);
		charoled_scroll_if_due(screen);
	}
	screen->cells[screen->y][screen->x++] = cell;
	screen->text_end = screen->x;
	return true;
}

void charoled_print_cell(struct charoled_screen *screen, u32 cell)
{
	charoled_put_cell(screen, cell);
	charoled_end_character(screen);
}

void charoled_print(struct charoled_screen *screen, u32 character)
{
	u32 *last = screen->joinable ? &screen->cells[screen->y][screen->x - 1] : NULL;
	enum charoled_sequence sequence = screen->sequence;
	u32 cells[CHAROLED_LONGEST_SPELLING];
	unsigned int count = charoled_spell(character, &sequence, last, cells);

	for (unsigned int i = 0; i < count; i++)
		screen->joinable = charoled_put_cell(screen, cells[i]);
	screen->sequence = sequence;
}

void charoled_move_by(struct charoled_screen *screen, int columns, int rows)
{
	/* Going up from the row that is due scrolls nothing, so all rows can be redrawn. */
	if (screen->scroll_due && screen->scroll && rows < 0) {
		charoled_move_to(screen, 0, screen->y);
		rows++;
	}
	charoled_scroll_if_due(screen);
	charoled_move_to(screen, max(screen->x + columns, 0),
			 clamp(screen->y + rows, 0, (int)charoled_rows(screen) - 1));
}

void charoled_backspace(struct charoled_screen *screen)
{
	charoled_move_by(screen, -1, 0);
	screen->cells[screen->y][screen->x] = ' ';
}

void charoled_erase(struct charoled_screen *screen, unsigned int from, unsigned int to)
{
	/* The row that is due will start blank. */
	if (screen->scroll_due)
		return;
	for (unsigned int column = from; column < to && column < screen->size.columns; column++)
		screen->cells[screen->y][column] = ' ';
}

void charoled_erase_rows(struct charoled_screen *screen, bool above)
{
	unsigned int y = screen->y + screen->scroll_due;

	for (unsigned int row = 0; row < screen->size.rows; row++)
		if (above ? row < y : row > y)
			charoled_blank(screen, row, 0);
}

void charoled_clear(struct charoled_screen *screen)
{
	for (unsigned int row = 0; row < screen->size.rows; row++) {
		charoled_blank(screen, row, 0);
		screen->shift[row] = 0;
	}
	screen->look.dot_rows = 0;
	screen->look.dots = 0;
	charoled_move_to(screen, 0, 0);
}

void charoled_reset(struct charoled_screen *screen)
{
	screen->look = (struct charoled_look) { .on = true };
	screen->moving_rows = CHAROLED_ALL_ROWS;
	screen->cursor_hidden = false;
	screen->saved_x = 0;
	screen->saved_y = 0;
	charoled_clear(screen);
}

void charoled_set_alternate(struct charoled_screen *screen, bool alternate)
{
	if (alternate) {
		*screen->aside = *screen;
		charoled_clear(screen);
	} else if (screen->alternate) {
		*screen = *screen->aside;
	}
	screen->alternate = alternate;
}

void charoled_set_tall(struct charoled_screen *screen, enum charoled_tall tall)
{
	/* Two rows make one tall row, whichever is asked for. */
	if (tall != CHAROLED_TALL_NONE && screen->size.rows == 2)
		tall = CHAROLED_TALL_TOP;
	if (tall == screen->look.tall)
		return;
	screen->look.tall = tall;
	charoled_move_to(screen, screen->x, screen->y < charoled_rows(screen) ? screen->y : 0);
}

/* A bit for each row of the glass that has the lower half of a tall row. */
static const u8 charoled_lower_halves[] = {
	[CHAROLED_TALL_TOP] = BIT(1),
	[CHAROLED_TALL_MIDDLE] = BIT(2),
	[CHAROLED_TALL_BOTTOM] = BIT(3),
	[CHAROLED_TALL_BOTH] = BIT(1) | BIT(3),
};

/* The row of text that shows in row @y of the glass. */
static unsigned int charoled_row_at(unsigned int lower_halves, unsigned int y)
{
	unsigned int row = 0;

	for (; y; y--)
		row += !(lower_halves & BIT(y));
	return row;
}

unsigned int charoled_set_row_height(struct charoled_screen *screen, unsigned int top,
				     unsigned int height)
{
	unsigned int before = charoled_lower_halves[screen->look.tall];
	/* A tall row across either edge is split, and keeps its text in the upper part. */
	unsigned int after = (before & ~(BIT(top) | BIT(top + 1) | BIT(top + height))) |
			     (height - 1) << (top + 1);
	u32 cells[CHAROLED_MAX_ROWS][CHAROLED_MAX_COLUMNS];

	if (after == before)
		return charoled_row_at(after, top);

	memcpy(cells, screen->cells, sizeof(cells));
	for (unsigned int y = 0; y < screen->size.rows; y++)
		charoled_blank(screen, y, 0);
	for (unsigned int y = 0; y < screen->size.rows; y++)
		if (!((before | after) & BIT(y)))
			memcpy(screen->cells[charoled_row_at(after, y)],
			       cells[charoled_row_at(before, y)], sizeof(cells[0]));
	for (unsigned int tall = 0; tall <= CHAROLED_TALL_BOTH; tall++)
		if (charoled_lower_halves[tall] == after)
			screen->look.tall = tall;
	return charoled_row_at(after, top);
}

void charoled_set_wide(struct charoled_screen *screen, bool wide)
{
	screen->look.wide = wide;
	if (screen->x > charoled_columns(screen)) {
		screen->x = charoled_columns(screen);
		charoled_end_character(screen);
	}
}

void charoled_screen_init(struct charoled_screen *screen, struct charoled_size size,
			  struct charoled_screen *aside)
{
	*screen = (struct charoled_screen) { .size = size, .aside = aside };
	charoled_reset(screen);
}
