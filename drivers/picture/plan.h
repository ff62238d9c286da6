/* SPDX-License-Identifier: GPL-2.0-only */
/* Changed cells to the windows that are cheapest to send. Pure. */
#ifndef NHD_PLAN_H
#define NHD_PLAN_H

#include "chain.h"
#include "cut.h"
#include "forecast.h"

/**
 * struct nhd_plan - what to send
 * @count: of @windows
 * @cost: their price, with any toll and closing command
 * @ends_on_change: the last cell that is sent may differ from what the RAM holds
 * @axis: of the first cut in the best draft
 * @outline: what to remember of the frame
 * @windows: in order
 */
struct nhd_plan {
	unsigned int count;
	u32 cost;
	bool ends_on_change;
	enum nhd_axis axis;
	struct nhd_outline outline;
	struct nhd_window windows[NHD_MAX_WINDOWS];
};

/**
 * struct nhd_planner - prices, what earlier frames have taught, and working memory
 * @prices: may change between frames
 * @toll: is added to each window's price, while frames have more than their budget
 * @frames: taken so far
 * @last_count: of the last plan taken
 * @last_axis: likewise
 * @history: for the forecast
 * @cutter: working memory
 * @chainer: likewise
 * @drafts: likewise
 */
struct nhd_planner {
	struct nhd_prices prices;
	u32 toll;
	unsigned int frames;
	unsigned int last_count;
	enum nhd_axis last_axis;
	struct nhd_history history;
	struct nhd_cutter cutter;
	struct nhd_chainer chainer;
	struct nhd_pieces drafts[2];
};

/* Covers every change. */
void nhd_plan(struct nhd_planner *planner, const struct nhd_changes *changes,
	      const struct nhd_window *held, struct nhd_plan *plan);
/* Tells the planner which of its plans for a frame is sent. */
void nhd_plan_taken(struct nhd_planner *planner, const struct nhd_plan *plan);

#endif
