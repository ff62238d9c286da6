/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How characters make up cells, and what is known about each.
 *
 * A cell's text is a code point, with perhaps one loose accent that Unicode does not compose.
 */
#ifndef CHAROLED_UNICODE_H
#define CHAROLED_UNICODE_H

#include <linux/types.h>

#include "../uapi/charoled.h"

#define CHAROLED_CODE_POINT		0x1fffff
#define CHAROLED_LONGEST_SPELLING	3
#define CHAROLED_MOST_ACCENTS		4
/* Canonical combining classes */
#define CHAROLED_THROUGH		1
#define CHAROLED_HORN			216
#define CHAROLED_ABOVE			230

/* Whether the text so far ends in an emoji sequence that can go on. */
enum charoled_sequence {
	CHAROLED_NO_SEQUENCE,
	CHAROLED_AFTER_PICTOGRAPH,
	CHAROLED_AFTER_JOINER,
	CHAROLED_AFTER_HALF_A_FLAG,
};

/**
 * struct charoled_character - a character's relatives, each 0 if there is none, and its picture
 * @code: its code point
 * @twin: looks just the same
 * @other_case: its capital or small form
 * @plain: can stand for it, as a last resort
 * @dots: all 0 if it has no drawing of its own
 */
struct charoled_character {
	u16 code;
	u16 twin;
	u16 other_case;
	u16 plain;
	u8 dots[CHAROLED_GLYPH_ROWS];
};

/**
 * struct charoled_accent - a combining mark that can be drawn
 * @mark: its code point
 * @place: its canonical combining class
 * @dots: two rows each for when it is alone, the first of two, and the second
 */
struct charoled_accent {
	u16 mark;
	u8 place;
	u8 dots[6];
};

/*
 * Takes the next character of a text. It may join @last, the cell before, which can be NULL.
 * Returns how many new @cells it makes.
 */
unsigned int charoled_spell(u32 character, enum charoled_sequence *sequence, u32 *last,
			    u32 cells[CHAROLED_LONGEST_SPELLING]);
/* Takes the outermost accent off *@cell. Returns NULL if it has none. */
const struct charoled_accent *charoled_take_accent(u32 *cell);
/* Returns 0 if @cell has no loose accent. */
u16 charoled_loose_mark(u32 cell);
/* All zeros if nothing is known. */
const struct charoled_character *charoled_character(u32 cell);

#endif
