// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the start line for a frame. Each changed row looks itself up in the chip's RAM and
 * votes for the line that would put it in place. The winner is only a suggestion: it is planned
 * like any other frame, and taken if it costs less.
 */

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "pipeline.h"

#define NHD_NO_LINE		UINT_MAX
/* A row that stands in more places than this says nothing, and would make the search quadratic. */
#define NHD_MAX_MATCHES		8
/* The share of the changed rows that must agree before a line is worth planning. */
#define NHD_QUORUM_DIVISOR	8
/* Fewer are chance, and would only push what has to be erased out of sight for a while. */
#define NHD_LEAST_VOTES		3
/* A line that wraps or splits pages makes later frames dearer, perhaps by an eighth. */
#define NHD_MARGIN_DIVISOR	8

static void nhd_index_shadow(struct nhd_pipeline *pipeline)
{
	const u32 *hashes = pipeline->shadow.rows.hashes;
	unsigned int rows = pipeline->layout.ram_rows;

	memset(pipeline->buckets, 0, sizeof(pipeline->buckets));
	for (unsigned int row = 0; row < rows; row++) {
		u16 *bucket = &pipeline->buckets[hashes[row] % NHD_ROW_BUCKETS];

		/* A run of equal rows counts once, at its top. */
		if (hashes[row] == hashes[row ? row - 1 : rows - 1])
			continue;
		pipeline->next_in_bucket[row] = *bucket;
		*bucket = row + 1;
	}
}

static unsigned int nhd_find_scroll(struct nhd_pipeline *pipeline)
{
	const u32 *old = pipeline->shadow.rows.hashes, *new = pipeline->frame.rows.hashes;
	const struct nhd_layout *layout = &pipeline->layout;
	unsigned int start = pipeline->shadow.start_line, winner = start, voters = 0;
	u16 *votes = pipeline->votes;

	nhd_index_shadow(pipeline);
	memset(votes, 0, layout->ram_rows * sizeof(*votes));
	for (unsigned int y = 0; y < layout->height; y++) {
		unsigned int entry = pipeline->buckets[new[y] % NHD_ROW_BUCKETS];

		if (new[y] == old[nhd_wrap_row(layout, start + y)] || (y && new[y] == new[y - 1]))
			continue;
		voters++;
		for (int seen = 0; entry && seen < NHD_MAX_MATCHES; seen++) {
			unsigned int line = nhd_wrap_row(layout, entry - 1 + layout->ram_rows - y);

			if (old[entry - 1] == new[y] && ++votes[line] > votes[winner])
				winner = line;
			entry = pipeline->next_in_bucket[entry - 1];
		}
	}
	if (votes[winner] < NHD_LEAST_VOTES || votes[winner] * NHD_QUORUM_DIVISOR < voters)
		return NHD_NO_LINE;
	return winner;
}

struct nhd_choice {
	const struct nhd_window *held;
	struct nhd_plan *plan;
	struct nhd_plan *spare;
	unsigned int line;
};

/* Plans the frame from @line, and takes that if it costs no more than @most. */
static void nhd_consider(struct nhd_pipeline *pipeline, struct nhd_choice *best, unsigned int line,
			 u32 most)
{
	u32 cell = pipeline->planner.prices.cell;

	nhd_shadow_compare(&pipeline->layout, &pipeline->shadow, &pipeline->frame, line,
			   &pipeline->changes);
	if (most != U32_MAX && nhd_count_changes(&pipeline->changes) * cell > most)
		return;
	nhd_plan(&pipeline->planner, &pipeline->changes, best->held, best->spare);
	if (best->spare->cost <= most) {
		swap(best->plan, best->spare);
		best->line = line;
	}
}

/* What another line may cost and still be preferred to @best, which moves the start line. */
static u32 nhd_cost_of_moving(const struct nhd_pipeline *pipeline, const struct nhd_choice *best)
{
	u32 cost = best->plan->cost + pipeline->planner.prices.start_line;

	return cost + cost / NHD_MARGIN_DIVISOR;
}

/*
 * After a scroll, the picture may lie across pages, or wrap round the end of the RAM. Frames that
 * suffer from that add up a rent. Once that would pay for sending all the rest of the glass, the
 * picture goes back to line 0.
 */
static void nhd_pay_rent(struct nhd_pipeline *pipeline, struct nhd_choice *best)
{
	const struct nhd_prices *prices = &pipeline->planner.prices;
	const struct nhd_layout *layout = &pipeline->layout;
	const struct nhd_plan *plan = best->plan;
	u32 glass = layout->columns * (layout->height / layout->cell_rows) * prices->cell;

	if (best->line & (layout->cell_rows - 1))
		pipeline->rent += plan->cost / NHD_MARGIN_DIVISOR;
	else if (best->line && nhd_height(&plan->box) == pipeline->changes.rows)
		pipeline->rent += nhd_linked_overhead(prices);
	else
		return;
	if (pipeline->rent + plan->cost >= glass)
		nhd_consider(pipeline, best, 0, U32_MAX);
}

const struct nhd_plan *nhd_pipeline_advance(struct nhd_pipeline *pipeline,
					    const struct nhd_window *held, bool tear_free)
{
	const struct nhd_layout *layout = &pipeline->layout;
	struct nhd_shadow *shadow = &pipeline->shadow;
	struct nhd_frame *frame = &pipeline->frame;
	unsigned int start = shadow->start_line, scroll = nhd_find_scroll(pipeline);
	struct nhd_choice best = { held, &pipeline->plans[0], &pipeline->plans[1], NHD_NO_LINE };
	bool scrolls = scroll != NHD_NO_LINE &&
		       (!tear_free || nhd_shadow_hides(layout, shadow, frame, scroll));

	if (scrolls)
		nhd_consider(pipeline, &best, scroll, U32_MAX);
	if (tear_free && !nhd_shadow_hides(layout, shadow, frame, start)) {
		nhd_consider(pipeline, &best, nhd_wrap_row(layout, start + layout->height),
			     scrolls ? best.plan->cost : U32_MAX);
	} else {
		nhd_consider(pipeline, &best, start,
			     scrolls ? nhd_cost_of_moving(pipeline, &best) : U32_MAX);
		if (best.line == start)
			nhd_pay_rent(pipeline, &best);
	}
	if (best.line != start)
		pipeline->rent = 0;
	nhd_shadow_absorb(layout, shadow, frame, best.line);
	return best.plan;
}
