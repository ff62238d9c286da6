/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns one writer's bytes into edits of the screen. */
#ifndef CHAROLED_PARSER_H
#define CHAROLED_PARSER_H

#include "codes.h"

enum charoled_parser_state {
	CHAROLED_IN_TEXT,
	CHAROLED_IN_CHARACTER,		/* inside a UTF-8 character */
	CHAROLED_AFTER_ESCAPE,
	CHAROLED_IN_SHORT_SEQUENCE,	/* such as ESC ( B */
	CHAROLED_IN_STRING,		/* such as ESC ] title BEL */
	CHAROLED_IN_SEQUENCE,		/* after ESC [ */
	CHAROLED_AFTER_L,		/* after ESC [ L */
	CHAROLED_IN_CODE,		/* after ESC [ L and a letter that takes arguments */
	CHAROLED_IN_OVERLONG_CODE,
};

/* Starts as all zeros. */
struct charoled_parser {
	enum charoled_parser_state state;
	unsigned int requests;

	u32 character;
	u8 bytes_due;
	u8 lowest_next;
	u8 highest_next;

	struct charoled_code code;
};

/* Returns the CHAROLED_WAKE and CHAROLED_RESEND that @bytes asked for. */
unsigned int charoled_parse(struct charoled_parser *parser, struct charoled_screen *screen,
			    const u8 *bytes, size_t count);

#endif
