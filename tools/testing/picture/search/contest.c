// SPDX-License-Identifier: GPL-2.0-only
/* Runs the planner, or one cut, for Python. Each window comes back as its columns and its rows. */

#include <string.h>

#include "../../../../drivers/picture/plan.h"
#include "search.h"

#define SIDE 64
#define BUDGET 16

static struct nhd_strip strips[SIDE], bands[SIDE];
static u16 band_starts[SIDE];
static u64 bits[SIDE];
static const struct nhd_changes changes = { bits, 1, SIDE, SIDE };
static const struct nhd_cutter blank_cutter = { 0, 0, strips, bands, band_starts };

static void mark(const struct picture *picture)
{
	memset(bits, 0, sizeof(bits));
	for (int i = 0; i < picture->count; i++)
		bits[picture->y[i]] |= 1ULL << picture->x[i];
}

static int hand_over(const struct nhd_window *windows, unsigned int count, struct range *out)
{
	for (unsigned int i = 0; i < count; i++) {
		*out++ = (struct range){ windows[i].x1, windows[i].x2 };
		*out++ = (struct range){ windows[i].y1, windows[i].y2 };
	}
	return (int)count;
}

int plan_picture(const struct picture *picture, int cell_bytes, int byte_ns, int message_ns,
		 bool data_parameters, struct range *out)
{
	/* The chips that take parameters as commands are the ones with a budget. */
	struct nhd_protocol protocol = { data_parameters, false, data_parameters ? 0 : BUDGET };
	struct nhd_planner planner = {
		.prices = nhd_prices_for(&(struct nhd_layout){ .cell_bytes = cell_bytes },
					 &(struct nhd_bus_cost){ byte_ns, message_ns }, &protocol),
		.cutter = blank_cutter,
	};
	struct nhd_window held = { picture->held_columns.low, picture->held_columns.high,
				   picture->held_rows.low, picture->held_rows.high };
	struct nhd_plan plan;

	mark(picture);
	nhd_plan(&planner, &changes, &held, &plan);
	return hand_over(plan.windows, plan.count, out);
}

int cut_picture(const struct picture *picture, bool by_columns, int overhead, struct range *out)
{
	struct nhd_pieces whole = { 1, { { 0, SIDE, 0, SIDE } } }, pieces;
	struct nhd_cutter cutter = blank_cutter;

	cutter.cell = 1;
	cutter.overhead = overhead;
	mark(picture);
	nhd_cut(&cutter, &changes, &whole, by_columns ? NHD_BY_COLUMNS : NHD_BY_ROWS, &pieces);
	return hand_over(pieces.windows, pieces.count, out);
}
