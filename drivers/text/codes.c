// SPDX-License-Identifier: GPL-2.0-only

#include <linux/ctype.h>
#include <linux/hex.h>
#include <linux/minmax.h>

#include "codes.h"

/* Larger numbers stay at this, which is beyond every range. */
#define CHAROLED_HUGE 1000000U

bool charoled_read_number(const struct charoled_code *code, unsigned int *at, unsigned int *number)
{
	unsigned int start = *at;

	for (*number = 0; *at < code->length && isdigit(code->bytes[*at]); ++*at)
		*number = min(*number * 10 + code->bytes[*at] - '0', CHAROLED_HUGE);
	return *at > start;
}

static void charoled_run_position(struct charoled_screen *screen, const struct charoled_code *code)
{
	unsigned int x = screen->x, y = screen->y, height = 0, at = 0;

	while (at < code->length) {
		u8 axis = code->bytes[at++];
		unsigned int *number = &height;

		if (axis != CHAROLED_ROW_HEIGHT)
			number = axis == CHAROLED_COLUMN ? &x : &y;
		if ((axis != CHAROLED_COLUMN && axis != CHAROLED_ROW && number != &height) ||
		    !charoled_read_number(code, &at, number))
			return;
	}
	if (!height)
		charoled_move_to(screen, x, y);
	else if (height <= 2 && y + height <= screen->size.rows)
		charoled_move_to(screen, x, charoled_set_row_height(screen, y, height));
}

/* As in charlcd, anything but a hex digit is skipped, and rows that are left out stay. */
static void charoled_run_glyph(struct charoled_screen *screen, const struct charoled_code *code)
{
	unsigned int glyph = code->bytes[1] - '0', digits = 0;
	u8 dots = 0;

	if (code->length < 2 || glyph >= CHAROLED_GLYPHS)
		return;
	for (unsigned int at = 2; at < code->length && digits < 2 * CHAROLED_GLYPH_ROWS; at++) {
		int digit = hex_to_bin(code->bytes[at]);

		if (digit < 0)
			continue;
		dots = dots << 4 | digit;
		if (digits % 2)
			screen->glyphs[glyph][digits / 2] = dots;
		digits++;
	}
}

static void charoled_run_effect(struct charoled_screen *screen, const struct charoled_code *code)
{
	unsigned int at = 1, number;
	u8 letter = code->bytes[0];

	if (!charoled_read_number(code, &at, &number) || at != code->length)
		return;
	if (letter == CHAROLED_HEIGHT && number <= CHAROLED_TALL_BOTH) {
		charoled_set_tall(screen, number);
	} else if (letter == CHAROLED_MOVING_ROWS && number <= CHAROLED_ALL_ROWS) {
		screen->moving_rows = number;
	} else if (letter == CHAROLED_DOT_SCROLL && number <= CHAROLED_MOST_SCROLL_DOTS) {
		screen->look.dot_rows = screen->moving_rows;
		screen->look.dots = screen->moving_rows ? number : 0;
	} else if ((letter == CHAROLED_FADE || letter == CHAROLED_PULSE) &&
		   number <= CHAROLED_SLOWEST_FADE) {
		screen->look.fade = number;
		screen->look.pulse = number && letter == CHAROLED_PULSE;
	}
}

bool charoled_takes_arguments(u8 letter)
{
	switch (letter) {
	case CHAROLED_COLUMN:
	case CHAROLED_ROW:
	case CHAROLED_DEFINE_GLYPH:
	case CHAROLED_HEIGHT:
	case CHAROLED_FADE:
	case CHAROLED_PULSE:
	case CHAROLED_MOVING_ROWS:
	case CHAROLED_DOT_SCROLL:
		return true;
	default:
		return false;
	}
}

void charoled_run_code(struct charoled_screen *screen, const struct charoled_code *code)
{
	if (code->bytes[0] == CHAROLED_DEFINE_GLYPH)
		charoled_run_glyph(screen, code);
	else if (code->bytes[0] == CHAROLED_COLUMN || code->bytes[0] == CHAROLED_ROW)
		charoled_run_position(screen, code);
	else
		charoled_run_effect(screen, code);
}

static void charoled_set_cursor_kind(struct charoled_screen *screen, bool *kind, bool on)
{
	*kind = on;
	if (on)
		screen->cursor_hidden = false;
}

/* charlcd's backlight, font and line codes mean nothing here, and are dropped as unknown. */
unsigned int charoled_run_letter(struct charoled_screen *screen, u8 letter)
{
	bool capital = isupper(letter);

	switch (letter) {
	case CHAROLED_DISPLAY_ON:
	case CHAROLED_DISPLAY_OFF:
		screen->look.on = capital;
		break;
	case CHAROLED_UNDERLINE_ON:
	case CHAROLED_UNDERLINE_OFF:
		charoled_set_cursor_kind(screen, &screen->look.underline, capital);
		break;
	case CHAROLED_BLINK_ON:
	case CHAROLED_BLINK_OFF:
		charoled_set_cursor_kind(screen, &screen->look.blink, capital);
		break;
	case CHAROLED_INVERTING_ON:
	case CHAROLED_INVERTING_OFF:
		charoled_set_cursor_kind(screen, &screen->look.inverting, capital);
		break;
	case CHAROLED_REVERSE_ON:
	case CHAROLED_REVERSE_OFF:
		screen->look.reverse = capital;
		break;
	case CHAROLED_GLYPH_BLINK_ON:
	case CHAROLED_GLYPH_BLINK_OFF:
		screen->look.glyph_blink = capital;
		break;
	case CHAROLED_WIDE_ON:
	case CHAROLED_WIDE_OFF:
		charoled_set_wide(screen, capital);
		break;
	case CHAROLED_SCROLL_ON:
	case CHAROLED_SCROLL_OFF:
		screen->scroll = capital;
		break;
	case CHAROLED_UTF8_MODE:
	case CHAROLED_RAW_MODE:
		screen->raw = !capital;
		break;
	case CHAROLED_CURSOR_LEFT:
	case CHAROLED_CURSOR_RIGHT:
		charoled_move_by(screen, letter == CHAROLED_CURSOR_RIGHT ? 1 : -1, 0);
		break;
	case CHAROLED_SHIFT_LEFT:
	case CHAROLED_SHIFT_RIGHT:
		charoled_shift_left(screen, letter == CHAROLED_SHIFT_LEFT ? 1 : -1);
		break;
	case CHAROLED_KILL_LINE:
		charoled_erase(screen, screen->x, CHAROLED_MAX_COLUMNS);
		break;
	case CHAROLED_WAKE_UP:
		return CHAROLED_WAKE;
	case CHAROLED_INITIALISE:
		charoled_reset(screen);
		screen->look.underline = true;
		screen->look.blink = true;
		return CHAROLED_WAKE | CHAROLED_RESEND;
	default:
		break;
	}
	return 0;
}
