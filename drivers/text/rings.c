// SPDX-License-Identifier: GPL-2.0-only
/* Costs are counts of values, because a command and a data byte take the same time. */

#include "rings.h"

#define US2066_RING		CHAROLED_MAX_COLUMNS
#define US2066_CHOOSING_COST	4

static unsigned int us2066_turned(const struct us2066_rings *rings, unsigned int row, int left)
{
	return (rings->shift[row] + US2066_RING + left) % US2066_RING;
}

/* The codes that would still be wrong, and an address for each run of them. */
static unsigned int us2066_row_cost(const struct us2066_rings *rings, unsigned int row, int left,
				    const u8 *wanted, unsigned int span)
{
	unsigned int cost = 0, place = us2066_turned(rings, row, left);
	bool in_run = false;

	for (unsigned int column = 0; column < span; column++) {
		bool wrong = rings->codes[row][place] != wanted[column];

		cost += wrong + (wrong && !in_run);
		place = (place + 1) % US2066_RING;
		in_run = wrong && place;
	}
	return cost;
}

struct us2066_turn us2066_best_turn(const struct us2066_rings *rings,
				    const struct charoled_frame *frame, unsigned int span,
				    u8 chosen)
{
	unsigned int still[CHAROLED_MAX_ROWS], turned[CHAROLED_MAX_ROWS], least = 0;
	struct us2066_turn best = { };

	for (unsigned int row = 0; row < frame->rows; row++) {
		still[row] = us2066_row_cost(rings, row, 0, frame->codes[row], span);
		least += still[row];
	}
	for (int left = 1 - US2066_RING / 2; left <= US2066_RING / 2; left++) {
		unsigned int steps = left < 0 ? -left : left;

		if (!steps || steps >= least)
			continue;
		for (unsigned int row = 0; row < frame->rows; row++)
			turned[row] = us2066_row_cost(rings, row, left, frame->codes[row], span);
		for (unsigned int rows = 1; rows <= CHAROLED_ALL_ROWS; rows++) {
			unsigned int cost = steps + (rows == chosen ? 0 : US2066_CHOOSING_COST);
			unsigned int before = 0, after = steps;

			for (unsigned int row = 0; row < frame->rows; row++) {
				bool turns = rows & BIT(row);

				cost += turns ? turned[row] : still[row];
				before += turns ? still[row] : 0;
				after += turns ? turned[row] : 0;
			}
			/* A smaller gain is chance: such text must not seem to move. */
			if (cost < least && 2 * after <= before) {
				least = cost;
				best = (struct us2066_turn) { rows, left };
			}
		}
	}
	return best;
}

void us2066_turn(struct us2066_rings *rings, struct us2066_turn turn)
{
	for (unsigned int row = 0; row < CHAROLED_MAX_ROWS; row++)
		if (turn.rows & BIT(row))
			rings->shift[row] = us2066_turned(rings, row, turn.left);
}
