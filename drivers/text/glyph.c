// SPDX-License-Identifier: GPL-2.0-only
/* Accents have the top two rows and the last. Small letters have the five between. */

#include <linux/string.h>

#include "glyph.h"

#define CHAROLED_LAST_ROW (CHAROLED_GLYPH_ROWS - 1)

/* Where in an accent's dots each form starts. */
enum { CHAROLED_ALONE = 0, CHAROLED_FIRST_OF_TWO = 2, CHAROLED_SECOND_OF_TWO = 4 };

static const u8 *charoled_drawing(u32 cell)
{
	static const u8 none[CHAROLED_GLYPH_ROWS];
	const struct charoled_character *character = charoled_character(cell);

	if (!memcmp(character->dots, none, sizeof(none)))
		character = charoled_character(character->twin);
	return memcmp(character->dots, none, sizeof(none)) ? character->dots : NULL;
}

static void charoled_make_room(u8 *dots)
{
	/* A gap under the top row sets off the dot of an i or a j, which an accent replaces. */
	if (dots[0] && dots[1]) {
		dots[5] = dots[4];
		dots[4] = dots[3];
		dots[3] = dots[2];
		dots[2] = dots[0];
		dots[1] = 0;
	}
	dots[0] = 0;
}

static bool charoled_can_share(const struct charoled_accent *accent)
{
	return accent->dots[CHAROLED_FIRST_OF_TWO] || accent->dots[CHAROLED_FIRST_OF_TWO + 1];
}

static void charoled_add_above(u8 *dots, const struct charoled_accent *accent, unsigned int form)
{
	dots[0] |= accent->dots[form];
	dots[1] |= accent->dots[form + 1];
}

bool charoled_draw(u32 cell, u8 dots[CHAROLED_GLYPH_ROWS])
{
	const struct charoled_accent *first = NULL, *second = NULL;
	u8 through = 0, below = 0;
	const u8 *letter;

	while (!(letter = charoled_drawing(cell))) {
		const struct charoled_accent *accent = charoled_take_accent(&cell);

		if (!accent)
			return false;
		if (accent->place == CHAROLED_THROUGH) {
			through |= accent->dots[0];
		} else if (accent->place == CHAROLED_ABOVE || accent->place == CHAROLED_HORN) {
			second = first;
			first = accent;
		} else {
			below |= accent->dots[0];
		}
	}

	memcpy(dots, letter, CHAROLED_GLYPH_ROWS);
	if (first)
		charoled_make_room(dots);
	dots[dots[0] && dots[1] ? 3 : 4] |= through;
	dots[CHAROLED_LAST_ROW] |= below;
	if (second && charoled_can_share(first)) {
		charoled_add_above(dots, first, CHAROLED_FIRST_OF_TWO);
		charoled_add_above(dots, second, CHAROLED_SECOND_OF_TWO);
	} else if (first) {
		charoled_add_above(dots, first, CHAROLED_ALONE);
	}
	return true;
}
