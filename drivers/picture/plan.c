// SPDX-License-Identifier: GPL-2.0-only
/*
 * The best cover of a bitmap by rectangles is out of reach, but the best way to cut one window
 * into bands along one axis is a short dynamic programme. So cut the box around the changes by
 * rows, cut each band by columns, and so on; do the same starting with columns; then order the
 * windows to reuse what the chip holds, and keep the cheapest. Every step is linear in the cells.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "plan.h"

#define NHD_CUTS		3
/* Bounds the work for a strip. Rivals beyond this are rare and gain little. */
#define NHD_MAX_OPEN_BANDS	6
/* Prices are in sixteenths of a byte's time, which keeps a slow bus's sums within 32 bits. */
#define NHD_BYTE_PRICE		16
#define NHD_MAX_RUN_PRICE	(1024 * NHD_BYTE_PRICE)

enum nhd_axis { NHD_BY_ROWS, NHD_BY_COLUMNS };

/* A band that could still be the last one of the best cut. */
struct nhd_open_band {
	u16 strip;
	u16 first;
	u16 low, high;
	u32 cost_before;
	u32 cost;
};

struct nhd_prices nhd_make_prices(const struct nhd_layout *layout, const struct nhd_bus_cost *bus,
				  bool data_parameters)
{
	u32 run = min_t(u32, bus->run_ns / max(bus->byte_ns / NHD_BYTE_PRICE, 1U),
			NHD_MAX_RUN_PRICE);
	/* With parameters at D/C high, each command is two runs, and write-RAM must follow. */
	u32 address = 3 * NHD_BYTE_PRICE + (data_parameters ? 2 * run : 0);

	return (struct nhd_prices) {
		.cell = layout->cell_bytes * NHD_BYTE_PRICE,
		.pixels = run,
		.columns = address,
		.rows = address,
		.commands = run + (data_parameters ? NHD_BYTE_PRICE : 0),
		.start_line = 2 * NHD_BYTE_PRICE + (data_parameters ? 2 * run : run),
	};
}

static u32 nhd_cells(const struct nhd_window *window)
{
	return (window->x2 - window->x1) * (window->y2 - window->y1);
}

static u32 nhd_window_overhead(const struct nhd_prices *prices)
{
	return prices->columns + prices->rows + prices->commands + prices->pixels;
}

u32 nhd_window_cost(const struct nhd_prices *prices, const struct nhd_window *held,
		    const struct nhd_window *window)
{
	u32 commands = (nhd_same_columns(held, window) ? 0 : prices->columns) +
		       (nhd_same_rows(held, window) ? 0 : prices->rows);

	return (commands ? commands + prices->commands : 0) + prices->pixels +
	       nhd_cells(window) * prices->cell;
}

/* The bits of a row's @word that lie inside @window. */
static u64 nhd_word_mask(const struct nhd_window *window, unsigned int word)
{
	unsigned int left = word * 64;
	u64 mask = window->x1 > left ? ~0ULL << (window->x1 - left) : ~0ULL;

	return window->x2 < left + 64 ? mask & ~(~0ULL << (window->x2 - left)) : mask;
}

static struct nhd_strip *nhd_add_line(struct nhd_strip *strips, struct nhd_strip *end,
				      unsigned int line, unsigned int low, unsigned int high)
{
	if (end > strips && end[-1].end == line && end[-1].low == low && end[-1].high == high) {
		end[-1].end++;
		return end;
	}
	*end = (struct nhd_strip){ line, line + 1, low, high };
	return end + 1;
}

static unsigned int nhd_row_strips(const struct nhd_changes *changes,
				   const struct nhd_window *window, struct nhd_strip *strips)
{
	unsigned int first = window->x1 / 64, last = (window->x2 - 1) / 64;
	u64 first_mask = nhd_word_mask(window, first), last_mask = nhd_word_mask(window, last);
	const u64 *row = changes->bits + window->y1 * changes->words;
	struct nhd_strip *end = strips;

	for (unsigned int y = window->y1; y < window->y2; y++, row += changes->words) {
		unsigned int left = first, right = last;
		u64 low = row[left] & first_mask, high = row[right] & last_mask;

		while (!low && left < last)
			low = ++left == last ? high : row[left];
		if (!low)
			continue;
		while (!high)
			high = --right == left ? low : row[right];
		end = nhd_add_line(strips, end, y, left * 64 + __ffs64(low),
				   right * 64 + fls64(high));
	}
	return end - strips;
}

/* Notes, for each of a word's @columns, the first row with a change from @y on, going by @step. */
static void nhd_first_changes(const struct nhd_changes *changes, unsigned int word, u64 columns,
			      int y, int step, u16 *found)
{
	for (; columns; y += step) {
		u64 met = changes->bits[y * changes->words + word] & columns;

		for (columns &= ~met; met; met &= met - 1)
			found[__ffs64(met)] = y;
	}
}

