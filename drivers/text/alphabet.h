/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses which characters of a picture to draw, and what to show for those that are left. */
#ifndef CHAROLED_ALPHABET_H
#define CHAROLED_ALPHABET_H

#include "charmap.h"
#include "unicode.h"

/* What one picture can show: a ROM, and a few drawn characters. Starts with only @rom set. */
struct charoled_alphabet {
	enum charoled_rom rom;
	unsigned int count;
	u32 drawn[CHAROLED_GLYPHS];
	u8 dots[CHAROLED_GLYPHS][CHAROLED_GLYPH_ROWS];
};

/* Looks in the ROM for @cell or its twin. Returns CHAROLED_NO_CODE if neither is there. */
int charoled_alphabet_code(const struct charoled_alphabet *alphabet, u32 cell);
/* Returns the place of @cell in @alphabet->drawn, or CHAROLED_NO_CODE. */
int charoled_alphabet_drawn(const struct charoled_alphabet *alphabet, u32 cell);
/* Draws up to @room of the @lacking characters: those that would lose the most otherwise. */
void charoled_alphabet_extend(struct charoled_alphabet *alphabet, const u32 *lacking,
			      unsigned int count, unsigned int room);
/* Returns the nearest to @cell that @alphabet has, or CHAROLED_REPLACEMENT. */
u32 charoled_alphabet_nearest(const struct charoled_alphabet *alphabet, u32 cell);

#endif
