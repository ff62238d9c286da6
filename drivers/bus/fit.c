// SPDX-License-Identifier: GPL-2.0-only
/*
 * A round is the timed messages of one update. An interrupt or a cold cache can only add time, so
 * its quickest message is its shortest undisturbed one, and the one with the least time for each
 * byte is its longest. The line through those two is the round's prices. Each price that is used
 * is the median of the latest rounds'.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "fit.h"

/* The slope between two messages that are closer in length than this is mostly jitter. */
#define NHD_FIT_LEAST_SPAN	2
/* The shortest message whose time, by itself, says something about the clock. */
#define NHD_FIT_LEAST_ALONE	4
/* From this length up, jitter hides what the message itself costs. */
#define NHD_FIT_BULK		256
/* A round bears a price out if it is within this fraction of it. */
#define NHD_FIT_TOLERANCE	16

void nhd_fit_init(struct nhd_fit *fit, struct nhd_line least, struct nhd_line assumed)
{
	*fit = (struct nhd_fit){ .prices = assumed, .least = least };
}

void nhd_fit_add(struct nhd_fit *fit, u32 bytes, u32 ns)
{
	struct nhd_timing timing = { bytes, ns };
	bool first = !fit->quickest.bytes;

	if (first || ns < fit->quickest.ns)
		fit->quickest = timing;
	if (first || (u64)ns * fit->densest.bytes < (u64)fit->densest.ns * bytes)
		fit->densest = timing;
}

static u32 nhd_left_of(u32 ns, u64 spent)
{
	return ns > spent ? ns - spent : 0;
}

static bool nhd_gives_slope(struct nhd_timing small, struct nhd_timing large)
{
	return small.bytes && large.bytes >= small.bytes + max(small.bytes / 4, NHD_FIT_LEAST_SPAN);
}

/*
 * One length cannot tell the two prices apart. A Pi's clock changes often, so the bytes take the
 * blame, unless they are too small a part of the message to have a say.
 */
static u32 nhd_byte_price_of_one(const struct nhd_line *known, struct nhd_timing only)
{
	if (only.bytes < NHD_FIT_LEAST_ALONE ||
	    (u64)only.bytes * known->byte_ns < known->message_ns / 8)
		return known->byte_ns;
	return nhd_left_of(only.ns, known->message_ns) / only.bytes;
}

static struct nhd_line nhd_fit_round(struct nhd_fit *fit)
{
	struct nhd_timing small = fit->quickest, large = fit->densest;
	struct nhd_line line;

	/* Where an update is a single message, as on 3-wire SPI, two rounds make a pair. */
	if (!nhd_gives_slope(small, large)) {
		if (nhd_gives_slope(fit->previous, large))
			small = fit->previous;
		else if (nhd_gives_slope(small, fit->previous))
			large = fit->previous;
	}
	if (fit->sloped && small.bytes >= NHD_FIT_BULK) {
		line.byte_ns = max(nhd_byte_price_of_one(&fit->prices, fit->densest),
				   fit->least.byte_ns);
		line.message_ns = fit->prices.message_ns;
		return line;
	}
	if (nhd_gives_slope(small, large)) {
		line.byte_ns = nhd_left_of(large.ns, small.ns) / (large.bytes - small.bytes);
		if (!fit->sloped)
			fit->rounds = 0;
		fit->sloped = true;
	} else {
		line.byte_ns = nhd_byte_price_of_one(&fit->prices, small);
	}
	line.byte_ns = max(line.byte_ns, fit->least.byte_ns);
	line.message_ns = max(nhd_left_of(small.ns, (u64)small.bytes * line.byte_ns),
			      fit->least.message_ns);
	return line;
}

/* Returns the median of the @count newest, or the lower of the middle two. */
static u32 nhd_remember(u32 *history, unsigned int count, u32 value)
{
	u32 sorted[NHD_FIT_ROUNDS];

	memmove(history + 1, history, (NHD_FIT_ROUNDS - 1) * sizeof(*history));
	history[0] = value;
	for (unsigned int i = 0, at; i < count; i++) {
		for (at = i; at && sorted[at - 1] > history[i]; at--)
			sorted[at] = sorted[at - 1];
		sorted[at] = history[i];
	}
	return sorted[(count - 1) / 2];
}

static bool nhd_bears_out(u32 seen, u32 price)
{
	return abs_diff(seen, price) <= price / NHD_FIT_TOLERANCE;
}

bool nhd_fit_update(struct nhd_fit *fit)
{
	struct nhd_line line = nhd_fit_round(fit);

	fit->previous = fit->quickest;
	fit->quickest.bytes = 0;
	fit->rounds = min(fit->rounds + 1, NHD_FIT_ROUNDS);
	fit->prices.byte_ns = nhd_remember(fit->byte_ns, fit->rounds, line.byte_ns);
	fit->prices.message_ns = nhd_remember(fit->message_ns, fit->rounds, line.message_ns);
	return fit->rounds == NHD_FIT_ROUNDS && nhd_bears_out(line.byte_ns, fit->prices.byte_ns) &&
	       nhd_bears_out(line.message_ns, fit->prices.message_ns);
}
