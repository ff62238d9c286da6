/* SPDX-License-Identifier: GPL-2.0-only */
/* Text as lines of positioned glyphs, in screen order. */
#ifndef TEXT_LAYOUT_H
#define TEXT_LAYOUT_H

#include "text/cluster.h"

struct line {
	struct glyph_run run;
	int width;
	bool right_to_left;
};

struct layout {
	struct line *lines;
	size_t count;
	int line_height;
	int widest;
};

struct layout layout_text(const struct text *text, struct typeface *face, int wrap_width);
void layout_free(struct layout *layout);

#endif
