/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts lines of a layout on a canvas. */
#ifndef TEXT_PAINT_H
#define TEXT_PAINT_H

#include "screen/canvas.h"
#include "text/layout.h"

struct painter {
	struct canvas *canvas;
	const struct layout *layout;
	/* Where the text gives none. */
	uint32_t ink;
	uint32_t paper;
	/* Nothing is painted from this column on. */
	int right;
	/* Set once a pixel has a shade that the panel may lack. */
	bool has_shades;
};

void paint_line(struct painter *painter, const struct line *line, int left, int top);

#endif
