// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cheapest list of windows that covers a bitmap is out of reach, so it is neared in steps.
 * cut.c cuts the box around the changes into pieces, by rows and by columns in turn. chain.c joins
 * the pieces so that each window keeps columns or rows of the one before, at the price that will
 * really be paid. The cheapest of at most eight such drafts goes to forecast.c, which weighs it
 * against one window that later frames could keep.
 *
 * Every draft covers all the changes, so what is left untried here can cost bus time, but never a
 * pixel. The work is linear in the cells and in the pieces, which are at most NHD_MAX_WINDOWS.
 */

#include <linux/array_size.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "plan.h"

/* So few changed cells can afford more pieces than pay, for the chain to merge in other ways. */
#define NHD_FEW_CELLS		16
#define NHD_FINE_DIVISOR	4
/* A plan with more windows has been cut too far for a hollow shape to be left. */
#define NHD_MOST_HALVED		8
/* How often a busy scene tries the axis that it has not been favouring. */
#define NHD_RETRY_FRAMES	8
/* From here on, keeping an address saves enough bus time to be worth a thorough search. */
#define NHD_DEAR_ADDRESS	(36 * NHD_BYTE_PRICE)

/**
 * struct nhd_effort - how hard to look
 * @cuts: at most, in a draft
 * @chaining: as nhd_chain() takes it
 * @busy: a plan with more windows gets no further drafts, and the next starts along its axis only
 * @hollow: only halve windows in which less than one cell in this many changes
 * @around_held: also cut round the held window
 */
struct nhd_effort {
	unsigned int cuts;
	struct nhd_chaining chaining;
	unsigned int busy;
	unsigned int hollow;
	bool around_held;
};

/* For a chip whose whole frame takes so little CPU time that it has a window budget. */
static const struct nhd_effort nhd_frugal = {
	.cuts = 2, .chaining = { 16, 4 }, .busy = 4, .hollow = 4,
};

static const struct nhd_effort nhd_quick = {
	.cuts = 2, .chaining = { 32, 8 }, .busy = 8, .hollow = 4,
};

static const struct nhd_effort nhd_thorough = {
	.cuts = 3, .chaining = { NHD_MOST_CHAINING, 16 }, .busy = NHD_MAX_WINDOWS, .hollow = 2,
	.around_held = true,
};

/* One frame's problem. @plan is the best draft so far, or has no windows. */
struct nhd_job {
	struct nhd_planner *planner;
	const struct nhd_changes *changes;
	const struct nhd_window *held;
	struct nhd_plan *plan;
	struct nhd_window box;
	struct nhd_prices prices;
	const struct nhd_effort *effort;
};

static u32 nhd_windows_cost(const struct nhd_job *job, const struct nhd_window *windows,
			    unsigned int count)
{
	const struct nhd_window *held = job->held;
	u32 cost = 0;

	for (; count--; held = windows++)
		cost += nhd_window_cost(&job->prices, held, windows);
	return cost;
}

/* Cuts drafts[0] along @axis at @overhead a band, then across at @later, and so on. */
static struct nhd_pieces *nhd_cut_draft(struct nhd_job *job, enum nhd_axis axis, u32 overhead,
					u32 later)
{
	struct nhd_pieces *draft = &job->planner->drafts[0], *before = &job->planner->drafts[1];
	struct nhd_cutter *cutter = &job->planner->cutter;

	cutter->cell = job->prices.cell;
	for (unsigned int cut = 0; cut < job->effort->cuts; cut++) {
		cutter->overhead = cut ? later : overhead;
		swap(draft, before);
		nhd_cut(cutter, job->changes, before, (axis + cut) % 2, draft);
		/* After a cut that splits nothing, the next is much like one tried anyway. */
		if (draft->count == (cut ? before->count : 1))
			break;
	}
	return draft;
}

/* Chains @draft, and keeps it if it is the best so far. One window is the forecast's business. */
static bool nhd_try_draft(struct nhd_job *job, struct nhd_pieces *draft)
{
	struct nhd_plan *plan = job->plan;
	u32 cost;

	if (draft->count > 1)
		draft->count = nhd_chain(&job->planner->chainer, &job->prices, job->held,
					 draft->windows, draft->count, job->effort->chaining);
	cost = nhd_windows_cost(job, draft->windows, draft->count);
	if (draft->count == 1 || cost >= plan->cost)
		return false;
	plan->cost = cost;
	plan->count = draft->count;
	memcpy(plan->windows, draft->windows, plan->count * sizeof(*plan->windows));
	return true;
}

