/* SPDX-License-Identifier: GPL-2.0-only */
/* The true optimum for a small picture, by trying everything. Shares no code with the planner. */
#ifndef SEARCH_H
#define SEARCH_H

#define MOST_CELLS 12

/* Columns or rows. The end is exclusive, and an empty range is one that nobody knows. */
struct range {
	int low, high;
};

struct picture {
	int count;
	int x[MOST_CELLS], y[MOST_CELLS];
	struct range held_columns, held_rows;
};

/* What a window costs besides its cells, by how many address commands it needs. */
struct tariff {
	int cell;
	int window[3];
};

int cheapest_plan(const struct picture *picture, const struct tariff *tariff);

#endif
