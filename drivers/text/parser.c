// SPDX-License-Identifier: GPL-2.0-only
/*
 * UTF-8, and the control characters and escape codes of the kernel's /dev/lcd. Other sequences
 * are dropped by the ECMA-48 rules for their length, so a coloured log loses only its colour.
 *
 * Each charoled_in_ function returns false if its byte ends the state without belonging to it.
 * That byte is then taken as text.
 */

#include <linux/ctype.h>
#include <linux/hex.h>
#include <linux/minmax.h>

#include "charmap.h"
#include "parser.h"

#define ASCII_BELL		0x07
#define ASCII_ESCAPE		0x1b
#define BYTE_ORDER_MARK		0xfeff
#define UTF8_LOWEST_TAIL	0x80
#define UTF8_HIGHEST_TAIL	0xbf
/* Larger numbers stay at this, which is beyond every range. */
#define CHAROLED_HUGE		1000000U

/* The limits on the second byte shut out overlong forms, surrogates and all past U+10FFFF. */
static void charoled_begin_character(struct charoled_parser *parser, u8 byte)
{
	parser->state = CHAROLED_IN_CHARACTER;
	parser->bytes_due = 1 + (byte >= 0xe0) + (byte >= 0xf0);
	parser->character = byte & (0x3f >> parser->bytes_due);
	parser->lowest_next = byte == 0xe0 ? 0xa0 : byte == 0xf0 ? 0x90 : UTF8_LOWEST_TAIL;
	parser->highest_next = byte == 0xed ? 0x9f : byte == 0xf4 ? 0x8f : UTF8_HIGHEST_TAIL;
}

static bool charoled_in_character(struct charoled_parser *parser, struct charoled_screen *screen,
				  u8 byte)
{
	if (byte < parser->lowest_next || byte > parser->highest_next) {
		charoled_print(screen, CHAROLED_REPLACEMENT);
		return false;
	}
	parser->character = parser->character << 6 | (byte & 0x3f);
	parser->lowest_next = UTF8_LOWEST_TAIL;
	parser->highest_next = UTF8_HIGHEST_TAIL;
	if (--parser->bytes_due)
		return true;
	parser->state = CHAROLED_IN_TEXT;
	if (parser->character != BYTE_ORDER_MARK)
		charoled_print(screen, parser->character);
	return true;
}

static void charoled_take_text(struct charoled_parser *parser, struct charoled_screen *screen,
			       u8 byte)
{
	parser->state = CHAROLED_IN_TEXT;
	if (byte == ASCII_ESCAPE)
		parser->state = CHAROLED_AFTER_ESCAPE;
	else if (byte == '\b')
		charoled_backspace(screen);
	else if (byte == '\f')
		charoled_clear(screen);
	else if (byte == '\n')
		charoled_newline(screen);
	else if (byte == '\r')
		charoled_return(screen);
	else if (byte == '\t')
		charoled_print(screen, ' ');
	else if (screen->raw && byte >= CHAROLED_GLYPHS)
		charoled_print(screen, CHAROLED_RAW | byte);
	else if (byte >= 0xc2 && byte <= 0xf4)
		charoled_begin_character(parser, byte);
	else
		charoled_print(screen, isascii(byte) ? byte : CHAROLED_REPLACEMENT);
}

/* Reads the digits at *@at, and moves past them. Returns false if there are none. */
static bool charoled_read_number(const struct charoled_parser *parser, unsigned int *at,
				 unsigned int *number)
{
	unsigned int start = *at;

	for (*number = 0; *at < parser->length && isdigit(parser->code[*at]); ++*at)
		*number = min(*number * 10 + parser->code[*at] - '0', CHAROLED_HUGE);
	return *at > start;
}

static void charoled_run_position(const struct charoled_parser *parser,
				  struct charoled_screen *screen)
{
	unsigned int x = screen->x, y = screen->y, at = 0;

	while (at < parser->length) {
		u8 axis = parser->code[at++];

		if ((axis != CHAROLED_COLUMN && axis != CHAROLED_ROW) ||
		    !charoled_read_number(parser, &at, axis == CHAROLED_COLUMN ? &x : &y))
			return;
	}
	charoled_move_to(screen, x, y);
}

/* As in charlcd, anything but a hex digit is skipped, and rows that are left out stay. */
static void charoled_run_glyph(const struct charoled_parser *parser, struct charoled_screen *screen)
{
	unsigned int glyph = parser->code[1] - '0', digits = 0, dots = 0;

	if (parser->length < 2 || glyph >= CHAROLED_GLYPHS)
		return;
	for (unsigned int at = 2; at < parser->length && digits < 2 * CHAROLED_GLYPH_ROWS; at++) {
		int digit = hex_to_bin(parser->code[at]);

		if (digit < 0)
			continue;
		dots = dots << 4 | digit;
		if (digits % 2)
			screen->glyphs[glyph][digits / 2] = dots & CHAROLED_GLYPH_DOTS;
		digits++;
	}
}

static void charoled_run_effect(const struct charoled_parser *parser,
				struct charoled_screen *screen)
{
	unsigned int at = 1, number;

	if (!charoled_read_number(parser, &at, &number) || at != parser->length)
		return;
	if (parser->code[0] == CHAROLED_HEIGHT) {
		if (number <= CHAROLED_TALL_BOTH)
			charoled_set_tall(screen, number);
	} else if (number <= CHAROLED_SLOWEST_FADE) {
		screen->look.fade = number;
		screen->look.pulse = number && parser->code[0] == CHAROLED_PULSE;
	}
}

