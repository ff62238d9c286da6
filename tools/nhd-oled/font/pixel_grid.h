/* SPDX-License-Identifier: GPL-2.0-only */
/* Knows a pixel font among outline fonts: all of its corners are on a coarse grid. */
#ifndef FONT_PIXEL_GRID_H
#define FONT_PIXEL_GRID_H

#include <ft2build.h>
#include FT_FREETYPE_H
#include <stdint.h>

/* Starts as zeros. */
struct pixel_grid {
	/* A bit for each size, in pixels to the em, that has been ruled out. */
	uint64_t misses;
	int points;
	/* How far the glyphs reach above and below the baseline, in the font's units. */
	long above;
	long below;
};

/* Takes a glyph that is not scaled. */
void pixel_grid_add(struct pixel_grid *grid, const FT_Outline *outline, int em);
/* The size at which the font was drawn; 0 if it is not a pixel font, or has not shown it yet. */
int pixel_grid_size(const struct pixel_grid *grid);

#endif
