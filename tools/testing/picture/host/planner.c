// SPDX-License-Identifier: GPL-2.0-only
/* Runs the planner, or one cut, for Python, on rows of 64 cells. Each returns how many windows. */

#include <string.h>

#include "../../../../drivers/picture/plan.h"

#define SIDE 64

static struct nhd_strip strips[SIDE];
static u16 band_starts[SIDE];
static const struct nhd_cutter blank_cutter = { 0, 0, strips, band_starts };

unsigned int plan_picture(u64 *rows, const struct nhd_window *held, int cell_bytes, int byte_ns,
			  int message_ns, bool data_parameters, struct nhd_window *out)
{
	struct nhd_planner planner = {
		.prices = nhd_prices_for(&(struct nhd_layout){ .cell_bytes = cell_bytes },
					 &(struct nhd_bus_cost){ byte_ns, message_ns },
					 &(struct nhd_protocol){ data_parameters }),
		.cutter = blank_cutter,
	};
	struct nhd_plan plan;

	nhd_plan(&planner, &(struct nhd_changes){ rows, 1, SIDE, SIDE }, held, &plan);
	memcpy(out, plan.windows, plan.count * sizeof(*out));
	return plan.count;
}

unsigned int cut_picture(u64 *rows, bool by_columns, int overhead, struct nhd_window *out)
{
	struct nhd_cutter cutter = blank_cutter;
	struct nhd_pieces pieces = { 1, { { 0, SIDE, 0, SIDE } } };

	cutter.cell = 1;
	cutter.overhead = overhead;
	nhd_cut(&cutter, &(struct nhd_changes){ rows, 1, SIDE, SIDE },
		by_columns ? NHD_BY_COLUMNS : NHD_BY_ROWS, &pieces);
	memcpy(out, pieces.windows, pieces.count * sizeof(*out));
	return pieces.count;
}
