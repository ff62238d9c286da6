// SPDX-License-Identifier: GPL-2.0-only
/*
 * A round is the timed messages of one update. An interrupt or a cold cache can only add time, so
 * its quickest message is its shortest undisturbed one, and the one with the least time for each
 * byte is its longest. The line through those two is the round's vote on the prices, but it has no
 * vote on a price that jitter would hide. Each price that is used is the median of its last votes.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "fit.h"

/* Equal messages are taken to differ by this much, or by this fraction of a message if more. */
#define NHD_FIT_JITTER_NS	8000
#define NHD_FIT_JITTER_DIVISOR	8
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

static bool nhd_outlasts_jitter(const struct nhd_fit *fit, u32 bytes)
{
	return (u64)bytes * fit->prices.byte_ns >=
	       max_t(u32, fit->prices.message_ns / NHD_FIT_JITTER_DIVISOR, NHD_FIT_JITTER_NS);
}

static bool nhd_gives_slope(const struct nhd_fit *fit, struct nhd_timing small,
			    struct nhd_timing large)
{
	return small.bytes && large.bytes > small.bytes + small.bytes / 4 &&
	       nhd_outlasts_jitter(fit, large.bytes - small.bytes);
}

/* Sets @price to the median, or the lower of the middle two. Returns whether @vote bears it out. */
static bool nhd_vote(struct nhd_votes *votes, u32 vote, u32 *price)
{
	u32 *latest = votes->latest, sorted[NHD_FIT_ROUNDS];

	memmove(latest + 1, latest, (NHD_FIT_ROUNDS - 1) * sizeof(*latest));
	latest[0] = vote;
	votes->count = min(votes->count + 1, NHD_FIT_ROUNDS);
	for (unsigned int i = 0, at; i < votes->count; i++) {
		for (at = i; at && sorted[at - 1] > latest[i]; at--)
			sorted[at] = sorted[at - 1];
		sorted[at] = latest[i];
	}
	*price = sorted[(votes->count - 1) / 2];
	return votes->count == NHD_FIT_ROUNDS &&
	       abs_diff(vote, *price) <= *price / NHD_FIT_TOLERANCE;
}

/* One length cannot tell the prices apart. A Pi's clock often changes, so bytes take the blame. */
static u32 nhd_byte_price_of_one(const struct nhd_fit *fit, struct nhd_timing only)
{
	return max(nhd_left_of(only.ns, fit->prices.message_ns) / only.bytes, fit->least.byte_ns);
}

static bool nhd_vote_on_message(struct nhd_fit *fit, struct nhd_timing small, u32 byte_ns)
{
	u32 message_ns = nhd_left_of(small.ns, (u64)small.bytes * byte_ns);

	return nhd_vote(&fit->message_votes, max(message_ns, fit->least.message_ns),
			&fit->prices.message_ns);
}

static bool nhd_vote_on_both(struct nhd_fit *fit, struct nhd_timing small, u32 byte_ns)
{
	bool settled = nhd_vote(&fit->byte_votes, byte_ns, &fit->prices.byte_ns);

	return nhd_vote_on_message(fit, small, byte_ns) && settled;
}

bool nhd_fit_update(struct nhd_fit *fit)
{
	struct nhd_timing small = fit->quickest, large = fit->densest;

	/* Where an update is a single message, as on 3-wire SPI, two rounds make a pair. */
	if (!nhd_gives_slope(fit, small, large)) {
		if (nhd_gives_slope(fit, fit->previous, large))
			small = fit->previous;
		else if (nhd_gives_slope(fit, small, fit->previous))
			large = fit->previous;
	}
	fit->previous = fit->quickest;
	fit->quickest.bytes = 0;

	if (fit->sloped && small.bytes >= NHD_FIT_BULK)
		return nhd_vote(&fit->byte_votes, nhd_byte_price_of_one(fit, fit->densest),
				&fit->prices.byte_ns);
	if (nhd_gives_slope(fit, small, large)) {
		u32 byte_ns = nhd_left_of(large.ns, small.ns) / (large.bytes - small.bytes);

		if (!fit->sloped) {
			fit->byte_votes.count = 0;
			fit->message_votes.count = 0;
			fit->sloped = true;
		}
		return nhd_vote_on_both(fit, small, max(byte_ns, fit->least.byte_ns));
	}
	if (small.bytes >= NHD_FIT_LEAST_ALONE && nhd_outlasts_jitter(fit, small.bytes))
		return nhd_vote_on_both(fit, small, nhd_byte_price_of_one(fit, small));
	return nhd_vote_on_message(fit, small, fit->prices.byte_ns);
}
