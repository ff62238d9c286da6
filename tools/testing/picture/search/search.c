// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tries every list of windows, overlapping ones too, by the set of changed cells that they cover
 * and the columns or rows of the last. Only two kinds of window are left out, and neither can help:
 * one with an edge that is not at a changed cell or the held window's, since the run that shares
 * that edge could shrink; and one that covers nothing new, which costs more than the one command
 * that it could save.
 */

#include <string.h>

#include "search.h"

#define MOST_RANGES (1 + MOST_CELLS * (MOST_CELLS + 1) / 2)
#define SETS (1 << MOST_CELLS)
#define UNREACHED_BYTE 0x3f
#define UNREACHED 0x3f3f3f3f

/* Range 0 is the held one. cheapest[set][i] covers the set with a last window in range i. */
struct axis {
	int count;
	struct range ranges[MOST_RANGES];
	int covers[MOST_RANGES];
	int cheapest[SETS][MOST_RANGES];
};

static struct axis columns, rows;
static int cheapest[SETS];

static int least(int a, int b)
{
	return a < b ? a : b;
}

static void add_range(struct axis *axis, struct range range, const int *places, int count)
{
	int covers = 0;

	for (int i = 0; i < axis->count; i++)
		if (axis->ranges[i].low == range.low && axis->ranges[i].high == range.high)
			return;
	for (int i = 0; i < count; i++)
		covers |= (range.low <= places[i] && places[i] < range.high) << i;
	axis->ranges[axis->count] = range;
	axis->covers[axis->count++] = covers;
}

static void set_up_axis(struct axis *axis, struct range held, const int *places, int count)
{
	axis->count = 0;
	add_range(axis, held, places, count);
	for (int i = 0; i < count; i++)
		for (int j = 0; j < count; j++)
			if (places[i] <= places[j])
				add_range(axis, (struct range){ places[i], places[j] + 1 }, places,
					  count);
	memset(axis->cheapest, UNREACHED_BYTE, sizeof(*axis->cheapest) << count);
	axis->cheapest[0][0] = 0;
}

static void try_window(const struct tariff *tariff, int set, int i, int j)
{
	int next = set | (columns.covers[i] & rows.covers[j]), cost;

	if (next == set)
		return;
	cost = least(cheapest[set] + tariff->window[2],
		     least(columns.cheapest[set][i], rows.cheapest[set][j]) + tariff->window[1]);
	if (!set && !i && !j)
		cost = tariff->window[0];
	cost += tariff->cell * (columns.ranges[i].high - columns.ranges[i].low) *
		(rows.ranges[j].high - rows.ranges[j].low);
	cheapest[next] = least(cheapest[next], cost);
	columns.cheapest[next][i] = least(columns.cheapest[next][i], cost);
	rows.cheapest[next][j] = least(rows.cheapest[next][j], cost);
}

int cheapest_plan(const struct picture *picture, const struct tariff *tariff)
{
	int all = (1 << picture->count) - 1;

	set_up_axis(&columns, picture->held_columns, picture->x, picture->count);
	set_up_axis(&rows, picture->held_rows, picture->y, picture->count);
	memset(cheapest, UNREACHED_BYTE, sizeof(cheapest));
	cheapest[0] = 0;
	for (int set = 0; set < all; set++)
		for (int i = 0; i < columns.count && cheapest[set] != UNREACHED; i++)
			for (int j = 0; j < rows.count && columns.covers[i] & ~set; j++)
				try_window(tariff, set, i, j);
	return cheapest[all];
}
