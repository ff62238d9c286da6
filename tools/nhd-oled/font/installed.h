/* SPDX-License-Identifier: GPL-2.0-only */
/* The system's fonts, as fontconfig knows them. */
#ifndef FONT_INSTALLED_H
#define FONT_INSTALLED_H

#include "font/font.h"

/* Fonts to stand in for those that lack a character. Nothing is loaded until one is needed. */
struct substitutes {
	int line_height;
	bool mono;
	bool monospace;
	/* An enum language, or UNSET. */
	int language;

	bool searched;
	struct candidate *candidates;
	size_t count;
};

struct font *installed_open_family(const char *name);
struct font *substitutes_find(struct substitutes *substitutes, const uint32_t *codes, size_t count,
			      enum ink least);
void substitutes_close(struct substitutes *substitutes);

#endif
