// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tables, each sorted by code point:
 *
 * characters	those with a drawing or a relative
 * accents	the marks that can be drawn
 * accented	letters, as a base and the number of an accent
 * by_parts	indices into accented, sorted by base and accent instead
 * runs		characters that no ROM or drawing has, and one that serves for each
 * spellings	the same, where it takes several
 * zero_width	what takes no cell
 * pictographs	what a joiner can join into one emoji
 */

#include <linux/array_size.h>
#include <linux/bsearch.h>
#include <linux/build_bug.h>

#include "unicode.h"

#define ZERO_WIDTH_JOINER	0x200d
#define FIRST_FLAG_LETTER	0x1f1e6
#define LAST_FLAG_LETTER	0x1f1ff
#define FIRST_SKIN_TONE		0x1f3fb
#define LAST_SKIN_TONE		0x1f3ff

/* Above here a cell has its loose accent's number, counted from 1. */
#define LOOSE_SHIFT		25

#define RANGE(first, count)	((u32)(first) << 11 | ((count) - 1))
#define RANGE_FIRST(range)	((range) >> 11)
#define RANGE_LAST(range)	(RANGE_FIRST(range) + ((range) & 0x7ff))

#define ACCENTED(code, base, accent)	((u32)(code) << 18 | (base) << 5 | (accent))
#define ACCENTED_CODE(entry)		((entry) >> 18)
#define ACCENTED_PARTS(entry)		((entry) & 0x3ffff)
#define ACCENTED_BASE(entry)		(ACCENTED_PARTS(entry) >> 5)
#define ACCENTED_ACCENT(entry)		((entry) & 0x1f)

struct charoled_run {
	u32 range;
	u16 first;
	u16 step;
};

struct charoled_spelling {
	u16 code;
	u16 parts[CHAROLED_LONGEST_SPELLING];
};

#include "unicode-tables.h"

static_assert(ARRAY_SIZE(charoled_accents) <= 32, "an accent's number has five bits");

/* Keys are below 2^31, so a difference cannot overflow. */
#define FIND(key, table, compare) \
	bsearch(&(u32){ key }, table, ARRAY_SIZE(table), sizeof(*(table)), compare)

/* This and the next go by an entry's first member. */
static int charoled_compare_code(const void *key, const void *entry)
{
	return *(const int *)key - *(const u16 *)entry;
}

static int charoled_compare_range(const void *key, const void *entry)
{
	u32 code = *(const u32 *)key, range = *(const u32 *)entry;

	return code < RANGE_FIRST(range) ? -1 : code > RANGE_LAST(range);
}

static int charoled_compare_accented(const void *key, const void *entry)
{
	return *(const int *)key - (int)ACCENTED_CODE(*(const u32 *)entry);
}

static int charoled_compare_parts(const void *key, const void *entry)
{
	return *(const int *)key - (int)ACCENTED_PARTS(charoled_accented[*(const u16 *)entry]);
}

const struct charoled_character *charoled_character(u32 cell)
{
	static const struct charoled_character unknown;

	return FIND(cell, charoled_characters, charoled_compare_code) ?: &unknown;
}

u16 charoled_loose_mark(u32 cell)
{
	return cell >> LOOSE_SHIFT ? charoled_accents[(cell >> LOOSE_SHIFT) - 1].mark : 0;
}

const struct charoled_accent *charoled_take_accent(u32 *cell)
{
	u32 loose = *cell >> LOOSE_SHIFT;
	const u32 *entry;

	if (loose) {
		*cell &= CHAROLED_CODE_POINT;
		return &charoled_accents[loose - 1];
	}
	entry = FIND(*cell, charoled_accented, charoled_compare_accented);
	if (!entry)
		return NULL;
	*cell = ACCENTED_BASE(*entry);
	return &charoled_accents[ACCENTED_ACCENT(*entry)];
}