static unsigned int nhd_column_strips(const struct nhd_changes *changes,
				      const struct nhd_window *window, struct nhd_strip *strips)
{
	struct nhd_strip *end = strips;

	for (unsigned int word = window->x1 / 64; word * 64 < window->x2; word++) {
		const u64 *bits = changes->bits + window->y1 * changes->words + word;
		u64 columns = 0, edges = 0, mask = nhd_word_mask(window, word);
		u16 top[64], bottom[64];

		/* Only a column that differs from its left neighbour can start a strip. */
		for (unsigned int y = window->y1; y < window->y2; y++, bits += changes->words) {
			u64 row = *bits & mask;

			columns |= row;
			edges |= row ^ row << 1;
		}
		columns &= edges;
		nhd_first_changes(changes, word, columns, window->y1, 1, top);
		nhd_first_changes(changes, word, columns, window->y2 - 1, -1, bottom);
		for (; columns; columns &= columns - 1) {
			unsigned int x = __ffs64(columns);
			u64 later = edges & (~1ULL << x);

			end = nhd_add_line(strips, end, word * 64 + x, top[x], bottom[x] + 1);
			end[-1].end = word * 64 + (later ? __ffs64(later) : 64);
		}
	}
	return end - strips;
}

/*
 * For each strip, finds the last band of the cheapest cut that ends there. An open band is given
 * up once a new one would start as cheaply, or an older one is as narrow and no dearer.
 */
static void nhd_choose_bands(struct nhd_planner *planner, unsigned int count)
{
	u32 overhead = nhd_window_overhead(&planner->prices), cell = planner->prices.cell;
	struct nhd_open_band open[NHD_MAX_OPEN_BANDS];
	unsigned int open_count = 0;
	u32 total = 0;

	for (unsigned int i = 0; i < count; i++) {
		struct nhd_strip strip = planner->strips[i];
		struct nhd_open_band *kept = open, *cheapest = open;

		open_count = min(open_count + 1, NHD_MAX_OPEN_BANDS);
		open[open_count - 1] =
			(struct nhd_open_band){ i, strip.first, strip.low, strip.high, total, 0 };

		for (unsigned int j = 0; j < open_count; j++) {
			struct nhd_open_band band = open[j];

			band.low = min(band.low, strip.low);
			band.high = max(band.high, strip.high);
			band.cost = band.cost_before +
				    cell * (strip.end - band.first) * (band.high - band.low);
			/* A newer band is never wider, so it beats every dearer one. */
			while (kept > open && kept[-1].cost >= band.cost)
				kept--;
			if (kept == open ||
			    (band.cost < cheapest->cost + overhead &&
			     (kept[-1].low != band.low || kept[-1].high != band.high)))
				*kept++ = band;
		}
		open_count = kept - open;
		total = cheapest->cost + overhead;
		planner->bands[i] = (struct nhd_strip){ cheapest->first, strip.end, cheapest->low,
							cheapest->high };
		planner->band_starts[i] = cheapest->strip;
	}
}

/* Appends the bands of @window to @out, or @window itself if they are more than @room. */
static void nhd_cut_window(struct nhd_planner *planner, const struct nhd_changes *changes,
			   const struct nhd_window *window, enum nhd_axis axis, unsigned int room,
			   struct nhd_plan *out)
{
	unsigned int strips, bands = 0;
	struct nhd_window *slot;

	strips = axis == NHD_BY_ROWS ? nhd_row_strips(changes, window, planner->strips) :
				       nhd_column_strips(changes, window, planner->strips);
	nhd_choose_bands(planner, strips);
	for (unsigned int i = strips; i; i = planner->band_starts[i - 1])
		bands++;
	if (bands > room) {
		out->windows[out->count++] = *window;
		return;
	}

	out->count += bands;
	slot = out->windows + out->count;
	for (unsigned int i = strips; i; i = planner->band_starts[i - 1]) {
		struct nhd_strip band = planner->bands[i - 1];

		*--slot = axis == NHD_BY_ROWS ?
			  (struct nhd_window){ band.low, band.high, band.first, band.end } :
			  (struct nhd_window){ band.first, band.end, band.low, band.high };
	}
}

