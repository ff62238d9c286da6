/* SPDX-License-Identifier: GPL-2.0-only */
/* Resizing in which each new pixel is the mean of the area that it covers. */
#ifndef UTIL_AVERAGE_H
#define UTIL_AVERAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* One direction of a picture: its length before and after, and where it then starts. */
struct axis {
	int64_t source;
	/* Bytes from one source pixel to the next. */
	ptrdiff_t stride;
	int64_t target;
	int64_t offset;
};

/*
 * Adds up each of the four bytes of the pixels under a target pixel, with weights that come to
 * x->source * y->source. @by_alpha also multiplies the first three by the fourth.
 */
void sum_area(const uint8_t *origin, const struct axis *x, const struct axis *y, int column,
	      int row, bool by_alpha, int64_t sums[static 4]);

#endif
