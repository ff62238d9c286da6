/* SPDX-License-Identifier: GPL-2.0-only */
/* Labelled glyphs, side by side in the terminal. */
#ifndef FONT_TILES_H
#define FONT_TILES_H

#include "font/font.h"

#define MAX_TILES	10
#define LABEL_LINES	2
#define LABEL_SIZE	40

struct tile {
	struct bitmap bitmap;
	char labels[LABEL_LINES][LABEL_SIZE];
	int columns;
};

struct tiles {
	struct tile tiles[MAX_TILES];
	int count;
	int columns;
};

void tiles_add(struct tiles *row, const struct bitmap *bitmap, uint32_t code, const char *note);
void tiles_flush(struct tiles *row);

#endif
