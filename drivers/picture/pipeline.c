// SPDX-License-Identifier: GPL-2.0-only
/* Shares out a pipeline's one block of memory. */

#include <linux/align.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "pipeline.h"

struct nhd_arena {
	u8 *base;		/* NULL while only measuring */
	size_t used;
};

static void *nhd_take(struct nhd_arena *arena, size_t count, size_t size)
{
	void *piece = arena->base ? arena->base + arena->used : NULL;

	arena->used += ALIGN(count * size, sizeof(u64));
	return piece;
}

static struct nhd_rows nhd_take_rows(struct nhd_arena *arena, const struct nhd_layout *layout,
				     unsigned int count)
{
	u8 *bytes = nhd_take(arena, count, layout->row_bytes);

	return (struct nhd_rows){ bytes, nhd_take(arena, count, sizeof(u32)) };
}

static struct nhd_pipeline *nhd_pipeline_lay_out(struct nhd_arena *arena,
						 const struct nhd_layout *layout)
{
	struct nhd_pipeline *pipeline = nhd_take(arena, 1, sizeof(*pipeline));
	struct nhd_window ram = nhd_whole_ram(layout);
	unsigned int lines = max(ram.x2, ram.y2), words = DIV_ROUND_UP(ram.x2, 64);
	struct nhd_rows frame = nhd_take_rows(arena, layout, layout->height);
	struct nhd_rows shadow = nhd_take_rows(arena, layout, layout->ram_rows);
	u8 *fetched = nhd_take(arena, layout->width, sizeof(u32));
	u8 *converted = nhd_take(arena, 1, layout->row_bytes);
	u64 *changed = nhd_take(arena, ram.y2 * words, sizeof(u64));
	struct nhd_strip *strips = nhd_take(arena, lines, sizeof(*strips));
	u16 *indices = nhd_take(arena, lines + 2 * layout->ram_rows, sizeof(u16));

	if (!pipeline)
		return NULL;
	pipeline->layout = *layout;
	pipeline->frame = (struct nhd_frame){ frame, fetched, converted };
	pipeline->shadow.rows = shadow;
	pipeline->changes = (struct nhd_changes){ changed, words, ram.x2, ram.y2 };
	pipeline->planner.cutter.strips = strips;
	pipeline->planner.cutter.band_starts = indices;
	pipeline->next_in_bucket = indices + lines;
	pipeline->votes = indices + lines + layout->ram_rows;
	return pipeline;
}

size_t nhd_pipeline_size(const struct nhd_layout *layout)
{
	struct nhd_arena arena = { };

	nhd_pipeline_lay_out(&arena, layout);
	return arena.used;
}

struct nhd_pipeline *nhd_pipeline_init(void *memory, const struct nhd_layout *layout)
{
	struct nhd_arena arena = { .base = memory };
	struct nhd_pipeline *pipeline = nhd_pipeline_lay_out(&arena, layout);

	nhd_rows_clear(layout, &pipeline->frame.rows, layout->height);
	nhd_rows_clear(layout, &pipeline->shadow.rows, layout->ram_rows);
	return pipeline;
}
