// SPDX-License-Identifier: GPL-2.0-only
/*
 * A piece can follow the last window in four ways: with columns and rows of its own; keeping the
 * columns; keeping the rows; or keeping both, which makes the two one window. Whatever is kept must
 * stretch to hold the piece, and so must every window in the run that shares it. Each step takes
 * the piece and the way that add least beyond the piece's own cells, and is never taken back.
 */

#include <linux/bits.h>
#include <linux/minmax.h>

#include "chain.h"

#define NHD_KEEPS_COLUMNS	BIT(0)
#define NHD_KEEPS_ROWS		BIT(1)
#define NHD_KEEPS_BOTH		(NHD_KEEPS_COLUMNS | NHD_KEEPS_ROWS)

/* The waiting pieces that a step tries. A cut lists neighbours together, so a few are enough. */
#define NHD_REACH		4
/* What the chip holds cannot stretch, so it counts as a run that is dearer than any window. */
#define NHD_HELD_RUN		16384

/**
 * struct nhd_chain - the windows that are placed so far
 * @windows: they replace the pieces, from the front
 * @count: of those
 * @last: the last of them, or the held window
 * @column_run: the total height of the last windows, as far back as they have its columns
 * @row_run: likewise, the total width of those that have its rows
 */
struct nhd_chain {
	struct nhd_window *windows;
	unsigned int count;
	struct nhd_window last;
	int column_run;
	int row_run;
};

struct nhd_step {
	int excess;
	unsigned int keeps;
	struct nhd_window *piece;
};

static void nhd_offer(struct nhd_step *best, struct nhd_window *piece, unsigned int keeps,
		      int excess)
{
	if (excess < best->excess)
		*best = (struct nhd_step){ excess, keeps, piece };
}

static void nhd_try_piece(const struct nhd_chain *chain, const struct nhd_prices *prices,
			  struct nhd_window *piece, struct nhd_step *best)
{
	const struct nhd_window *last = &chain->last;
	struct nhd_window both = nhd_hull(last, piece);
	int width = nhd_width(piece), dx = nhd_width(&both) - nhd_width(last);
	int height = nhd_height(piece), dy = nhd_height(&both) - nhd_height(last);
	int wider = dx * chain->column_run, taller = dy * chain->row_run;
	int cell = prices->cell, linked = nhd_linked_overhead(prices);
	int unpaid = chain->count ? 0 : nhd_window_cost(prices, last, last);

	nhd_offer(best, piece, NHD_KEEPS_BOTH,
		  unpaid + cell * (wider + taller + dx * dy - width * height));
	nhd_offer(best, piece, NHD_KEEPS_COLUMNS,
		  linked + cell * (wider + (nhd_width(&both) - width) * height));
	nhd_offer(best, piece, NHD_KEEPS_ROWS,
		  linked + cell * (taller + (nhd_height(&both) - height) * width));
}

static void nhd_copy_columns(struct nhd_window *to, const struct nhd_window *from)
{
	to->x1 = from->x1;
	to->x2 = from->x2;
}

static void nhd_copy_rows(struct nhd_window *to, const struct nhd_window *from)
{
	to->y1 = from->y1;
	to->y2 = from->y2;
}

static void nhd_place(struct nhd_chain *chain, struct nhd_window window, unsigned int keeps)
{
	struct nhd_window both = nhd_hull(&chain->last, &window);
	struct nhd_window *windows = chain->windows;
	int last = (int)chain->count - 1;

	if (keeps & NHD_KEEPS_COLUMNS) {
		for (int i = last; i >= 0 && nhd_same_columns(&windows[i], &chain->last); i--)
			nhd_copy_columns(&windows[i], &both);
		nhd_copy_columns(&window, &both);
	} else {
		chain->column_run = 0;
	}
	if (keeps & NHD_KEEPS_ROWS) {
		for (int i = last; i >= 0 && nhd_same_rows(&windows[i], &chain->last); i--)
			nhd_copy_rows(&windows[i], &both);
		nhd_copy_rows(&window, &both);
	} else {
		chain->row_run = 0;
	}
	if (keeps == NHD_KEEPS_BOTH && chain->count) {
		chain->count--;
		chain->column_run -= nhd_height(&chain->last);
		chain->row_run -= nhd_width(&chain->last);
	}
	chain->column_run += nhd_height(&window);
	chain->row_run += nhd_width(&window);
	chain->windows[chain->count++] = window;
	chain->last = window;
}

unsigned int nhd_chain(const struct nhd_prices *prices, const struct nhd_window *held,
		       struct nhd_window *windows, unsigned int count)
{
	struct nhd_chain chain = { windows, 0, *held, NHD_HELD_RUN, NHD_HELD_RUN };

	for (unsigned int next = 0; next < count; next++) {
		struct nhd_step best = { nhd_fresh_overhead(prices), 0, &windows[next] };
		struct nhd_window piece;

		for (unsigned int i = next; i < min(count, next + NHD_REACH); i++)
			nhd_try_piece(&chain, prices, &windows[i], &best);
		piece = *best.piece;
		for (; best.piece > &windows[next]; best.piece--)
			*best.piece = best.piece[-1];
		nhd_place(&chain, piece, best.keeps);
	}
	return chain.count;
}
