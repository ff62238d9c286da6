// SPDX-License-Identifier: GPL-2.0-only
/* The choice depends on the picture alone, so a text looks the same however it was written. */

#include "alphabet.h"
#include "glyph.h"

/* What a substitute loses, as bits that add up. A larger number is worse. */
#define CHAROLED_LOSES_CASE	0x1
#define CHAROLED_LOSES_ACCENT	0x2
#define CHAROLED_LOSES_SHAPE	0x4
#define CHAROLED_LOSES_ALL	0x8

#define CHAROLED_FULL_BLOCK	0x2588

int charoled_alphabet_code(const struct charoled_alphabet *alphabet, u32 cell)
{
	int code = charoled_rom_code(alphabet->rom, cell);

	if (code != CHAROLED_NO_CODE)
		return code;
	return charoled_rom_code(alphabet->rom, charoled_character(cell)->twin);
}

int charoled_alphabet_drawn(const struct charoled_alphabet *alphabet, u32 cell)
{
	for (unsigned int i = 0; i < alphabet->count; i++)
		if (alphabet->drawn[i] == cell)
			return (int)i;
	return CHAROLED_NO_CODE;
}

static bool charoled_alphabet_has(const struct charoled_alphabet *alphabet, u32 cell)
{
	return cell && (charoled_alphabet_drawn(alphabet, cell) != CHAROLED_NO_CODE ||
			charoled_alphabet_code(alphabet, cell) != CHAROLED_NO_CODE);
}

/*
 * Changes *@cell into the nearest that @alphabet has, and returns what is lost. Of the accented
 * letters only Cyrillic ones have another case to try: there the accent makes another letter.
 */
static unsigned int charoled_substitute(const struct charoled_alphabet *alphabet, u32 *cell)
{
	unsigned int loss = 0;

	while (*cell) {
		const struct charoled_character *character = charoled_character(*cell);
		/* The second is for the final sigma, whose capital has another small form. */
		u32 others[] = {
			character->other_case, charoled_character(character->other_case)->other_case
		};

		if (charoled_alphabet_has(alphabet, *cell))
			return loss;
		for (unsigned int i = 0; i < 2; i++) {
			if (charoled_alphabet_has(alphabet, others[i])) {
				*cell = others[i];
				return loss | CHAROLED_LOSES_CASE;
			}
		}
		if (charoled_take_accent(cell)) {
			loss |= CHAROLED_LOSES_ACCENT;
		} else {
			*cell = character->plain;
			loss = CHAROLED_LOSES_SHAPE;
		}
	}
	*cell = CHAROLED_REPLACEMENT;
	return CHAROLED_LOSES_ALL;
}

u32 charoled_alphabet_nearest(const struct charoled_alphabet *alphabet, u32 cell)
{
	charoled_substitute(alphabet, &cell);
	return cell;
}

/* Among equals a bare letter or a full block goes first, because it can also stand for others. */
static unsigned int charoled_need(const struct charoled_alphabet *alphabet, u32 cell)
{
	u32 base = cell, nearest = cell;
	unsigned int loss = charoled_substitute(alphabet, &nearest);

	return loss ? 4 * loss + !charoled_take_accent(&base) + (cell == CHAROLED_FULL_BLOCK) : 0;
}

void charoled_alphabet_extend(struct charoled_alphabet *alphabet, const u32 *lacking,
			      unsigned int count, unsigned int room)
{
	while (alphabet->count < room) {
		u8 *dots = alphabet->dots[alphabet->count];
		unsigned int most = 0;
		u32 chosen = 0;

		for (unsigned int i = 0; i < count; i++) {
			unsigned int need = charoled_need(alphabet, lacking[i]);

			/* Ties go by code point, which holds still while text moves. */
			if ((need > most || (need == most && lacking[i] < chosen)) &&
			    charoled_draw(lacking[i], dots)) {
				most = need;
				chosen = lacking[i];
			}
		}
		if (!most)
			return;
		alphabet->drawn[alphabet->count++] = chosen;
	}
}
