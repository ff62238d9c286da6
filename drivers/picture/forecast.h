/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses a frame's only window with the next frames in view, since the chip keeps it. Pure. */
#ifndef NHD_FORECAST_H
#define NHD_FORECAST_H

#include "changes.h"
#include "prices.h"

#define NHD_HISTORY 8

/* The box around a frame's changes, and the cost of sending them had the chip held no window. */
struct nhd_outline {
	struct nhd_window box;
	u32 cost;
};

/* Frames that changed something, the nearest in time first. */
struct nhd_history {
	unsigned int count;
	struct nhd_outline frames[NHD_HISTORY];
};

void nhd_remember(struct nhd_history *history, const struct nhd_outline *outline);

/*
 * Looks for a @window around @box that is better, in the long run, than a plan of several windows
 * that costs @rival. There always is one if @rival is U32_MAX, for no plan.
 */
bool nhd_forecast_window(const struct nhd_history *history, const struct nhd_prices *prices,
			 const struct nhd_changes *changes, const struct nhd_window *held,
			 const struct nhd_window *box, u32 rival, struct nhd_window *window);

#endif
