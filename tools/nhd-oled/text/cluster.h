/* SPDX-License-Identifier: GPL-2.0-only */
/* Places a character and its marks with no help from the font, as bitmap fonts give none. */
#ifndef TEXT_CLUSTER_H
#define TEXT_CLUSTER_H

#include "text/typeface.h"

struct placed_glyph {
	const struct glyph *glyph;
	int x;
	int y;
};

struct glyph_run {
	struct placed_glyph *glyphs;
	size_t count;
};

void glyph_run_add(struct glyph_run *run, const struct glyph *glyph, int x, int y);
bool cluster_can_set(struct typeface *face, uint32_t code);
struct font *cluster_font(struct typeface *face, uint32_t code);
int cluster_set(struct glyph_run *run, struct typeface *face, const uint32_t *codes,
		size_t count, bool right_to_left);

#endif
