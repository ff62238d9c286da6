/* SPDX-License-Identifier: GPL-2.0-only */
/* The cells that a frame changes, and how far they reach. Pure. */
#ifndef NHD_CHANGES_H
#define NHD_CHANGES_H

#include "layout.h"

/* A bit for each cell of RAM, in rows of @words. */
struct nhd_changes {
	u64 *bits;
	unsigned int words;
	unsigned int columns;
	unsigned int rows;
};

enum nhd_axis { NHD_BY_ROWS, NHD_BY_COLUMNS };

/* Neighbouring lines of a window whose changes reach equally far across it. */
struct nhd_strip {
	u16 first, end;
	u16 low, high;
};

/* Whether the last cell that is sent for @window changes. */
static inline bool nhd_ends_on_change(const struct nhd_changes *changes,
				      const struct nhd_window *window)
{
	unsigned int x = window->x2 - 1, y = window->y2 - 1;

	return changes->bits[y * changes->words + x / 64] >> x % 64 & 1;
}

/* Its ends are 0 if nothing changes. */
struct nhd_window nhd_box_around(const struct nhd_changes *changes);
unsigned int nhd_count_changes(const struct nhd_changes *changes);
/* Lists the lines of @window that have changes, in order. Returns the number of @strips. */
unsigned int nhd_find_strips(const struct nhd_changes *changes, const struct nhd_window *window,
			     enum nhd_axis axis, struct nhd_strip *strips);

#endif
