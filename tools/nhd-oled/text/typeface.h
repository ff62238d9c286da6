/* SPDX-License-Identifier: GPL-2.0-only */
/* Fonts in order of preference, each enlarged to one line height. */
#ifndef TEXT_TYPEFACE_H
#define TEXT_TYPEFACE_H

#include "font/font.h"
#include "text/input.h"

/* Right and bottom are just outside. */
struct box {
	int left;
	int top;
	int right;
	int bottom;
};

/* Apart from the bitmap, in screen pixels from the pen and the top of the line. */
struct glyph {
	uint32_t code;
	const char *font_name;
	struct bitmap bitmap;
	int scale;
	int top;
	int advance;
	struct box ink;
};

struct typeface;

struct typeface *typeface_open(const struct options *options, struct rom *rom,
			       const struct text *text);
struct typeface *typeface_of_cells(void);
int typeface_height(const struct typeface *face);
const struct glyph *typeface_find(struct typeface *face, uint32_t code);
const struct glyph *typeface_missing(struct typeface *face, uint32_t code);
void typeface_warn_of_missing(const struct typeface *face);
void typeface_close(struct typeface *face);

#endif
