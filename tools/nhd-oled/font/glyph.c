// SPDX-License-Identifier: GPL-2.0-only

#include <limits.h>
#include <stdlib.h>

#include "font/glyph.h"
#include "util/memory.h"

/* Below a half, so that a thin stroke survives being reduced. */
#define LIT_FROM 0x60

/* How much of source pixel @from is in target pixel @to, if a source pixel is @new_size long. */
static int overlap(int from, int to, int old_size, int new_size)
{
	return MIN((from + 1) * new_size, (to + 1) * old_size) -
	       MAX(from * new_size, to * old_size);
}

static uint32_t mean_of_area(const struct glyph *glyph, int column, int row, int width, int height)
{
	uint32_t sums[4] = { }, mean = 0;
	int down, across;

	for (int y = row * glyph->height / height;
	     (down = overlap(y, row, glyph->height, height)) > 0; y++)
		for (int x = column * glyph->width / width;
		     (across = overlap(x, column, glyph->width, width)) > 0; x++)
			for (int i = 0; i < 4; i++)
				sums[i] += down * across *
					   (glyph->pixels[y * glyph->width + x] >> 8 * i & 0xff);
	for (int i = 0; i < 4; i++)
		mean |= sums[i] / (glyph->width * glyph->height) << 8 * i;
	return mean;
}

void glyph_resample(struct glyph *glyph, int width, int height)
{
	uint32_t *pixels;

	if (!glyph->width || !glyph->height)
		return;
	pixels = allocate((size_t)width * height, sizeof(*pixels));
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			pixels[y * width + x] = mean_of_area(glyph, x, y, width, height);
	free(glyph->pixels);
	glyph->pixels = pixels;
	glyph->width = width;
	glyph->height = height;
}

/* For a panel whose pixels are on or off. */
void glyph_sharpen(struct glyph *glyph)
{
	for (int i = 0; i < glyph->width * glyph->height; i++) {
		uint32_t pixel = glyph->pixels[i];
		uint32_t brightest = MAX(MAX(pixel >> 16 & 0xff, pixel >> 8 & 0xff), pixel & 0xff);

		glyph->pixels[i] = brightest >= LIT_FROM ? OPAQUE_WHITE : 0;
	}
	glyph->coloured = false;
}

/* A blank glyph gets a box with no height, across its middle. */
void glyph_find_ink(struct glyph *glyph, int line_height)
{
	struct box ink = { INT_MAX, INT_MAX, INT_MIN, INT_MIN };
	int scale = glyph->scale;

	for (int y = 0; y < glyph->height; y++) {
		for (int x = 0; x < glyph->width; x++) {
			if (!glyph->pixels[y * glyph->width + x])
				continue;
			ink.left = MIN(ink.left, glyph->left + x * scale);
			ink.right = MAX(ink.right, glyph->left + (x + 1) * scale);
			ink.top = MIN(ink.top, glyph->top + y * scale);
			ink.bottom = glyph->top + (y + 1) * scale;
		}
	}
	if (ink.left == INT_MAX)
		ink = (struct box) { 0, line_height / 2, glyph->advance, line_height / 2 };
	glyph->ink = ink;
}
