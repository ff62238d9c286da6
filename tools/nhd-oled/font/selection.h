/* SPDX-License-Identifier: GPL-2.0-only */
/* All the glyphs that some fonts have, within the user's --range. */
#ifndef FONT_SELECTION_H
#define FONT_SELECTION_H

#include "font/font.h"

struct character {
	uint32_t code;
	const struct font *font;
	struct bitmap bitmap;
};

/* In the order of their code points. */
struct selection {
	struct character *characters;
	size_t count;
};

struct selection select_glyphs(const struct font_list *list, const char *ranges);

#endif
