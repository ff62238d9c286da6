/* SPDX-License-Identifier: GPL-2.0-only */
/* Text as lines of positioned glyphs, in screen order. */
#ifndef TEXT_LAYOUT_H
#define TEXT_LAYOUT_H

#include "text/paragraph.h"
#include "text/type_sizes.h"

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
	/* How far down it goes in its row, if it has shrunk. */
	int drop;
	/* What stands at the right edge of its row, or NULL, and the width that this leaves. */
	struct line *right_part;
	int room;

	/* Of its characters, to know it again in the next text. */
	uint32_t hash;
	int scrolled;
};

struct layout {
	struct line *lines;
	size_t count;
	struct glyph_run glyphs;
	int line_height;
	/* How far any ink reaches to the left or right of its cell. */
	int overhang;
};

struct layout layout_text(const struct text *text, struct typeface *face, struct type_sizes *sizes,
			  int width);
void layout_free(struct layout *layout);

#endif
