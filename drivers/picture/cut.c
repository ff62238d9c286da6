// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cheapest way to cut a window into bands along one axis. Number its strips from 0, and let
 * box(i, j) be the price of the cells in the box around strips i to j. The first j + 1 cost
 *
 *	total(j) = overhead + min over i <= j of (total(i - 1) + box(i, j)),	total(-1) = 0.
 *
 * Each i is an open band. To keep the work linear, only NHD_MAX_OPEN_BANDS stay open, and the
 * dearest makes way for the next. That relies on a box holding the boxes of its parts, so that
 * box(i, k) >= box(i, j) + box(j + 1, k). A band that is an overhead or more behind can therefore
 * never beat one that starts at j + 1, and closing it loses nothing. Closing one that is nearer
 * loses at most the difference.
 *
 * Strips are never split. That loses nothing: moving a cut through a strip changes the price in
 * proportion, so one of the strip's ends is as good.
 */

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "cut.h"
#include "prices.h"

struct nhd_open_band {
	u32 strip;
	u32 first;
	u32 low, high;
	u32 total_before;
};

/* Replaces each strip by the last band of the cheapest cut that ends with it. */
static void nhd_choose_bands(struct nhd_cutter *cutter, unsigned int count)
{
	struct nhd_open_band open[NHD_MAX_OPEN_BANDS], *end = open, *dearest = open;
	u32 total = 0, cell = cutter->cell;

	for (unsigned int j = 0; j < count; j++) {
		struct nhd_strip strip = cutter->strips[j];
		struct nhd_open_band *slot = j < NHD_MAX_OPEN_BANDS ? end++ : dearest;
		struct nhd_open_band *cheapest = slot;
		u32 least = U32_MAX, most = 0;

		*slot = (struct nhd_open_band){ j, strip.first, strip.low, strip.high, total };
		for (struct nhd_open_band *band = open; band < end; band++) {
			u32 cost;

			band->low = min_t(u32, band->low, strip.low);
			band->high = max_t(u32, band->high, strip.high);
			cost = band->total_before +
			       cell * (strip.end - band->first) * (band->high - band->low);
			if (cost < least) {
				least = cost;
				cheapest = band;
			}
			if (cost >= most) {
				most = cost;
				dearest = band;
			}
		}
		total = least + cutter->overhead;
		cutter->strips[j] = (struct nhd_strip){ cheapest->first, strip.end, cheapest->low,
							cheapest->high };
		cutter->band_starts[j] = cheapest->strip;
	}
}

/* Appends the bands of @window to @out, or @window itself if they are more than @room. */
static void nhd_cut_window(struct nhd_cutter *cutter, const struct nhd_changes *changes,
			   const struct nhd_window *window, enum nhd_axis axis, unsigned int room,
			   struct nhd_pieces *out)
{
	unsigned int strips = nhd_find_strips(changes, window, axis, cutter->strips), bands = 0;
	struct nhd_window *slot;

	nhd_choose_bands(cutter, strips);
	for (unsigned int i = strips; i; i = cutter->band_starts[i - 1])
		bands++;
	if (bands > room) {
		out->windows[out->count++] = *window;
		return;
	}

	out->count += bands;
	slot = out->windows + out->count;
	for (unsigned int i = strips; i; i = cutter->band_starts[i - 1]) {
		struct nhd_strip band = cutter->strips[i - 1];

		*--slot = axis == NHD_BY_ROWS ?
			  (struct nhd_window){ band.low, band.high, band.first, band.end } :
			  (struct nhd_window){ band.first, band.end, band.low, band.high };
	}
}

void nhd_cut(struct nhd_cutter *cutter, const struct nhd_changes *changes, enum nhd_axis axis,
	     struct nhd_pieces *pieces)
{
	unsigned int next = NHD_MAX_WINDOWS - pieces->count;

	/* They wait at the end, and their bands fill the list from the front. */
	memmove(pieces->windows + next, pieces->windows, pieces->count * sizeof(*pieces->windows));
	pieces->count = 0;
	while (next < NHD_MAX_WINDOWS) {
		struct nhd_window window = pieces->windows[next++];

		/* A cut must leave out more than a band costs. */
		if (nhd_cells(&window) * cutter->cell <= cutter->overhead)
			pieces->windows[pieces->count++] = window;
		else
			nhd_cut_window(cutter, changes, &window, axis, next - pieces->count,
				       pieces);
	}
}
