// SPDX-License-Identifier: GPL-2.0-only
/* The letters are those of ECMA-48 and the VT100. */

#include <linux/minmax.h>

#include "terminal.h"

#define CHAROLED_CURSOR_MODE	25
#define CHAROLED_ALTERNATE_MODE	1049

enum { CHAROLED_ERASE_ON, CHAROLED_ERASE_BACK, CHAROLED_ERASE_ALL };

/* As on a terminal, a newline after this only goes down. */
static void charoled_step(struct charoled_screen *screen, int columns, int rows)
{
	charoled_move_by(screen, columns, rows);
	screen->text_end = screen->size.columns;
}

static void charoled_go_to_column(struct charoled_screen *screen, unsigned int column)
{
	int x = (int)min(column, charoled_columns(screen) - 1);

	charoled_return(screen);
	/* The row that is due stays so until there is something for it. */
	if (x || !screen->scroll_due)
		charoled_step(screen, x, 0);
}

static void charoled_go_to(struct charoled_screen *screen, unsigned int x, unsigned int y)
{
	charoled_move_to(screen, x, min(y, charoled_rows(screen) - 1));
}

static void charoled_save_cursor(struct charoled_screen *screen)
{
	if (screen->scroll_due)
		charoled_move_by(screen, 0, 0);
	screen->saved_x = screen->x;
	screen->saved_y = screen->y;
}

static void charoled_restore_cursor(struct charoled_screen *screen)
{
	charoled_go_to(screen, screen->saved_x, screen->saved_y);
	charoled_step(screen, 0, 0);
}

static void charoled_erase_in_line(struct charoled_screen *screen, unsigned int part)
{
	if (part <= CHAROLED_ERASE_ALL)
		charoled_erase(screen, part == CHAROLED_ERASE_ON ? screen->x : 0,
			       part == CHAROLED_ERASE_BACK ? screen->x + 1 : CHAROLED_MAX_COLUMNS);
}

static void charoled_erase_in_display(struct charoled_screen *screen, unsigned int part)
{
	/* As in charlcd, this also goes to the top left. */
	if (part == CHAROLED_ERASE_ALL) {
		charoled_clear(screen);
	} else if (part < CHAROLED_ERASE_ALL) {
		charoled_erase_in_line(screen, part);
		charoled_erase_rows(screen, part == CHAROLED_ERASE_BACK);
	}
}

static void charoled_set_modes(struct charoled_screen *screen, const struct charoled_code *code,
			       bool on)
{
	struct charoled_look *look = &screen->look;
	unsigned int mode;

	for (unsigned int at = 1; at < code->length; at++) {
		charoled_read_number(code, &at, &mode);
		if (mode == CHAROLED_ALTERNATE_MODE)
			charoled_set_alternate(screen, on);
		if (mode != CHAROLED_CURSOR_MODE)
			continue;
		screen->cursor_hidden = !on;
		if (on && !charoled_has_cursor(look))
			look->underline = true;
	}
}

void charoled_run_escape(struct charoled_screen *screen, u8 final)
{
	if (final == '7')
		charoled_save_cursor(screen);
	else if (final == '8')
		charoled_restore_cursor(screen);
	else if (final == 'c')
		charoled_reset(screen);
}

/* Returns false if @code is not one or two numbers. Those that are left out are 0. */
static bool charoled_read_arguments(const struct charoled_code *code, unsigned int *first,
				    unsigned int *second)
{
	unsigned int at = 0;

	charoled_read_number(code, &at, first);
	if (at < code->length && code->bytes[at] == ';')
		at++;
	charoled_read_number(code, &at, second);
	return at == code->length;
}

void charoled_run_sequence(struct charoled_screen *screen, const struct charoled_code *code,
			   u8 final)
{
	unsigned int first, second;
	int count;

	if (code->length && code->bytes[0] == '?' && (final == 'h' || final == 'l'))
		charoled_set_modes(screen, code, final == 'h');
	if (!charoled_read_arguments(code, &first, &second))
		return;
	count = (int)max(first, 1U);

	switch (final) {
	case 'A':
	case 'B':
		charoled_step(screen, 0, final == 'A' ? -count : count);
		break;
	case 'C':
	case 'D':
		charoled_step(screen, final == 'C' ? count : -count, 0);
		if (screen->x == charoled_columns(screen))
			charoled_step(screen, -1, 0);
		break;
	case 'E':
	case 'F':
		charoled_step(screen, -CHAROLED_MAX_COLUMNS, final == 'E' ? count : -count);
		break;
	case 'G':
		charoled_go_to_column(screen, count - 1);
		break;
	case 'd':
		charoled_go_to(screen, screen->scroll_due ? 0 : screen->x, count - 1);
		break;
	case 'H':
	case 'f':
		charoled_go_to(screen, clamp(second, 1U, charoled_columns(screen)) - 1, count - 1);
		break;
	case 'J':
		charoled_erase_in_display(screen, first);
		break;
	case 'K':
		charoled_erase_in_line(screen, first);
		break;
	case 'X':
		charoled_erase(screen, screen->x, screen->x + count);
		break;
	case 's':
		charoled_save_cursor(screen);
		break;
	case 'u':
		charoled_restore_cursor(screen);
		break;
	default:
		break;
	}
}
