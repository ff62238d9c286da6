// SPDX-License-Identifier: GPL-2.0-only

#include <stdbool.h>
#include <stdlib.h>
#include <sys/param.h>

#include "font/pixel_grid.h"

#define SMALLEST	4
#define LARGEST		32
/* A few squares would fit some grid by chance. */
#define ENOUGH_POINTS	12

/* To within a sixteenth of a pixel, as the em need not be a multiple of the size. */
static bool is_whole(long distance, int size, int em)
{
	int64_t rest = llabs((int64_t)distance * size) % em;

	return 16 * MIN(rest, em - rest) <= em;
}

void pixel_grid_add(struct pixel_grid *grid, const FT_Outline *outline, int em)
{
	for (int i = 0; i < outline->n_points && ~grid->misses; i++) {
		const FT_Vector *point = &outline->points[i];

		if (FT_CURVE_TAG(outline->tags[i]) != FT_CURVE_TAG_ON)
			grid->misses = UINT64_MAX;
		for (int size = SMALLEST; size <= LARGEST; size++)
			if (!is_whole(point->x - outline->points->x, size, em) ||
			    !is_whole(point->y - outline->points->y, size, em))
				grid->misses |= UINT64_C(1) << size;
		grid->above = MAX(grid->above, point->y);
		grid->below = MAX(grid->below, -point->y);
		grid->points++;
	}
}

int pixel_grid_size(const struct pixel_grid *grid)
{
	for (int size = SMALLEST; grid->points >= ENOUGH_POINTS && size <= LARGEST; size++)
		if (!(grid->misses >> size & 1))
			return size;
	return 0;
}
