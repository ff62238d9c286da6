// SPDX-License-Identifier: GPL-2.0-only
/*
 * A search that places one piece at a time. A piece can follow the last window in four ways: with
 * columns and rows of its own; keeping the columns; keeping the rows; or keeping both, which makes
 * the two one window. Whatever is kept must stretch to hold the piece, and so must every window in
 * the run that shares it. With dx and dy for the stretch, a step adds
 *
 *	neither		fresh overhead  + piece
 *	columns		linked overhead + piece, as wide as the run + dx * column_run
 *	rows		linked overhead + piece, as tall as the run + dy * row_run
 *	both		dx * column_run + dy * row_run + dx * dy
 *
 * which is exactly what will be sent. Trying every step would find the cheapest plan that splits
 * no piece. Three rules prune the search, and each can lose:
 *
 * 1. Drop a step that is dearer than a fresh window for the same piece. It relies on what is kept
 *    being worth no more later than it is now.
 * 2. Of the steps that have placed as many pieces, go on from only the few of least excess, and
 *    from only one with the same pieces and last window. It relies on the cells of the waiting
 *    pieces being paid for whatever comes, so that the excess is a fair measure.
 * 3. After the first step, try only the first few waiting pieces, and take the pieces in batches.
 *    It relies on cuts listing neighbours together.
 */

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "chain.h"

#define NHD_KEEPS_COLUMNS	BIT(0)
#define NHD_KEEPS_ROWS		BIT(1)
#define NHD_KEEPS_BOTH		(NHD_KEEPS_COLUMNS | NHD_KEEPS_ROWS)

/* What the chip holds cannot stretch. Rule 1 sees to that if its run is dearer than any window. */
#define NHD_HELD_RUN		16384

/* The steps that have placed the same number of pieces, the least excess first. */
struct nhd_level {
	struct nhd_step *steps;
	unsigned int count;
	unsigned int room;
	int bar;		/* a step must have less excess to get in */
};

static void nhd_offer(struct nhd_level *level, const struct nhd_step *step)
{
	struct nhd_step *slot = level->steps, *end = slot + level->count;

	while (slot < end && (slot->waiting != step->waiting ||
			      !nhd_same_window(&slot->window, &step->window)))
		slot++;
	if (slot < end && slot->excess <= step->excess)
		return;
	if (slot == level->steps + level->room)
		slot--;
	else if (slot == end)
		level->count++;
	for (; slot > level->steps && slot[-1].excess > step->excess; slot--)
		*slot = slot[-1];
	*slot = *step;
	if (level->count == level->room)
		level->bar = level->steps[level->room - 1].excess;
}

/* Offers each way for @piece to follow @from. @next has its waiting pieces and its parent. */
static void nhd_follow(const struct nhd_prices *prices, const struct nhd_step *from,
		       const struct nhd_window *piece, struct nhd_step *next,
		       struct nhd_level *level)
{
	const struct nhd_window *last = &from->window;
	struct nhd_window both = nhd_hull(last, piece);
	int width = piece->x2 - piece->x1, height = piece->y2 - piece->y1;
	int run_width = both.x2 - both.x1, dx = run_width - (last->x2 - last->x1);
	int run_height = both.y2 - both.y1, dy = run_height - (last->y2 - last->y1);
	int column_stretch = dx * from->column_run, row_stretch = dy * from->row_run;
	int linked = from->excess + nhd_linked_overhead(prices), fresh = linked + prices->address;
	int cell = prices->cell;