/* Returns 0 if Unicode has no such letter. */
static u32 charoled_with_accent(u32 base, const struct charoled_accent *accent)
{
	const u16 *index = FIND(base << 5 | (accent - charoled_accents), charoled_by_parts,
				charoled_compare_parts);

	return index ? ACCENTED_CODE(charoled_accented[*index]) : 0;
}

/* As in NFC, the order in which accents of different places arrive makes no difference. */
static u32 charoled_join(u32 cell, const struct charoled_accent *accent)
{
	/* The outermost first. */
	const struct charoled_accent *accents[CHAROLED_MOST_ACCENTS], *loose = NULL;
	unsigned int count = 0;

	if (charoled_loose_mark(cell)) {
		u32 base = cell;
		const struct charoled_accent *held = charoled_take_accent(&base);

		if (held->place <= accent->place) {
			loose = held;
			cell = base;
		}
	}
	while (count < ARRAY_SIZE(accents) - 1) {
		u32 base = cell;
		const struct charoled_accent *outer = charoled_take_accent(&base);

		/* A letter such as l with a stroke is drawn in parts, but is not composed. */
		if (!outer || outer->place <= accent->place ||
		    (!charoled_loose_mark(cell) && !charoled_with_accent(base, outer)))
			break;
		accents[count++] = outer;
		cell = base;
	}
	accents[count++] = accent;

	while (count--) {
		u32 composed = charoled_with_accent(cell, accents[count]);

		if (composed && (!loose || loose->place != accents[count]->place))
			cell = composed;
		else if (!loose)
			loose = accents[count];
	}
	return loose ? cell | (u32)(loose - charoled_accents + 1) << LOOSE_SHIFT : cell;
}

/* Returns whether @character adds nothing to the width of what went before. */
static bool charoled_goes_on(u32 character, enum charoled_sequence *sequence)
{
	enum charoled_sequence before = *sequence;

	if (character == ZERO_WIDTH_JOINER && before == CHAROLED_AFTER_PICTOGRAPH)
		*sequence = CHAROLED_AFTER_JOINER;
	if (FIND(character, charoled_zero_width, charoled_compare_range))
		return true;

	*sequence = CHAROLED_AFTER_PICTOGRAPH;
	if (character >= FIRST_SKIN_TONE && character <= LAST_SKIN_TONE)
		return before == CHAROLED_AFTER_PICTOGRAPH;
	if (FIND(character, charoled_pictographs, charoled_compare_range))
		return before == CHAROLED_AFTER_JOINER;

	*sequence = CHAROLED_NO_SEQUENCE;
	if (character < FIRST_FLAG_LETTER || character > LAST_FLAG_LETTER)
		return false;
	if (before != CHAROLED_AFTER_HALF_A_FLAG)
		*sequence = CHAROLED_AFTER_HALF_A_FLAG;
	return before == CHAROLED_AFTER_HALF_A_FLAG;
}

unsigned int charoled_spell(u32 character, enum charoled_sequence *sequence, u32 *last,
			    u32 cells[CHAROLED_LONGEST_SPELLING])
{
	const struct charoled_spelling *spelling;
	const struct charoled_run *run;
	unsigned int count = 0;
	bool has_width;

	if (character < 0x80) {
		*sequence = CHAROLED_NO_SEQUENCE;
		cells[0] = character;
		return 1;
	}
	has_width = !charoled_goes_on(character, sequence);
	run = FIND(character, charoled_runs, charoled_compare_range);
	if (run)
		character = run->first + run->step * (character - RANGE_FIRST(run->range));
	spelling = FIND(character, charoled_spellings, charoled_compare_code);

	for (unsigned int i = 0; i < (spelling ? CHAROLED_LONGEST_SPELLING : 1); i++) {
		u32 part = spelling ? spelling->parts[i] : character;
		const struct charoled_accent *accent =
			FIND(part, charoled_accents, charoled_compare_code);

		if (accent && last && *last > ' ') {
			*last = charoled_join(*last, accent);
		} else if (!accent && part && has_width) {
			cells[count] = part;
			last = &cells[count++];
		}
	}
	return count;
}