static void nhd_cut_all(struct nhd_planner *planner, const struct nhd_changes *changes,
			const struct nhd_plan *in, enum nhd_axis axis, struct nhd_plan *out)
{
	/* A cut must drop more than a new window costs, and it seldom drops half of a tight one. */
	u32 too_small = 2 * nhd_window_overhead(&planner->prices);

	out->count = 0;
	for (unsigned int i = 0; i < in->count; i++) {
		const struct nhd_window *window = &in->windows[i];
		unsigned int waiting = in->count - i - 1;

		if (nhd_cells(window) * planner->prices.cell <= too_small)
			out->windows[out->count++] = *window;
		else
			nhd_cut_window(planner, changes, window, axis,
				       NHD_MAX_WINDOWS - out->count - waiting, out);
	}
}

static void nhd_prefer(const struct nhd_prices *prices, const struct nhd_window *held,
		       struct nhd_window choice, struct nhd_window *best, u32 *best_cost)
{
	u32 cost = nhd_window_cost(prices, held, &choice);

	if (cost < *best_cost) {
		*best_cost = cost;
		*best = choice;
	}
}

/* Grows @window to the columns or rows of @held if that is cheaper. Returns its cost. */
static u32 nhd_reuse(const struct nhd_prices *prices, const struct nhd_window *held,
		     struct nhd_window *window)
{
	bool within_columns = held->x1 <= window->x1 && window->x2 <= held->x2;
	bool within_rows = held->y1 <= window->y1 && window->y2 <= held->y2;
	u32 best = nhd_window_cost(prices, held, window);
	struct nhd_window wider = { held->x1, held->x2, window->y1, window->y2 };
	struct nhd_window taller = { window->x1, window->x2, held->y1, held->y2 };

	if (within_columns)
		nhd_prefer(prices, held, wider, window, &best);
	if (within_rows)
		nhd_prefer(prices, held, taller, window, &best);
	if (within_columns && within_rows)
		nhd_prefer(prices, held, *held, window, &best);
	return best;
}

/* Starts with the window that gains most from @held, and prices the result. */
static void nhd_order(const struct nhd_prices *prices, const struct nhd_window *held,
		      struct nhd_plan *plan)
{
	struct nhd_window *windows = plan->windows, opener;
	unsigned int first = 0;
	u32 most = 0;

	for (unsigned int i = 0; i < plan->count; i++) {
		struct nhd_window grown = windows[i];
		u32 alone = nhd_window_overhead(prices) + nhd_cells(&grown) * prices->cell;
		u32 gain = alone - nhd_reuse(prices, held, &grown);

		if (gain > most) {
			most = gain;
			first = i;
		}
	}
	opener = windows[first];
	memmove(windows + 1, windows, first * sizeof(*windows));
	windows[0] = opener;

	plan->cost = 0;
	for (unsigned int i = 0; i < plan->count; i++)
		plan->cost += nhd_reuse(prices, i ? &windows[i - 1] : held, &windows[i]);
}

static bool nhd_box_around(const struct nhd_changes *changes, struct nhd_window *box)
{
	*box = (struct nhd_window){ U16_MAX, 0, U16_MAX, 0 };
	for (unsigned int word = 0; word < changes->words; word++) {
		const u64 *bits = changes->bits + word;
		unsigned int top = 0, bottom = 0;
		u64 columns = 0;

		for (unsigned int y = 0; y < changes->rows; y++, bits += changes->words) {
			if (!*bits)
				continue;
			top = columns ? top : y;
			bottom = y;
			columns |= *bits;
		}
		if (!columns)
			continue;
		box->x1 = min_t(u16, box->x1, word * 64 + __ffs64(columns));
		box->x2 = word * 64 + fls64(columns);
		box->y1 = min_t(u16, box->y1, top);
		box->y2 = max_t(u16, box->y2, bottom + 1);
	}
	return box->x2;
}

void nhd_plan(struct nhd_planner *planner, const struct nhd_changes *changes,
	      const struct nhd_window *held, struct nhd_plan *plan)
{
	struct nhd_window box;

	plan->count = 0;
	plan->cost = 0;
	if (!nhd_box_around(changes, &box))
		return;
	plan->windows[plan->count++] = box;
	nhd_order(&planner->prices, held, plan);

	for (int axis = NHD_BY_ROWS; axis <= NHD_BY_COLUMNS; axis++) {
		struct nhd_plan *draft = &planner->drafts[0], *next = &planner->drafts[1];

		draft->windows[0] = box;
		draft->count = 1;
		for (int cut = 0; cut < NHD_CUTS; cut++) {
			nhd_cut_all(planner, changes, draft, (axis + cut) % 2, next);
			swap(draft, next);
			/* After a cut that splits nothing, the next is one that is tried anyway. */
			if (draft->count == next->count)
				break;
		}
		nhd_order(&planner->prices, held, draft);
		if (draft->cost < plan->cost)
			memcpy(plan, draft, offsetof(struct nhd_plan, windows[draft->count]));
	}
	plan->ends_on_change = true;
}