	next->excess = from->excess +
		       cell * (column_stretch + row_stretch + dx * dy - width * height);
	/* The held window is not yet paid for. */
	if (!next->parent)
		next->excess += prices->pixels + cell * nhd_cells(last);
	if (next->excess < min(fresh, level->bar)) {
		next->keeps = NHD_KEEPS_BOTH;
		next->window = both;
		next->column_run = from->column_run + dy;
		next->row_run = from->row_run + dx;
		nhd_offer(level, next);
	}
	if (linked >= level->bar)
		return;
	next->excess = linked + cell * (column_stretch + (run_width - width) * height);
	if (next->excess < min(fresh, level->bar)) {
		next->keeps = NHD_KEEPS_COLUMNS;
		next->window = (struct nhd_window){ both.x1, both.x2, piece->y1, piece->y2 };
		next->column_run = from->column_run + height;
		next->row_run = run_width;
		nhd_offer(level, next);
	}
	next->excess = linked + cell * (row_stretch + (run_height - height) * width);
	if (next->excess < min(fresh, level->bar)) {
		next->keeps = NHD_KEEPS_ROWS;
		next->window = (struct nhd_window){ piece->x1, piece->x2, both.y1, both.y2 };
		next->column_run = run_height;
		next->row_run = from->row_run + width;
		nhd_offer(level, next);
	}
	next->excess = fresh;
	if (fresh < level->bar) {
		next->keeps = 0;
		next->window = *piece;
		next->column_run = height;
		next->row_run = width;
		nhd_offer(level, next);
	}
}

/* Returns the cheapest step that has placed all @count @pieces. Step 0 is the chip as it is. */
static unsigned int nhd_search(struct nhd_step *steps, const struct nhd_prices *prices,
			       const struct nhd_window *held, const struct nhd_window *pieces,
			       unsigned int count, unsigned int breadth, unsigned int reach)
{
	unsigned int first = 0, end = 1;

	steps[0] = (struct nhd_step) {
		.waiting = U32_MAX >> (NHD_CHAIN_BATCH - count), .window = *held,
		.column_run = NHD_HELD_RUN, .row_run = NHD_HELD_RUN,
	};
	while (count--) {
		struct nhd_level level = { steps + end, 0, breadth, INT_MAX };

		for (; first < end; first++) {
			u32 waiting = steps[first].waiting, untried = waiting;
			unsigned int tries = first ? reach : NHD_CHAIN_BATCH;
			struct nhd_step next = { .parent = first };

			for (; tries && untried; tries--) {
				unsigned int piece = __ffs(untried);

				untried &= untried - 1;
				next.waiting = waiting & ~BIT(piece);
				nhd_follow(prices, &steps[first], &pieces[piece], &next, &level);
			}
		}
		end += level.count;
	}
	return first;
}

/* Writes the windows that lead to @step, each as its runs have since stretched it. */
static unsigned int nhd_trace(const struct nhd_step *steps, unsigned int step,
			      struct nhd_window *out, unsigned int room)
{
	struct nhd_window *slot = out + room, window = { };
	unsigned int kept = 0, count = 0;

	for (; step; step = steps[step].parent) {
		if (!(kept & NHD_KEEPS_COLUMNS)) {
			window.x1 = steps[step].window.x1;
			window.x2 = steps[step].window.x2;
		}
		if (!(kept & NHD_KEEPS_ROWS)) {
			window.y1 = steps[step].window.y1;
			window.y2 = steps[step].window.y2;
		}
		if (kept != NHD_KEEPS_BOTH) {
			*--slot = window;
			count++;
		}
		kept = steps[step].keeps;
	}
	memmove(out, slot, count * sizeof(*out));
	return count;
}

unsigned int nhd_chain(struct nhd_chainer *chainer, const struct nhd_prices *prices,
		       const struct nhd_window *held, struct nhd_window *windows,
		       unsigned int count, struct nhd_chaining effort)
{
	unsigned int breadth = clamp(effort.work / (count * count), 1, NHD_MOST_BREADTH);
	unsigned int done = 0;

	for (unsigned int first = 0; first < count; first += NHD_CHAIN_BATCH) {
		unsigned int batch = min(count - first, NHD_CHAIN_BATCH);
		unsigned int last = nhd_search(chainer->steps, prices,
					       done ? &windows[done - 1] : held, windows + first,
					       batch, breadth, effort.reach);

		done += nhd_trace(chainer->steps, last, windows + done, batch);
	}
	return done;
}