static bool charoled_in_overlong_code(struct charoled_parser *parser, u8 byte)
{
	parser->state = byte == CHAROLED_END ? CHAROLED_IN_TEXT : CHAROLED_IN_OVERLONG_CODE;
	return byte == CHAROLED_END || byte == CHAROLED_COLUMN || byte == CHAROLED_ROW ||
	       isxdigit(byte);
}

static bool charoled_in_code(struct charoled_parser *parser, struct charoled_screen *screen,
			     u8 byte)
{
	if (byte != CHAROLED_END) {
		if (parser->length == sizeof(parser->code))
			return charoled_in_overlong_code(parser, byte);
		parser->code[parser->length++] = byte;
		return true;
	}
	parser->state = CHAROLED_IN_TEXT;
	if (parser->code[0] == CHAROLED_DEFINE_GLYPH)
		charoled_run_glyph(parser, screen);
	else if (parser->code[0] == CHAROLED_COLUMN || parser->code[0] == CHAROLED_ROW)
		charoled_run_position(parser, screen);
	else
		charoled_run_effect(parser, screen);
	return true;
}

/* charlcd's backlight, font and line codes mean nothing here, and are dropped as unknown. */
static void charoled_run_letter(struct charoled_parser *parser, struct charoled_screen *screen,
				u8 letter)
{
	bool capital = isupper(letter);

	parser->state = CHAROLED_IN_TEXT;
	switch (letter) {
	case CHAROLED_DISPLAY_ON:
	case CHAROLED_DISPLAY_OFF:
		screen->look.on = capital;
		break;
	case CHAROLED_UNDERLINE_ON:
	case CHAROLED_UNDERLINE_OFF:
		screen->look.underline = capital;
		break;
	case CHAROLED_BLINK_ON:
	case CHAROLED_BLINK_OFF:
		screen->look.blink = capital;
		break;
	case CHAROLED_REVERSE_ON:
	case CHAROLED_REVERSE_OFF:
		screen->look.reverse = capital;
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
		charoled_move_by(screen, letter == CHAROLED_CURSOR_RIGHT ? 1 : -1);
		break;
	case CHAROLED_SHIFT_LEFT:
	case CHAROLED_SHIFT_RIGHT:
		charoled_shift_left(screen, letter == CHAROLED_SHIFT_LEFT ? 1 : -1);
		break;
	case CHAROLED_KILL_LINE:
		charoled_kill_line(screen);
		break;
	case CHAROLED_WAKE_UP:
		parser->requests |= CHAROLED_WAKE;
		break;
	case CHAROLED_INITIALISE:
		screen->look = (struct charoled_look) {
			.on = true, .underline = true, .blink = true
		};
		charoled_clear(screen);
		parser->requests |= CHAROLED_WAKE | CHAROLED_RESEND;
		break;
	case CHAROLED_COLUMN:
	case CHAROLED_ROW:
	case CHAROLED_DEFINE_GLYPH:
	case CHAROLED_HEIGHT:
	case CHAROLED_FADE:
	case CHAROLED_PULSE:
		parser->state = CHAROLED_IN_CODE;
		parser->code[0] = letter;
		parser->length = 1;
		break;
	default:
		break;
	}
}

static void charoled_take_sequence(struct charoled_parser *parser, struct charoled_screen *screen,
				   u8 byte)
{
	if (byte < '@') {
		/* Two are enough to tell that it is none of ours. */
		if (parser->length < 2)
			parser->code[parser->length++] = byte;
		return;
	}
	parser->state = CHAROLED_IN_TEXT;
	if (byte == 'L' && !parser->length)
		parser->state = CHAROLED_AFTER_L;
	else if (byte == 'H' && !parser->length)
		charoled_move_to(screen, 0, 0);
	else if (byte == 'J' && parser->length == 1 && parser->code[0] == '2')
		charoled_clear(screen);
}

static bool charoled_in_escape(struct charoled_parser *parser, struct charoled_screen *screen,
			       u8 byte)
{
	bool first = parser->state == CHAROLED_AFTER_ESCAPE;

	if (byte < ' ' || byte > '~')
		return false;
	if (parser->state == CHAROLED_AFTER_L) {
		charoled_run_letter(parser, screen, byte);
	} else if (parser->state == CHAROLED_IN_SEQUENCE) {
		charoled_take_sequence(parser, screen, byte);
	} else if (first && byte == '[') {
		parser->state = CHAROLED_IN_SEQUENCE;
		parser->length = 0;
	} else if (first && byte == ']') {
		parser->state = CHAROLED_IN_STRING;
	} else {
		parser->state = byte < '0' ? CHAROLED_IN_SHORT_SEQUENCE : CHAROLED_IN_TEXT;
	}
	return true;
}

static bool charoled_in_progress(struct charoled_parser *parser, struct charoled_screen *screen,
				 u8 byte)
{
	if (parser->state == CHAROLED_IN_CHARACTER)
		return charoled_in_character(parser, screen, byte);
	if (parser->state == CHAROLED_IN_TEXT || byte == '\n' || byte == ASCII_ESCAPE)
		return false;

	switch (parser->state) {
	case CHAROLED_IN_STRING:
		if (byte == ASCII_BELL)
			parser->state = CHAROLED_IN_TEXT;
		return true;
	case CHAROLED_IN_CODE:
		return charoled_in_code(parser, screen, byte);
	case CHAROLED_IN_OVERLONG_CODE:
		return charoled_in_overlong_code(parser, byte);
	default:
		return charoled_in_escape(parser, screen, byte);
	}
}

unsigned int charoled_parse(struct charoled_parser *parser, struct charoled_screen *screen,
			    const u8 *bytes, size_t count)
{
	parser->requests = 0;
	for (size_t i = 0; i < count; i++)
		if (!charoled_in_progress(parser, screen, bytes[i]))
			charoled_take_text(parser, screen, bytes[i]);
	return parser->requests;
}