static void nhd_try_cuts(struct nhd_job *job, u32 overhead, u32 later)
{
	struct nhd_planner *planner = job->planner;
	bool hurried = planner->last_count > job->effort->busy &&
		       planner->frames % NHD_RETRY_FRAMES;

	for (int axis = NHD_BY_ROWS; axis <= NHD_BY_COLUMNS; axis++) {
		if (hurried && axis != planner->last_axis)
			continue;
		planner->drafts->windows[0] = job->box;
		planner->drafts->count = 1;
		if (nhd_try_draft(job, nhd_cut_draft(job, axis, overhead, later)))
			job->plan->axis = axis;
	}
}

static void nhd_try_finer_cuts(struct nhd_job *job, u32 overhead)
{
	unsigned int changed = nhd_count_changes(job->changes, &job->box, NHD_FEW_CELLS);
	const struct nhd_plan *plan = job->plan;
	u32 sent = plan->count ? 0 : nhd_cells(&job->box);

	if (changed >= NHD_FEW_CELLS || plan->count > job->effort->busy)
		return;
	for (unsigned int i = 0; i < plan->count; i++)
		sent += nhd_cells(&plan->windows[i]);
	job->effort = &nhd_thorough;
	/* All that they can save is unchanged cells. */
	if ((sent - changed) * job->prices.cell <= overhead / 2)
		return;
	nhd_try_cuts(job, overhead, overhead);
	nhd_try_cuts(job, overhead / NHD_FINE_DIVISOR, overhead / NHD_FINE_DIVISOR);
}

/* No one cut gains on a ring or a border, but its halves can be cut. The chain mends errors. */
static void nhd_try_halves(struct nhd_job *job, u32 overhead)
{
	const struct nhd_window *window = job->plan->count ? job->plan->windows : &job->box;
	struct nhd_pieces *draft = job->planner->drafts;
	unsigned int count = max(job->plan->count, 1U);

	if (count > min(job->effort->busy, NHD_MOST_HALVED))
		return;
	draft->count = 0;
	for (const struct nhd_window *end = window + count; window < end; window++) {
		struct nhd_window *piece = &draft->windows[draft->count++];
		u32 cells = nhd_cells(window), few = cells / job->effort->hollow;

		*piece = *window;
		/* Going round a hole takes three more windows. */
		if (cells * job->prices.cell < 3 * overhead || window->y2 - window->y1 < 3 ||
		    nhd_count_changes(job->changes, window, few) >= few)
			continue;
		piece->y2 = (window->y1 + window->y2) / 2;
		draft->windows[draft->count++] =
			(struct nhd_window){ window->x1, window->x2, piece->y2, window->y2 };
	}
	if (draft->count > count)
		nhd_try_draft(job, nhd_cut_draft(job, NHD_BY_ROWS, overhead, overhead));
}

/* The held window needs no command at all. Sends that, and cuts what lies around it. */
static void nhd_try_held(struct nhd_job *job, u32 overhead)
{
	const struct nhd_window *box = &job->box, *held = job->held;
	u16 top = max(box->y1, held->y1), bottom = min(box->y2, held->y2);
	const struct nhd_window sides[] = {
		{ box->x1, box->x2, box->y1, top }, { box->x1, held->x1, top, bottom },
		{ held->x2, box->x2, top, bottom }, { box->x1, box->x2, bottom, box->y2 },
	};
	struct nhd_pieces *draft = job->planner->drafts;

	if (!job->effort->around_held || !nhd_count_changes(job->changes, held, 1) ||
	    (job->plan->count && nhd_same_window(job->plan->windows, held)))
		return;
	draft->count = 0;
	for (const struct nhd_window *side = sides; side < sides + ARRAY_SIZE(sides); side++) {
		if (side->x1 >= side->x2)
			continue;
		draft->windows[draft->count] = nhd_box_around(job->changes, side);
		draft->count += draft->windows[draft->count].x2 != 0;
	}
	if (!draft->count)
		return;
	draft = nhd_cut_draft(job, job->plan->axis, overhead, overhead);
	if (draft->count == NHD_MAX_WINDOWS)
		return;
	memmove(draft->windows + 1, draft->windows, draft->count++ * sizeof(*held));
	draft->windows[0] = *held;
	nhd_try_draft(job, draft);
}

