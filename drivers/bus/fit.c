// SPDX-License-Identifier: GPL-2.0-only
/*
 * An interrupt or another device can only add time, so a round's quickest message is its shortest
 * undisturbed one, and its densest is the longest. The line through those two gives the prices.
 */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "fit.h"

/* Most of a window's messages are commands, which are no longer than this. */
#define NHD_FIT_SHORT_BYTES	8
/* The byte's price is not known well enough to explain less than this fraction of a message. */
#define NHD_FIT_PRECISION	256
/* A message is dear at this many times the usual price. */
#define NHD_FIT_DEAR		2

void nhd_fit_add(struct nhd_fit *fit, u32 bytes, u32 ns)
{
	struct nhd_timing timing = { bytes, ns };
	bool first = !fit->quickest.bytes;

	if (first || ns < fit->quickest.ns)
		fit->quickest = timing;
	if (first || (u64)ns * fit->densest.bytes < (u64)fit->densest.ns * bytes)
		fit->densest = timing;
}

void nhd_fit_update(struct nhd_fit *fit)
{
	struct nhd_timing small = fit->quickest, large = fit->densest;
	struct nhd_bus_cost *prices = &fit->prices;
	s64 message, usual;

	fit->quickest.bytes = 0;
	if (large.bytes >= 2 * small.bytes)
		prices->byte_ns = max((large.ns - small.ns) / (large.bytes - small.bytes),
				      fit->assumed.byte_ns);
	message = small.ns - (s64)small.bytes * prices->byte_ns;

	/*
	 * A high price leads to one kept window, and so to no commands. Long messages say little
	 * about short ones, so they only ever lower the price: by all that it fails to explain.
	 */
	if (small.bytes > NHD_FIT_SHORT_BYTES) {
		s64 error = abs(message - prices->message_ns);

		message = prices->message_ns - (error > small.ns / NHD_FIT_PRECISION ? error : 0);
	} else {
		fit->timed_ns = max_t(s64, message, 0);
	}

	/*
	 * A Pi polls short messages and sleeps for longer ones, which under load cost far more, and
	 * no line fits that. So unless even the quickest is dear, keep the assumed proportion.
	 */
	usual = div_u64((u64)fit->assumed.message_ns * prices->byte_ns, fit->assumed.byte_ns);
	prices->message_ns = min_t(s64, message > NHD_FIT_DEAR * usual ? message : usual, U32_MAX);
}
