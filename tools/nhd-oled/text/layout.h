/* SPDX-License-Identifier: GPL-2.0-only */
/* Text as lines of positioned glyphs, in screen order. */
#ifndef TEXT_LAYOUT_H
#define TEXT_LAYOUT_H

#include "text/paragraph.h"

struct cell {
	int x;
	struct cluster cluster;
	struct style style;
};

struct line {
	/* From left to right. */
	struct cell *cells;
	size_t count;
	int width;
	bool right_to_left;
};

struct layout {
	struct line *lines;
	size_t count;
	struct glyph_run glyphs;
	int line_height;
	int widest;
	/* How far any ink reaches to the left or right of its cell. */
	int overhang;
};

struct layout layout_text(const struct text *text, struct typeface *face, int wrap_width);
void layout_free(struct layout *layout);

#endif
