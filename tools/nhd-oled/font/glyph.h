/* SPDX-License-Identifier: GPL-2.0-only */
/* A glyph at the size that it has on the screen. */
#ifndef FONT_GLYPH_H
#define FONT_GLYPH_H

#include <stdbool.h>
#include <stdint.h>

#define OPAQUE_WHITE 0xffffffff

/* Right and bottom are just outside. */
struct box {
	int left;
	int top;
	int right;
	int bottom;
};

struct glyph {
	struct font *font;
	uint32_t code;

	/* ARGB, with the colours multiplied by alpha. White, unless it is @coloured. */
	uint32_t *pixels;
	int width;
	int height;
	bool coloured;
	/* How many screen pixels wide and high each of those is. */
	int scale;

	/* In screen pixels, from the pen and the top of the line. */
	int left;
	int top;
	int advance;
	struct box ink;
};

void glyph_resample(struct glyph *glyph, int width, int height);
void glyph_sharpen(struct glyph *glyph);
void glyph_find_ink(struct glyph *glyph, int line_height);

#endif
