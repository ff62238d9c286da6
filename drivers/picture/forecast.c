// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cheapest window for this frame may make the next one dear: it can be too small to keep, or so
 * large that it is just worth keeping for ever. So guess that the last few frames will play again
 * backwards, or onwards where they have been travelling. Each likely window is scored by its price,
 * plus a falling share of what those frames would then cost.
 *
 * A wrong guess costs little, since no window may exceed the box's price by more than the commands
 * that it could save.
 */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "forecast.h"

/* The frames for which a box must go one way to count as travelling. */
#define NHD_LEAST_TRAVEL	3
/* The guessed frames weigh 1/2, and then each 3/4 of the one before. */
#define NHD_FIRST_SHARE		2
#define NHD_FADING		4

/* Columns or rows. The end is exclusive. */
struct nhd_span {
	int low, high;
};

/* One axis of this frame's box and of the guessed ones, and the spans that are worth scoring. */
struct nhd_track {
	struct nhd_span needs[1 + NHD_HISTORY];
	struct nhd_span choices[2 + NHD_HISTORY];
	unsigned int choice_count;
};

struct nhd_forecast {
	unsigned int frames;
	const struct nhd_outline *outlines;
	struct nhd_track columns, rows;
};

void nhd_remember(struct nhd_history *history, const struct nhd_outline *outline)
{
	memmove(history->frames + 1, history->frames, (NHD_HISTORY - 1) * sizeof(*outline));
	history->frames[0] = *outline;
	history->count = min(history->count + 1, NHD_HISTORY);
}

static int nhd_length(struct nhd_span span)
{
	return span.high - span.low;
}

static bool nhd_holds(struct nhd_span outer, struct nhd_span inner)
{
	return outer.low <= inner.low && inner.high <= outer.high;
}

/* For how many of the last @frames neither end has turned back or leapt. */
static unsigned int nhd_travel(const struct nhd_span *needs, unsigned int frames)
{
	unsigned int age;
	int way = 0;

	for (age = 0; age < frames; age++) {
		int low = needs[age].low - needs[age + 1].low;
		int high = needs[age].high - needs[age + 1].high;

		way = way ?: low + high;
		if (low * high < 0 || (low + high) * way < 0 ||
		    abs(low + high) > 4 * nhd_length(needs[age]))
			break;
	}
	return age;
}

/* Mirrors a journey so that it goes on, up to @limit. Returns how many @frames are left. */
static unsigned int nhd_extrapolate(struct nhd_span *needs, unsigned int frames, int limit)
{
	unsigned int travel = nhd_travel(needs, frames);
	int mirror = needs->low + needs->high;

	if (travel < NHD_LEAST_TRAVEL || needs[travel].low == needs->low ||
	    needs[travel].high == needs->high)
		return frames;
	for (struct nhd_span *need = needs + 1; need <= needs + travel; need++) {
		int low = clamp(mirror - need->high, 0, limit - 1);

		*need = (struct nhd_span){ low, clamp(mirror - need->low, low + 1, limit) };
	}
	return travel;
}

/* This frame's span, stretched over ever more of the guessed ones; and the chip's, if it serves. */
static void nhd_list_choices(struct nhd_track *track, unsigned int frames, struct nhd_span held)
{
	struct nhd_span *last = track->choices;
	bool is_new = nhd_holds(held, track->needs[0]);

	*last = track->needs[0];
	for (struct nhd_span *need = track->needs + 1; need <= track->needs + frames; need++) {
		if (nhd_holds(*last, *need))
			continue;
		last[1] = (struct nhd_span){ min(last->low, need->low),
					     max(last->high, need->high) };
		last++;
	}
	for (struct nhd_span *choice = track->choices; choice <= last; choice++)
		is_new &= choice->low != held.low || choice->high != held.high;
	if (is_new)
		*++last = held;
	track->choice_count = last + 1 - track->choices;
}

static void nhd_guess(const struct nhd_history *history, const struct nhd_changes *changes,
		      const struct nhd_window *held, const struct nhd_window *box,
		      struct nhd_forecast *forecast)
{
	unsigned int frames = history->count;

