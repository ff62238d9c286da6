/* SPDX-License-Identifier: GPL-2.0-only */
/* Orders, grows and merges windows so that each keeps what it can of the one before. Pure. */
#ifndef NHD_CHAIN_H
#define NHD_CHAIN_H

#include "prices.h"

/* The pieces that are chained at a time: a bit for each fits a u32. */
#define NHD_CHAIN_BATCH		32
#define NHD_MOST_BREADTH	8
#define NHD_MOST_CHAINING	256

/**
 * struct nhd_step - a way to send some of the pieces
 * @excess: its price, less that of the cells of those pieces
 * @waiting: a bit for each of the other pieces
 * @window: the last window
 * @column_run: the total height of the last windows, as far back as they have its columns
 * @row_run: likewise, the total width of those that have its rows
 * @parent: the step before
 * @keeps: what @window keeps of the parent's
 */
struct nhd_step {
	int excess;
	u32 waiting;
	struct nhd_window window;
	u16 column_run;
	u16 row_run;
	u16 parent;
	u8 keeps;
};

/**
 * struct nhd_chaining - how hard to search
 * @work: over the square of the pieces, gives the breadth; at most NHD_MOST_CHAINING
 * @reach: how many of the waiting pieces to try after each step
 */
struct nhd_chaining {
	unsigned int work;
	unsigned int reach;
};

/* Working memory. Pieces times breadth peaks where the two limits on breadth meet, at under 48. */
struct nhd_chainer {
	struct nhd_step steps[1 + 48];
};

/*
 * Replaces @count @windows by ones that cover them, in the order for a chip that holds @held.
 * Returns how many there are now, which is no more.
 */
unsigned int nhd_chain(struct nhd_chainer *chainer, const struct nhd_prices *prices,
		       const struct nhd_window *held, struct nhd_window *windows,
		       unsigned int count, struct nhd_chaining effort);

#endif
