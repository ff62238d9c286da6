/* SPDX-License-Identifier: GPL-2.0-only */
/* Fits a price for a byte and for a message to timed transfers. No clock and no device is in it. */
#ifndef NHD_FIT_H
#define NHD_FIT_H

#include <linux/types.h>

/* So that two rounds in five can be wrong, and three follow a real change. */
#define NHD_FIT_ROUNDS 5

/* A message of n bytes takes @message_ns + n * @byte_ns. */
struct nhd_line {
	u32 byte_ns;
	u32 message_ns;
};

struct nhd_timing {
	u32 bytes;		/* 0 if there is none */
	u32 ns;
};

/* What the latest rounds made of one price, newest first. */
struct nhd_votes {
	u32 latest[NHD_FIT_ROUNDS];
	unsigned int count;
};

/**
 * struct nhd_fit - the prices, and the evidence for them
 * @prices: the result
 * @least: what the wires alone need; no price goes below it
 * @quickest: this round's message with the least time
 * @densest: this round's message with the least time for each byte
 * @previous: @quickest of the round before
 * @byte_votes: for the price of a byte
 * @message_votes: for that of a message
 * @sloped: they rest on messages of two lengths, and not on an assumed price
 */
struct nhd_fit {
	struct nhd_line prices;
	struct nhd_line least;
	struct nhd_timing quickest;
	struct nhd_timing densest;
	struct nhd_timing previous;
	struct nhd_votes byte_votes;
	struct nhd_votes message_votes;
	bool sloped;
};

void nhd_fit_init(struct nhd_fit *fit, struct nhd_line least, struct nhd_line assumed);
void nhd_fit_add(struct nhd_fit *fit, u32 bytes, u32 ns);
/* Ends a round, which must not be empty. Returns whether it bore out settled prices. */
bool nhd_fit_update(struct nhd_fit *fit);

#endif
