// SPDX-License-Identifier: GPL-2.0-only
/* Drawing into a frame, and comparing it with the shadow eight bytes at a time. */

#include <linux/bitops.h>
#include <linux/hash.h>
#include <linux/jhash.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "frame.h"

static u8 *nhd_row(const struct nhd_layout *layout, const struct nhd_rows *rows, unsigned int y)
{
	return rows->bytes + y * layout->row_bytes;
}

/* jhash2() would take as long as converting the row. */
static u32 nhd_row_hash(const struct nhd_layout *layout, const u8 *row)
{
	u64 hash = 0;

	for (const u8 *end = row + layout->row_bytes; row < end; row += sizeof(u64))
		hash = (rol64(hash, 32) ^ get_unaligned_le64(row)) * GOLDEN_RATIO_64;
	return hash_64(rol64(hash, 32), 32);
}

void nhd_rows_clear(const struct nhd_layout *layout, struct nhd_rows *rows, unsigned int count)
{
	memset(rows->bytes, 0, count * layout->row_bytes);
	memset32(rows->hashes, nhd_row_hash(layout, rows->bytes), count);
}

bool nhd_frame_draw(const struct nhd_layout *layout, struct nhd_frame *frame,
		    const struct nhd_look *look, const struct nhd_source *source,
		    struct nhd_area area)
{
	unsigned int bits = nhd_format_bits(layout->format);
	size_t offset = area.x1 * bits / 8, length = (area.x2 - area.x1) * bits / 8;
	bool changed = false;

	for (int y = area.y1; y < area.y2 && length; y++) {
		u8 *row = nhd_row(layout, &frame->rows, y);

		nhd_convert_row(layout, look, source, y, area.x1, area.x2, frame->fetched,
				frame->converted);
		if (!memcmp(row + offset, frame->converted, length))
			continue;
		memcpy(row + offset, frame->converted, length);
		frame->rows.hashes[y] = nhd_row_hash(layout, row);
		changed = true;
	}
	return changed;
}

u32 nhd_frame_hash(const struct nhd_layout *layout, const struct nhd_frame *frame)
{
	return jhash2(frame->rows.hashes, layout->height, 0);
}

static u64 nhd_difference(const u8 *a, const u8 *b, size_t word)
{
	return get_unaligned_le64(a + 8 * word) ^ get_unaligned_le64(b + 8 * word);
}

/*
 * For rows with @lanes cells to a word. @low_bits are all but the top bit of each lane, which is
 * set if the lane differs. Multiplying by @gather puts those bits side by side.
 */
static __always_inline void nhd_mark_lanes(const u8 *old, const u8 *new, size_t words, u64 *marks,
					   unsigned int lanes, u64 low_bits, u64 gather)
{
	for (size_t i = 0; i < words; i++) {
		u64 word = nhd_difference(old, new, i);

		if (!word)
			continue;
		word = (((word & low_bits) + low_bits) | word) & ~low_bits;
		marks[i * lanes / 64] |= (word * gather) >> (64 - lanes) << i * lanes % 64;
	}
}

static void nhd_mark_row(const struct nhd_layout *layout, const u8 *old, const u8 *new, u64 *marks)
{
	size_t words = layout->row_bytes / 8;

	if (layout->format == NHD_MONO) {
		for (size_t i = 0; i < words; i++)
			marks[i] |= nhd_difference(old, new, i);
	} else if (layout->cell_bytes == 1) {
		nhd_mark_lanes(old, new, words, marks, 8, 0x7f7f7f7f7f7f7f7f, 0x0002040810204081);
	} else if (layout->cell_bytes == 2) {
		nhd_mark_lanes(old, new, words, marks, 4, 0x7fff7fff7fff7fff, 0x0000200040008001);
	} else {
		for (unsigned int x = 0; x < layout->columns; x++, old += 3, new += 3)
			if (get_unaligned_le24(old) != get_unaligned_le24(new))
				marks[x / 64] |= BIT_ULL(x % 64);
	}
}

static bool nhd_same_row(const struct nhd_layout *layout, const struct nhd_shadow *shadow,
			 unsigned int ram_row, const struct nhd_frame *frame, unsigned int y)
{
	return shadow->rows.hashes[ram_row] == frame->rows.hashes[y] &&
	       !memcmp(nhd_row(layout, &shadow->rows, ram_row), nhd_row(layout, &frame->rows, y),
		       layout->row_bytes);
}

void nhd_shadow_compare(const struct nhd_layout *layout, const struct nhd_shadow *shadow,
			const struct nhd_frame *frame, unsigned int start_line,
			struct nhd_changes *changes)
{
	unsigned int cell_shift = __ffs(layout->cell_rows);

	memset(changes->bits, 0, changes->rows * changes->words * sizeof(u64));
	for (unsigned int y = 0; y < layout->height; y++) {
		unsigned int ram_row = nhd_wrap_row(layout, start_line + y);

		if (nhd_same_row(layout, shadow, ram_row, frame, y))
			continue;
		nhd_mark_row(layout, nhd_row(layout, &shadow->rows, ram_row),
			     nhd_row(layout, &frame->rows, y),
			     changes->bits + (ram_row >> cell_shift) * changes->words);
	}
}

bool nhd_shadow_hides(const struct nhd_layout *layout, const struct nhd_shadow *shadow,
		      const struct nhd_frame *frame, unsigned int start_line)
{
	for (unsigned int y = 0; y < layout->height; y++) {
		unsigned int ram_row = nhd_wrap_row(layout, start_line + y);
		unsigned int shown_at =
			nhd_wrap_row(layout, ram_row + layout->ram_rows - shadow->start_line);

		if (shown_at < layout->height && !nhd_same_row(layout, shadow, ram_row, frame, y))
			return false;
	}
	return true;
}

void nhd_shadow_absorb(const struct nhd_layout *layout, struct nhd_shadow *shadow,
		       const struct nhd_frame *frame, unsigned int start_line)
{
	unsigned int before_wrap = min(layout->height, layout->ram_rows - start_line);
	unsigned int after_wrap = layout->height - before_wrap;
	const struct nhd_rows *from = &frame->rows;
	struct nhd_rows *to = &shadow->rows;

	memcpy(nhd_row(layout, to, start_line), from->bytes, before_wrap * layout->row_bytes);
	memcpy(to->bytes, nhd_row(layout, from, before_wrap), after_wrap * layout->row_bytes);
	memcpy(to->hashes + start_line, from->hashes, before_wrap * sizeof(u32));
	memcpy(to->hashes, from->hashes + before_wrap, after_wrap * sizeof(u32));
	shadow->start_line = start_line;
}
