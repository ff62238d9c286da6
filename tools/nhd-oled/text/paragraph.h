/* SPDX-License-Identifier: GPL-2.0-only */
/* One line of text, before it is wrapped, as glyphs in reading order. */
#ifndef TEXT_PARAGRAPH_H
#define TEXT_PARAGRAPH_H

#include <fribidi.h>

#include "text/cluster.h"

/* Glyphs that stay together, kept at their first character's position. Empty at the others'. */
struct cluster {
	size_t first_glyph;
	size_t glyph_count;
	int width;
};

/* Each array has one element for each character. */
struct paragraph {
	int length;
	FriBidiParType direction;
	/* With a space for each tab. */
	uint32_t *codes;
	/* Those, mirrored and joined for fonts that cannot do it themselves. */
	FriBidiChar *forms;
	FriBidiCharType *types;
	FriBidiLevel *levels;
	/* The font that its word keeps to, or NULL. */
	struct font **fonts;
	struct cluster *clusters;

	struct typeface *face;
	struct glyph_run *glyphs;
};

struct paragraph paragraph_set(const uint32_t *codes, int length, struct typeface *face,
			       struct glyph_run *glyphs);
void paragraph_free(struct paragraph *paragraph);

#endif
