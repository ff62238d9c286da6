// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/param.h>

#include "util/average.h"

/* The source pixels under a target pixel. A source pixel is axis->target units long. */
struct span {
	int64_t start;
	int64_t end;
	int64_t first;
};

static struct span span_of(const struct axis *axis, int64_t at)
{
	int64_t start = (at - axis->offset) * axis->source;

	return (struct span) { start, start + axis->source, start / axis->target };
}

/* Not positive once past the span. */
static int64_t overlap(const struct axis *axis, const struct span *span, int64_t pixel)
{
	return MIN(span->end, (pixel + 1) * axis->target) - MAX(span->start, pixel * axis->target);
}

void sum_area(const uint8_t *origin, const struct axis *x, const struct axis *y, int column,
	      int row, bool by_alpha, int64_t sums[static 4])
{
	struct span across = span_of(x, column), down = span_of(y, row);
	int64_t height, width, totals[4] = { };

	for (int64_t v = down.first; (height = overlap(y, &down, v)) > 0; v++) {
		for (int64_t u = across.first; (width = overlap(x, &across, u)) > 0; u++) {
			const uint8_t *pixel = origin + v * y->stride + u * x->stride;
			int64_t weight = width * height, covered = weight * pixel[3];

			totals[3] += covered;
			for (int channel = 0; channel < 3; channel++)
				totals[channel] += (by_alpha ? covered : weight) * pixel[channel];
		}
	}
	memcpy(sums, totals, sizeof(totals));
}
