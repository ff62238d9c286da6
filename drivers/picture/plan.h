/* SPDX-License-Identifier: GPL-2.0-only */
/* Changed cells to the windows that are cheapest to send. Pure. */
#ifndef NHD_PLAN_H
#define NHD_PLAN_H

#include "../bus/bus.h"
#include "layout.h"

#define NHD_MAX_WINDOWS 192

/* A bit for each cell of RAM, in rows of @words. */
struct nhd_changes {
	u64 *bits;
	unsigned int words;
	unsigned int rows;
};

/**
 * struct nhd_prices - what a chip on a bus charges, in any one unit
 * @cell: the bytes of one cell
 * @pixels: starting a window's pixels
 * @columns: a column command
 * @rows: a row command
 * @commands: going back to pixels after any command, whichever and however many
 * @start_line: moving the start line
 */
struct nhd_prices {
	u32 cell;
	u32 pixels;
	u32 columns;
	u32 rows;
	u32 commands;
	u32 start_line;
};

struct nhd_plan {
	unsigned int count;
	u32 cost;
	bool ends_on_change;	/* the last cell that is sent may differ from what the RAM holds */
	struct nhd_window windows[NHD_MAX_WINDOWS];
};

/* Neighbouring lines of a window whose changes reach equally far across it. */
struct nhd_strip {
	u16 first, end;
	u16 low, high;
};

/* Working memory. The arrays have an entry for each row or column, whichever are more. */
struct nhd_planner {
	struct nhd_prices prices;
	struct nhd_strip *strips;
	struct nhd_strip *bands;
	u16 *band_starts;
	struct nhd_plan drafts[2];
};

struct nhd_prices nhd_make_prices(const struct nhd_layout *layout, const struct nhd_bus_cost *bus,
				  bool data_parameters);
/* The cost of sending @window to a chip that holds @held. */
u32 nhd_window_cost(const struct nhd_prices *prices, const struct nhd_window *held,
		    const struct nhd_window *window);
/* Covers every change, and never costs more than the one box around them all. */
void nhd_plan(struct nhd_planner *planner, const struct nhd_changes *changes,
	      const struct nhd_window *held, struct nhd_plan *plan);

#endif
