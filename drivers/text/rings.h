/* SPDX-License-Identifier: GPL-2.0-only */
/* Each row of the US2066's memory is a ring. Text that has moved can be turned, and not resent. */
#ifndef CHAROLED_RINGS_H
#define CHAROLED_RINGS_H

#include "frame.h"

/* Column 0 of a row shows the code at its @shift. */
struct us2066_rings {
	u8 codes[CHAROLED_MAX_ROWS][CHAROLED_MAX_COLUMNS];
	u8 shift[CHAROLED_MAX_ROWS];
};

/* Moves @rows, a bit for each, by @left cells. */
struct us2066_turn {
	u8 rows;
	int left;
};

/*
 * The cheapest way to start showing @span columns of @frame, with @left 0 if no turn pays.
 * Turning other rows than the @chosen ones costs more.
 */
struct us2066_turn us2066_best_turn(const struct us2066_rings *rings,
				    const struct charoled_frame *frame, unsigned int span,
				    u8 chosen);
void us2066_turn(struct us2066_rings *rings, struct us2066_turn turn);

#endif
