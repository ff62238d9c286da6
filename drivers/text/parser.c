// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cuts bytes into UTF-8 characters, controls and escape codes. Sequences have their length by the
 * rules of ECMA-48, known or not, so a coloured log loses only its colour.
 *
 * Each charoled_in_ function returns false if its byte ends the state without belonging to it.
 * That byte is then taken as text.
 */

#include <linux/ctype.h>
#include <linux/string.h>

#include "charmap.h"
#include "parser.h"
#include "terminal.h"

#define ASCII_BELL		0x07
#define ASCII_SHIFT_OUT		0x0e
#define ASCII_SHIFT_IN		0x0f
#define ASCII_ESCAPE		0x1b
#define LINE_SEPARATOR		0x2028
#define PARAGRAPH_SEPARATOR	0x2029
#define UTF8_LOWEST_TAIL	0x80
#define UTF8_HIGHEST_TAIL	0xbf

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
	if (parser->character == LINE_SEPARATOR || parser->character == PARAGRAPH_SEPARATOR)
		charoled_newline(screen);
	else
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
	else if (byte < CHAROLED_GLYPHS)
		charoled_print_cell(screen, byte);
	else if (screen->raw)
		charoled_print_cell(screen, CHAROLED_RAW | byte);
	else if (byte >= 0xc2 && byte <= 0xf4)
		charoled_begin_character(parser, byte);
	else if (byte != ASCII_SHIFT_OUT && byte != ASCII_SHIFT_IN)
		charoled_print(screen, isascii(byte) ? byte : CHAROLED_REPLACEMENT);
}

/* Returns false if the code has no room for @byte. */
static bool charoled_keep(struct charoled_parser *parser, u8 byte)
{
	if (parser->code.length == sizeof(parser->code.bytes))
		return false;
	parser->code.bytes[parser->code.length++] = byte;
	return true;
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
	if (byte == CHAROLED_END) {
		parser->state = CHAROLED_IN_TEXT;
		charoled_run_code(screen, &parser->code);
		return true;
	}
	return charoled_keep(parser, byte) || charoled_in_overlong_code(parser, byte);
}

static void charoled_take_letter(struct charoled_parser *parser, struct charoled_screen *screen,
				 u8 letter)
{
	if (charoled_takes_arguments(letter)) {
		parser->state = CHAROLED_IN_CODE;
		charoled_keep(parser, letter);
	} else {
		parser->state = CHAROLED_IN_TEXT;
		parser->requests |= charoled_run_letter(screen, letter);
	}
}

static void charoled_take_sequence(struct charoled_parser *parser, struct charoled_screen *screen,
				   u8 byte)
{
	if (byte < '@') {
		charoled_keep(parser, byte);
	} else if (byte == 'L' && !parser->code.length) {
		parser->state = CHAROLED_AFTER_L;
	} else {
		parser->state = CHAROLED_IN_TEXT;
		/* One that fills the buffer may have lost its end. */
		if (parser->code.length < sizeof(parser->code.bytes))
			charoled_run_sequence(screen, &parser->code, byte);
	}
}

static bool charoled_in_escape(struct charoled_parser *parser, struct charoled_screen *screen,
			       u8 byte)
{
	bool first = parser->state == CHAROLED_AFTER_ESCAPE;

	if (byte < ' ' || byte > '~')
		return false;
	if (parser->state == CHAROLED_AFTER_L) {
		charoled_take_letter(parser, screen, byte);
	} else if (parser->state == CHAROLED_IN_SEQUENCE) {
		charoled_take_sequence(parser, screen, byte);
	} else if (first && byte == '[') {
		parser->state = CHAROLED_IN_SEQUENCE;
		parser->code.length = 0;
	} else if (first && strchr("]P^_X", byte)) {
		parser->state = CHAROLED_IN_STRING;
	} else {
		parser->state = byte < '0' ? CHAROLED_IN_SHORT_SEQUENCE : CHAROLED_IN_TEXT;
		if (first)
			charoled_run_escape(screen, byte);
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
