// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cheapest list of windows that covers a bitmap is out of reach, so three drafts are priced:
 * the box around the changes; that box cut by rows and then by columns; and the other way round.
 * cut.c makes a draft's pieces, and chain.c joins them into windows.
 *
 * Every draft covers all the changes, so a poor choice here can cost bus time, but never a pixel.
 * The work is linear in the cells and in the pieces, which are at most NHD_MAX_WINDOWS.
 */

#include <linux/array_size.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "chain.h"
#include "plan.h"

static u32 nhd_windows_cost(const struct nhd_prices *prices, const struct nhd_window *held,
			    const struct nhd_window *windows, unsigned int count)
{
	u32 cost = 0;

	for (; count--; held = windows++)
		cost += nhd_window_cost(prices, held, windows);
	return cost;
}

/* Cuts @box along @axis, and each band across. Returns false if there is only one band. */
static bool nhd_cut_draft(struct nhd_planner *planner, const struct nhd_changes *changes,
			  const struct nhd_window *box, enum nhd_axis axis)
{
	struct nhd_cutter *cutter = &planner->cutter;
	struct nhd_pieces *pieces = &planner->pieces;

	pieces->windows[0] = *box;
	pieces->count = 1;
	/* Bands have little in common, but the pieces of one band can be linked. */
	cutter->cell = planner->prices.cell;
	cutter->overhead = nhd_fresh_overhead(&planner->prices);
	nhd_cut(cutter, changes, axis, pieces);
	if (pieces->count == 1)
		return false;
	cutter->overhead = nhd_linked_overhead(&planner->prices);
	nhd_cut(cutter, changes, !axis, pieces);
	return true;
}

/* Chains @count @pieces in place, and keeps them if they are the cheapest so far. */
static void nhd_try_draft(const struct nhd_prices *prices, const struct nhd_window *held,
			  struct nhd_window *pieces, unsigned int count, struct nhd_plan *plan)
{
	u32 cost;

	count = nhd_chain(prices, held, pieces, count);
	cost = nhd_windows_cost(prices, held, pieces, count);
	if (plan->count && cost >= plan->cost)
		return;
	plan->cost = cost;
	plan->count = count;
	memcpy(plan->windows, pieces, count * sizeof(*pieces));
}

/*
 * A lone window that has moved a little to the right, along the same rows, is probably typing. It
 * takes in as many further letters as cost half of the commands that each of them would need.
 */
static void nhd_write_ahead(const struct nhd_prices *prices, const struct nhd_window *held,
			    unsigned int columns, struct nhd_window *window)
{
	u32 letters;

	if (!nhd_same_rows(window, held) || window->x1 <= held->x1 || window->x2 <= held->x2 ||
	    window->x1 > held->x2 + nhd_width(window))
		return;
	letters = (prices->address + prices->commands) / (2 * nhd_cells(window) * prices->cell);
	window->x2 = min(window->x2 + letters * nhd_width(window), columns);
}

/* Ends @last on an unchanged cell, if a further column or row is cheaper than a closing command. */
static void nhd_avoid_closing(const struct nhd_prices *prices, const struct nhd_changes *changes,
			      const struct nhd_window *before, struct nhd_window *last)
{
	u32 best = nhd_window_cost(prices, before, last) + prices->closing;
	struct nhd_window longer[] = { *last, *last };

	longer[0].x2 = min(last->x2 + 1U, changes->columns);
	longer[1].y2 = min(last->y2 + 1U, changes->rows);
	for (int i = 0; i < ARRAY_SIZE(longer); i++) {
		u32 cost = nhd_window_cost(prices, before, &longer[i]);

		if (cost < best && !nhd_ends_on_change(changes, &longer[i])) {
			best = cost;
			*last = longer[i];
		}
	}
}

void nhd_plan(struct nhd_planner *planner, const struct nhd_changes *changes,
	      const struct nhd_window *held, struct nhd_plan *plan)
{
	const struct nhd_prices *prices = &planner->prices;
	struct nhd_pieces *pieces = &planner->pieces;
	struct nhd_window *last;

	plan->box = nhd_box_around(changes);
	plan->count = 0;
	plan->cost = 0;
	plan->ends_on_change = false;
	if (!plan->box.x2)
		return;

	pieces->windows[0] = plan->box;
	nhd_try_draft(prices, held, pieces->windows, 1, plan);
	for (int axis = NHD_BY_ROWS; axis <= NHD_BY_COLUMNS; axis++)
		if (nhd_cut_draft(planner, changes, &plan->box, axis))
			nhd_try_draft(prices, held, pieces->windows, pieces->count, plan);

	last = &plan->windows[plan->count - 1];
	if (plan->count == 1)
		nhd_write_ahead(prices, held, changes->columns, last);
	if (prices->closing && nhd_ends_on_change(changes, last))
		nhd_avoid_closing(prices, changes, plan->count > 1 ? last - 1 : held, last);
	plan->ends_on_change = nhd_ends_on_change(changes, last);
	plan->cost = nhd_windows_cost(prices, held, plan->windows, plan->count) +
		     (plan->ends_on_change ? prices->closing : 0);
}
