/* SPDX-License-Identifier: GPL-2.0-only */
/* Cuts windows into bands that leave out unchanged cells. Pure. */
#ifndef NHD_CUT_H
#define NHD_CUT_H

#include "changes.h"

#define NHD_MAX_WINDOWS		224
/* Bounds the work for a strip. A window with no more strips than this is cut exactly. */
#define NHD_MAX_OPEN_BANDS	4

struct nhd_pieces {
	unsigned int count;
	struct nhd_window windows[NHD_MAX_WINDOWS];
};

/**
 * struct nhd_cutter - prices and working memory
 * @cell: the price of a cell
 * @overhead: the price of a band
 * @strips: has an entry for each row or column, whichever are more
 * @band_starts: for each strip, the first strip of the band that it had best end
 */
struct nhd_cutter {
	u32 cell;
	u32 overhead;
	struct nhd_strip *strips;
	u16 *band_starts;
};

/* Replaces each of @pieces by its bands along @axis. Pieces without changes may be dropped. */
void nhd_cut(struct nhd_cutter *cutter, const struct nhd_changes *changes, enum nhd_axis axis,
	     struct nhd_pieces *pieces);

#endif
