/* SPDX-License-Identifier: GPL-2.0-only */
/* Fits a price for a byte and for a message to timed transfers. No clock and no device is in it. */
#ifndef NHD_FIT_H
#define NHD_FIT_H

#include "bus.h"

struct nhd_timing {
	u32 bytes;		/* 0 if there is none */
	u32 ns;
};

/**
 * struct nhd_fit - the prices, and this round's evidence
 * @prices: the result
 * @timed_ns: what a short message last took besides its bytes; only for people to read
 * @assumed: a byte at the clock asked for, and a usual message
 * @quickest: the message with the least time
 * @densest: the message with the least time for each byte
 */
struct nhd_fit {
	struct nhd_bus_cost prices;
	u32 timed_ns;
	struct nhd_bus_cost assumed;
	struct nhd_timing quickest;
	struct nhd_timing densest;
};

void nhd_fit_add(struct nhd_fit *fit, u32 bytes, u32 ns);
/* Ends a round, which must not be empty. */
void nhd_fit_update(struct nhd_fit *fit);

#endif
