/* SPDX-License-Identifier: GPL-2.0-only */
/* Joins, kerns and places a font's glyphs by its own tables, with HarfBuzz. */
#ifndef FONT_SHAPER_H
#define FONT_SHAPER_H

#include "font/font.h"

/* In screen pixels. */
struct shaped_glyph {
	uint32_t index;
	/* The position in the text of the first character that it belongs to. */
	int cluster;
	int x;
	int y;
	int advance;
};

/* A stretch of one script and direction, within the text that gives it its context. */
struct stretch {
	const uint32_t *codes;
	int length;
	int start;
	int end;
	bool right_to_left;
};

bool shaper_is_available(void);
struct shaped_glyph *shaper_run(struct font *font, const struct stretch *stretch, size_t *count);

#endif
