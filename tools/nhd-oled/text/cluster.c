// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <unictype.h>
#include <uninorm.h>

#include "text/cluster.h"

#define MAX_PIECES	32
#define FIRST_CJK	0x2e80

struct pen {
	struct glyph_run *run;
	struct typeface *face;
	int x;
	/* The latest base character, or NULL, and where it starts. */
	const struct glyph *base;
	int base_x;
	/* How far up and down it reaches with its marks so far. */
	int top;
	int bottom;
};

/* The ROM has no combining accents for Latin, Greek or Cyrillic, but it has spacing ones. */
static const uint16_t spacing_accents[][2] = {
	{ 0x300, '`' }, { 0x301, 0xb4 }, { 0x302, '^' }, { 0x303, '~' }, { 0x304, 0xaf },
	{ 0x305, 0xaf }, { 0x306, 0x2d8 }, { 0x307, '.' }, { 0x308, 0xa8 }, { 0x30a, 0xb0 },
	{ 0x30b, 0x2dd }, { 0x30c, 0x2c7 }, { 0x313, '\'' }, { 0x323, '.' }, { 0x324, 0xa8 },
	{ 0x326, ',' }, { 0x327, 0xb8 }, { 0x328, 0x2db }, { 0x32d, '^' }, { 0x330, '~' },
	{ 0x331, 0xaf }, { 0x332, '_' }, { 0x342, '~' },
};

void glyph_run_add(struct glyph_run *run, const struct glyph *glyph, int x, int y)
{
	run->glyphs = make_room(run->glyphs, run->count, sizeof(*run->glyphs));
	run->glyphs[run->count++] = (struct placed_glyph) { glyph, x, y };
}

static const struct glyph *find_spacing_accent(struct typeface *face, uint32_t mark)
{
	/* A character display cannot put one glyph over another. */
	if (typeface_height(face) == 1)
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(spacing_accents); i++)
		if (spacing_accents[i][0] == mark)
			return typeface_find(face, spacing_accents[i][1]);
	return NULL;
}

static void set_base(struct pen *pen, const struct glyph *glyph)
{
	glyph_run_add(pen->run, glyph, pen->x, 0);
	pen->base = glyph;
	pen->base_x = pen->x;
	pen->top = glyph->ink.top;
	pen->bottom = glyph->ink.bottom;
	pen->x += glyph->advance;
}

/* Moves a mark clear of the ink so far, but not out of the line. Returns how far down. */
static int stack(struct pen *pen, const struct glyph *mark, bool above, bool snug)
{
	int gap = mark->scale, y;

	if (above) {
		y = pen->top - gap - mark->ink.bottom;
		y = MAX(snug ? y : MIN(y, 0), -mark->ink.top);
		pen->top = MIN(pen->top, mark->ink.top + y);
	} else {
		y = pen->bottom + gap - mark->ink.top;
		y = MIN(snug ? y : MAX(y, 0), typeface_height(pen->face) - mark->ink.bottom);
		pen->bottom = MAX(pen->bottom, mark->ink.bottom + y);
	}
	return y;
}

static int centre_over_base(const struct pen *pen, const struct glyph *mark)
{
	const struct box *ink = &pen->base->ink;

	return pen->base_x + (ink->left + ink->right - mark->ink.left - mark->ink.right) / 2;
}

/* A mark from its own script's font is drawn for its place in the cell. */
static void set_own_mark(struct pen *pen, const struct glyph *mark)
{
	int height = typeface_height(pen->face), middle = (mark->ink.top + mark->ink.bottom) / 2;
	int x = mark->advance == pen->base->advance ? pen->base_x : centre_over_base(pen, mark);
	bool above = 8 * middle < 3 * height, below = 4 * middle >= 3 * height;

	glyph_run_add(pen->run, mark, x, above || below ? stack(pen, mark, above, false) : 0);
}

static void set_mark(struct pen *pen, uint32_t code)
{
	const struct glyph *own = typeface_find(pen->face, code);
	const struct glyph *mark = own ?: find_spacing_accent(pen->face, code);

	if (!mark)
		set_base(pen, typeface_substitute(pen->face, code));
	else if (!pen->base)
		set_base(pen, mark);
	else if (own)
		set_own_mark(pen, mark);
	else
		glyph_run_add(pen->run, mark, centre_over_base(pen, mark),
			      stack(pen, mark, uc_combining_class(code) == UC_CCC_A, true));
}

/*
 * Spells a character with ones that the fonts have: a letter and its accent, the letters of a
 * ligature, or the plain letter for a joined Arabic form. Returns how many, or 0 if it cannot.
 */
static size_t spell(struct typeface *face, uint32_t code, uint32_t pieces[static MAX_PIECES])
{
	size_t count = 1;

	pieces[0] = code;
	for (size_t at = 0; at < count;) {
		uint32_t parts[UC_DECOMPOSITION_MAX_LENGTH];
		int tag, length;

		if (typeface_find(face, pieces[at]) || find_spacing_accent(face, pieces[at])) {
			at++;
			continue;
		}
		length = uc_decomposition(pieces[at], &tag, parts);
		/* Without its circle, a digit or a letter is only a stand-in. */
		if (length > 0 && tag == UC_DECOMP_CIRCLE && pieces[at] < FIRST_CJK)
			return 0;
		if (length < 1 || count + length - 1 > MAX_PIECES)
			return 0;
		memmove(&pieces[at + length], &pieces[at + 1], (count - at - 1) * sizeof(*pieces));
		memcpy(&pieces[at], parts, length * sizeof(*pieces));
		count += length - 1;
	}
	return count;
}

static void set_character(struct pen *pen, uint32_t code, bool right_to_left)
{
	uint32_t pieces[MAX_PIECES];
	size_t count = spell(pen->face, code, pieces);

	if (!count)
		set_base(pen, typeface_substitute(pen->face, code));

	/* Bases go in screen order, and each keeps its marks after it. */
	while (count) {
		size_t start = right_to_left ? count - 1 : 0, end;

		while (start && is_mark(pieces[start]))
			start--;
		for (end = start; end == start || (end < count && is_mark(pieces[end])); end++) {
			if (is_mark(pieces[end]))
				set_mark(pen, pieces[end]);
			else
				set_base(pen, typeface_find(pen->face, pieces[end]));
		}
		memmove(&pieces[start], &pieces[end], (count - end) * sizeof(*pieces));
		count -= end - start;
	}
}

/* Whether cluster_set() needs no installed font for this. */
bool cluster_can_set(struct typeface *face, uint32_t code)
{
	uint32_t pieces[MAX_PIECES];

	return is_invisible(code) || spell(face, code, pieces) ||
	       typeface_find_spare(face, code);
}

/* The font that cluster_set() takes a letter from, or NULL if that needs a substitute. */
struct font *cluster_font(struct typeface *face, uint32_t code)
{
	uint32_t pieces[MAX_PIECES];
	const struct glyph *base = spell(face, code, pieces) ? typeface_find(face, *pieces) : NULL;

	return base ? base->font : NULL;
}

/* Appends the glyphs, placed from x = 0, and returns their width. */
int cluster_set(struct glyph_run *run, struct typeface *face, const uint32_t *codes,
		size_t count, bool right_to_left)
{
	struct pen pen = { .run = run, .face = face };

	for (size_t i = 0; i < count; i++)
		if (!is_invisible(codes[i]))
			set_character(&pen, codes[i], right_to_left);
	return pen.x;
}