static void nhd_outline_frame(struct nhd_job *job)
{
	const struct nhd_prices *prices = &job->prices;
	struct nhd_plan *plan = job->plan;
	u32 cost = nhd_cells(&job->box) * prices->cell;

	if (plan->count)
		cost = min(cost, plan->cost - nhd_window_cost(prices, job->held, plan->windows) +
				 nhd_cells(plan->windows) * prices->cell);
	plan->outline = (struct nhd_outline){ job->box, nhd_fresh_overhead(prices) + cost };
}

/* Ends the plan on an unchanged cell, if a further column or row is cheaper than closing. */
static void nhd_close(struct nhd_job *job)
{
	const struct nhd_changes *changes = job->changes;
	struct nhd_plan *plan = job->plan;
	struct nhd_window *last = &plan->windows[plan->count - 1];
	const struct nhd_window *before = plan->count > 1 ? last - 1 : job->held;
	struct nhd_window longer[] = { *last, *last };
	u32 plain = nhd_window_cost(&job->prices, before, last), best = plain;

	plan->ends_on_change = nhd_ends_on_change(changes, last);
	if (!plan->ends_on_change)
		return;
	best += job->prices.closing;
	longer[0].x2 = min(last->x2 + 1U, changes->columns);
	longer[1].y2 = min(last->y2 + 1U, changes->rows);
	for (int i = 0; i < ARRAY_SIZE(longer) && job->prices.closing; i++) {
		u32 cost = nhd_window_cost(&job->prices, before, &longer[i]);

		if (cost < best && !nhd_ends_on_change(changes, &longer[i])) {
			best = cost;
			*last = longer[i];
			plan->ends_on_change = false;
		}
	}
	plan->cost += best - plain;
}

static const struct nhd_effort *nhd_effort_for(const struct nhd_prices *prices)
{
	if (prices->window_budget)
		return &nhd_frugal;
	return prices->address < NHD_DEAR_ADDRESS ? &nhd_quick : &nhd_thorough;
}

void nhd_plan(struct nhd_planner *planner, const struct nhd_changes *changes,
	      const struct nhd_window *held, struct nhd_plan *plan)
{
	struct nhd_window ram = { .x2 = changes->columns, .y2 = changes->rows };
	struct nhd_job job = {
		planner, changes, held, plan, nhd_box_around(changes, &ram), planner->prices,
		nhd_effort_for(&planner->prices)
	};
	u32 linked;

	plan->count = 0;
	plan->cost = 0;
	plan->ends_on_change = false;
	if (!job.box.x2)
		return;
	job.prices.pixels += planner->toll;
	linked = nhd_linked_overhead(&job.prices);

	/* The first cut's bands have little in common, but the parts of one band can be linked. */
	plan->cost = U32_MAX;
	plan->axis = NHD_BY_ROWS;
	nhd_try_cuts(&job, nhd_fresh_overhead(&job.prices), linked);
	nhd_try_finer_cuts(&job, linked);
	nhd_try_halves(&job, linked);
	nhd_try_held(&job, linked);

	nhd_outline_frame(&job);
	if (nhd_forecast_window(&planner->history, &job.prices, changes, held, &job.box, plan->cost,
				plan->windows)) {
		plan->count = 1;
		plan->cost = nhd_windows_cost(&job, plan->windows, 1);
	}
	nhd_close(&job);
}

void nhd_plan_taken(struct nhd_planner *planner, const struct nhd_plan *plan)
{
	int budget = planner->prices.window_budget, overrun = (int)plan->count - budget;
	int toll = planner->toll, price = toll + nhd_linked_overhead(&planner->prices);

	if (plan->count)
		nhd_remember(&planner->history, &plan->outline);
	planner->frames++;
	planner->last_count = plan->count;
	planner->last_axis = plan->axis;
	/* Dearer windows are fewer, roughly in proportion. Go part of the way, to be steady. */
	if (budget)
		planner->toll = clamp(toll + price * overrun / (3 * budget), 0, NHD_MAX_RUN_PRICE);
}
