// SPDX-License-Identifier: GPL-2.0-only
/* Editing follows the kernel's charlcd on an HD44780, apart from the scroll mode and CR LF. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "screen.h"

/* The controller shares this many cells among its rows, and a shift turns each row as a ring. */
#define CHAROLED_RING_CELLS 80

unsigned int charoled_rows(const struct charoled_screen *screen)
{
	if (screen->look.tall == CHAROLED_TALL_BOTH)
		return screen->size.rows / 2;
	return screen->size.rows - (screen->look.tall != CHAROLED_TALL_NONE);
}

static int charoled_ring(const struct charoled_screen *screen)
{
	return CHAROLED_RING_CELLS / screen->size.rows;
}

unsigned int charoled_shifted(const struct charoled_screen *screen, unsigned int column)
{
	return (column + charoled_ring(screen) - screen->shift) % charoled_ring(screen);
}

void charoled_shift_left(struct charoled_screen *screen, int columns)
{
	screen->shift = (screen->shift + charoled_ring(screen) + columns) % charoled_ring(screen);
}

static void charoled_blank(struct charoled_screen *screen, unsigned int row, unsigned int from)
{
	for (unsigned int column = from; column < screen->size.columns; column++)
		screen->cells[row][column] = ' ';
}

void charoled_move_to(struct charoled_screen *screen, unsigned int x, unsigned int y)
{
	unsigned int columns = screen->size.columns;

	screen->x = min(x, columns);
	screen->y = y % charoled_rows(screen);
	screen->text_end = 0;
	screen->scroll_due = false;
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
}

void charoled_print(struct charoled_screen *screen, u32 cell)
{
	charoled_scroll_if_due(screen);
	if (screen->x == screen->size.columns) {
		if (!screen->scroll)
			return;
		charoled_newline(screen);
		charoled_scroll_if_due(screen);
	}
	screen->cells[screen->y][screen->x++] = cell;
	screen->text_end = screen->x;
}

void charoled_move_by(struct charoled_screen *screen, int columns)
{
	charoled_scroll_if_due(screen);
	charoled_move_to(screen, max(screen->x + columns, 0), screen->y);
}

void charoled_backspace(struct charoled_screen *screen)
{
	charoled_move_by(screen, -1);
	screen->cells[screen->y][screen->x] = ' ';
}

void charoled_kill_line(struct charoled_screen *screen)
{
	/* The row that is due will start blank. */
	if (!screen->scroll_due)
		charoled_blank(screen, screen->y, screen->x);
}

void charoled_clear(struct charoled_screen *screen)
{
	for (unsigned int row = 0; row < screen->size.rows; row++)
		charoled_blank(screen, row, 0);
	screen->shift = 0;
	charoled_move_to(screen, 0, 0);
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

void charoled_screen_init(struct charoled_screen *screen, struct charoled_size size)
{
	*screen = (struct charoled_screen) { .size = size, .look.on = true };
	charoled_clear(screen);
}
