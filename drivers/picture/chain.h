/* SPDX-License-Identifier: GPL-2.0-only */
/* Orders, grows and merges windows so that each keeps what it can of the one before. Pure. */
#ifndef NHD_CHAIN_H
#define NHD_CHAIN_H

#include "prices.h"

/*
 * Replaces @count @windows by ones that cover them, in the order for a chip that holds @held.
 * Returns how many there are now, which is no more.
 */
unsigned int nhd_chain(const struct nhd_prices *prices, const struct nhd_window *held,
		       struct nhd_window *windows, unsigned int count);

#endif
