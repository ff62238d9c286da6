/* SPDX-License-Identifier: GPL-2.0-only */
/* A text's typefaces at the sizes that it needs, kept from one text to the next. */
#ifndef TEXT_TYPE_SIZES_H
#define TEXT_TYPE_SIZES_H

#include "text/typeface.h"

struct type_sizes {
	const struct options *options;
	enum depth depth;
	/* May be NULL. */
	struct rom *rom;

	struct traits traits;
	/* By line height. The first has the height that the options give. */
	struct typeface *faces[MAX_FONT_SIZE + 1];
	bool used[MAX_FONT_SIZE + 1];
};

/* Before each text. The glyphs of the last are then gone. */
void type_sizes_renew(struct type_sizes *sizes, const struct text *text);
struct typeface *type_sizes_usual(struct type_sizes *sizes);
/* The usual one, or a smaller one that is no higher than this if the fonts allow. */
struct typeface *type_sizes_within(struct type_sizes *sizes, int height);
/* The next one to try for a line of @width that has only @room, or NULL. */
struct typeface *type_sizes_below(struct type_sizes *sizes, const struct typeface *face, int width,
				  int room);
void type_sizes_close(struct type_sizes *sizes);

#endif