	for (unsigned int age = 0; age <= frames; age++) {
		const struct nhd_window *then = age ? &history->frames[age - 1].box : box;

		forecast->columns.needs[age] = (struct nhd_span){ then->x1, then->x2 };
		forecast->rows.needs[age] = (struct nhd_span){ then->y1, then->y2 };
	}
	frames = nhd_extrapolate(forecast->rows.needs, frames, changes->rows);
	frames = nhd_extrapolate(forecast->columns.needs, frames, changes->columns);
	nhd_list_choices(&forecast->rows, frames, (struct nhd_span){ held->y1, held->y2 });
	nhd_list_choices(&forecast->columns, frames, (struct nhd_span){ held->x1, held->x2 });
	forecast->frames = frames;
	forecast->outlines = history->frames;
}

/* The weighed cost of the guessed frames, each sent in its cheapest way, from these spans on. */
static u32 nhd_play_out(const struct nhd_forecast *forecast, const struct nhd_prices *prices,
			struct nhd_span columns, struct nhd_span rows)
{
	u32 linked = nhd_linked_overhead(prices), cell = prices->cell;
	u32 costs[NHD_HISTORY], sum = 0;

	for (unsigned int i = 0; i < forecast->frames; i++) {
		struct nhd_span x = forecast->columns.needs[i + 1], y = forecast->rows.needs[i + 1];
		bool fits_x = nhd_holds(columns, x), fits_y = nhd_holds(rows, y);
		u32 line = cell * nhd_length(columns);
		u32 both = fits_x && fits_y ? prices->pixels + line * nhd_length(rows) : U32_MAX;
		u32 same_columns = fits_x ? linked + line * nhd_length(y) : U32_MAX;
		u32 same_rows = fits_y ? linked + cell * nhd_length(x) * nhd_length(rows) : U32_MAX;

		costs[i] = min(min(both, forecast->outlines[i].cost), min(same_columns, same_rows));
		if (costs[i] != both && costs[i] != same_columns)
			columns = x;
		if (costs[i] != both && (costs[i] != same_rows || costs[i] == same_columns))
			rows = y;
	}
	for (unsigned int i = forecast->frames; i--;)
		sum += costs[i] - sum / NHD_FADING;
	return sum / NHD_FIRST_SHARE;
}

bool nhd_forecast_window(const struct nhd_history *history, const struct nhd_prices *prices,
			 const struct nhd_changes *changes, const struct nhd_window *held,
			 const struct nhd_window *box, u32 rival, struct nhd_window *window)
{
	u32 stake = nhd_fresh_overhead(prices) - prices->pixels, best = U32_MAX;
	u32 most = min(rival, nhd_window_cost(prices, held, box)) + stake;
	struct nhd_span nothing = { };
	struct nhd_forecast forecast;
	bool found = false;

	if (nhd_cells(box) * prices->cell + prices->pixels > most)
		return false;
	/* Any other window takes commands, which can as well wait until they are needed. */
	if (nhd_same_window(box, held) && nhd_window_cost(prices, held, box) <= rival) {
		*window = *box;
		return true;
	}
	nhd_guess(history, changes, held, box, &forecast);
	if (rival != U32_MAX)
		best = rival + nhd_play_out(&forecast, prices, nothing, nothing);

	for (unsigned int i = 0; i < forecast.rows.choice_count; i++) {
		for (unsigned int j = 0; j < forecast.columns.choice_count; j++) {
			struct nhd_span x = forecast.columns.choices[j];
			struct nhd_span y = forecast.rows.choices[i];
			struct nhd_window choice = { x.low, x.high, y.low, y.high };
			u32 score = nhd_window_cost(prices, held, &choice);

			if (score > most)
				continue;
			score += nhd_play_out(&forecast, prices, x, y);
			if (nhd_ends_on_change(changes, &choice))
				score += prices->closing;
			if (score < best) {
				best = score;
				*window = choice;
				found = true;
			}
		}
	}
	return found;
}
