/* SPDX-License-Identifier: GPL-2.0-only */
/* Changed cells to windows that are cheap to send. Pure. */
#ifndef NHD_PLAN_H
#define NHD_PLAN_H

#include "cut.h"
#include "prices.h"

/**
 * struct nhd_plan - what to send
 * @count: of @windows
 * @cost: their price, with any closing command
 * @ends_on_change: the last cell that is sent may differ from what the RAM holds
 * @box: around the changes
 * @windows: in order
 */
struct nhd_plan {
	unsigned int count;
	u32 cost;
	bool ends_on_change;
	struct nhd_window box;
	struct nhd_window windows[NHD_MAX_WINDOWS];
};

/* The caller sets @prices, which may change between frames. The rest is working memory. */
struct nhd_planner {
	struct nhd_prices prices;
	struct nhd_cutter cutter;
	struct nhd_pieces pieces;
};

/* Covers every change, for a chip that holds the window @held. */
void nhd_plan(struct nhd_planner *planner, const struct nhd_changes *changes,
	      const struct nhd_window *held, struct nhd_plan *plan);

#endif
