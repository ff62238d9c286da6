/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * /dev/charoledN: Newhaven's character modules.
 *
 * write() takes UTF-8, the usual terminal codes for erasing and moving, and the codes below. Each
 * of those is CHAROLED_ESCAPE and a letter. Some then take arguments, and end with CHAROLED_END.
 * Numbers are decimal. read() gives what the glass shows, as a line of UTF-8 for each row.
 */
#ifndef _UAPI_CHAROLED_H
#define _UAPI_CHAROLED_H

#define CHAROLED_ESCAPE			"\033[L"
#define CHAROLED_END			';'
/* The most bytes between CHAROLED_ESCAPE and CHAROLED_END. A longer code is dropped. */
#define CHAROLED_LONGEST_CODE		21

/* The codes of /dev/lcd */
#define CHAROLED_DISPLAY_ON		'D'
#define CHAROLED_DISPLAY_OFF		'd'
#define CHAROLED_UNDERLINE_ON		'C'
#define CHAROLED_UNDERLINE_OFF		'c'
#define CHAROLED_BLINK_ON		'B'
#define CHAROLED_BLINK_OFF		'b'
#define CHAROLED_CURSOR_LEFT		'l'
#define CHAROLED_CURSOR_RIGHT		'r'
#define CHAROLED_SHIFT_LEFT		'L'
#define CHAROLED_SHIFT_RIGHT		'R'
#define CHAROLED_KILL_LINE		'k'
#define CHAROLED_INITIALISE		'I'
#define CHAROLED_WAKE_UP		'*'
#define CHAROLED_COLUMN			'x'	/* from 0; CHAROLED_ROW can follow in one code */
#define CHAROLED_ROW			'y'	/* likewise */
#define CHAROLED_DEFINE_GLYPH		'G'	/* its number, then two hex digits for each row */

/* This driver's own */
#define CHAROLED_ROW_HEIGHT		'h'	/* 1 or 2, after CHAROLED_ROW: a row of the glass */
#define CHAROLED_SCROLL_ON		'S'
#define CHAROLED_SCROLL_OFF		's'
#define CHAROLED_UTF8_MODE		'U'
#define CHAROLED_RAW_MODE		'u'
#define CHAROLED_REVERSE_ON		'V'
#define CHAROLED_REVERSE_OFF		'v'
#define CHAROLED_HEIGHT			'H'	/* an &enum charoled_tall */
#define CHAROLED_FADE			'O'	/* the length of a step, or 0 for none */
#define CHAROLED_PULSE			'P'	/* likewise */
#define CHAROLED_MOVING_ROWS		'M'	/* a bit for each row to shift or scroll */
#define CHAROLED_DOT_SCROLL		'T'	/* how many dots to the left of their place */
#define CHAROLED_WIDE_ON		'W'	/* the 6-dot font */
#define CHAROLED_WIDE_OFF		'w'
#define CHAROLED_INVERTING_ON		'J'	/* probably only hides the underline */
#define CHAROLED_INVERTING_OFF		'j'
#define CHAROLED_GLYPH_BLINK_ON		'E'
#define CHAROLED_GLYPH_BLINK_OFF	'e'

/* The bytes below this print custom glyphs. */
#define CHAROLED_GLYPHS			8
#define CHAROLED_GLYPH_ROWS		8
/* The bits of a glyph's row */
#define CHAROLED_GLYPH_DOTS		0x1f
#define CHAROLED_GLYPH_WIDE_DOT		0x20	/* the leftmost in the 6-dot font */
#define CHAROLED_GLYPH_FIRST_BLINKS	0x40	/* the leftmost dot blinks */
#define CHAROLED_GLYPH_ROW_BLINKS	0x80

#define CHAROLED_ALL_ROWS		15
#define CHAROLED_MOST_SCROLL_DOTS	48
#define CHAROLED_SLOWEST_FADE		16

/* Which rows have double height. */
enum charoled_tall {
	CHAROLED_TALL_NONE,
	CHAROLED_TALL_TOP,
	CHAROLED_TALL_MIDDLE,
	CHAROLED_TALL_BOTTOM,
	CHAROLED_TALL_BOTH,
};

#endif
