// SPDX-License-Identifier: GPL-2.0-only
/* Measures the changes in a window, 64 cells at a time. */

#include <linux/bitops.h>
#include <linux/minmax.h>

#include "changes.h"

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

unsigned int nhd_find_strips(const struct nhd_changes *changes, const struct nhd_window *window,
			     enum nhd_axis axis, struct nhd_strip *strips)
{
	return axis == NHD_BY_ROWS ? nhd_row_strips(changes, window, strips) :
				     nhd_column_strips(changes, window, strips);
}

struct nhd_window nhd_box_around(const struct nhd_changes *changes)
{
	struct nhd_window box = { .x1 = changes->columns, .y1 = changes->rows };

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
		box.x1 = min_t(u16, box.x1, word * 64 + __ffs64(columns));
		box.x2 = word * 64 + fls64(columns);
		box.y1 = min_t(u16, box.y1, top);
		box.y2 = max_t(u16, box.y2, bottom + 1);
	}
	return box;
}

unsigned int nhd_count_changes(const struct nhd_changes *changes)
{
	unsigned int cells = 0;

	for (unsigned int i = 0; i < changes->rows * changes->words; i++)
		if (changes->bits[i])
			cells += hweight64(changes->bits[i]);
	return cells;
}
