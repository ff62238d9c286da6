// SPDX-License-Identifier: GPL-2.0-only

#include <unictype.h>

#include "text/paint.h"

#define FAINT_STRENGTH 0x90

static uint32_t blend(uint32_t under, uint32_t over, int over_weight, int alpha)
{
	uint32_t result = 0;

	for (int channel = 0; channel < 3; channel++) {
		int sum = channel_of(over, channel) * over_weight +
			  channel_of(under, channel) * (0xff - alpha);

		result = result << 8 | MIN((sum + 0xff / 2) / 0xff, 0xff);
	}
	return result;
}

/* What a colour code gives on this panel. */
static uint32_t shade_of(const struct canvas *canvas, uint32_t colour, uint32_t usual)
{
	int brightest = 0;

	if (!colour || canvas->depth == DEPTH_MONO)
		return usual;
	if (canvas->depth == DEPTH_COLOUR)
		return colour & WHITE;

	/* By luma alone, blue text could not be read. */
	for (int channel = 0; channel < 3; channel++)
		brightest = MAX(brightest, channel_of(colour, channel));
	return (luma_of(colour) + brightest) / 2 * 0x010101;
}

struct colours {
	uint32_t ink;
	uint32_t paper;
};

static struct colours colours_of(struct painter *painter, const struct style *style)
{
	const struct canvas *canvas = painter->canvas;
	uint32_t ink = shade_of(canvas, style->ink, painter->ink);
	uint32_t paper = shade_of(canvas, style->paper, painter->paper);

	if (style->faint && canvas->depth != DEPTH_MONO)
		ink = blend(paper, ink, FAINT_STRENGTH, FAINT_STRENGTH);
	painter->has_shades |= ink != painter->ink || paper != painter->paper;
	return style->reversed ? (struct colours) { paper, ink } : (struct colours) { ink, paper };
}

static void paint_glyph(struct painter *painter, const struct glyph *glyph, int left, int top,
			uint32_t ink)
{
	struct canvas *canvas = painter->canvas;
	int first = MAX(glyph->ink.left, -left), end = MIN(glyph->ink.right, painter->right - left);
	int bottom = MIN(glyph->ink.bottom, canvas->height - top), scale = glyph->scale;

	for (int y = MAX(glyph->ink.top, -top); y < bottom; y++) {
		const uint32_t *from = glyph->pixels + (y - glyph->top) / scale * glyph->width;
		uint32_t *row = canvas_at(canvas, 0, top + y);

		for (int x = first; x < end; x++) {
			int column = x - glyph->left;
			/* A Pi Zero has no instruction for dividing. */
			uint32_t pixel = from[scale == 1 ? column : column / scale];
			int alpha = (int)(pixel >> 24);

			if (!alpha)
				continue;
			if (alpha == 0xff && !glyph->coloured) {
				row[left + x] = ink;
				continue;
			}
			row[left + x] = glyph->coloured ? blend(row[left + x], pixel, 0xff, alpha) :
							  blend(row[left + x], ink, alpha, alpha);
			painter->has_shades = true;
		}
	}
}

/* Once the lines are broken, one kind of space is as good as another. */
static uint32_t plain_space(uint32_t code)
{
	return uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Zs) ? ' ' : code;
}

static void paint_cell(struct painter *painter, const struct cell *cell, int left, int top)
{
	const struct placed_glyph *placed =
		painter->layout->glyphs.glyphs + cell->cluster.first_glyph;
	uint32_t ink = colours_of(painter, &cell->style).ink;

	for (size_t i = 0; i < cell->cluster.glyph_count; i++, placed++) {
		int x = left + cell->x + placed->x, y = top + placed->y;

		if (painter->canvas->depth == DEPTH_CHARACTERS)
			canvas_fill(painter->canvas, x, y, x < painter->right,
				    painter->layout->line_height, plain_space(placed->glyph->code));
		else
			paint_glyph(painter, placed->glyph, x, y, ink);
	}
}

/* The first cell that ends after @x. */
static const struct cell *cell_from(const struct line *line, int x)
{
	size_t low = 0, high = line->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (line->cells[middle].x + line->cells[middle].cluster.width > x)
			high = middle;
		else
			low = middle + 1;
	}
	return line->cells + low;
}

/* Costs only what shows, however long the line is. */
void paint_line(struct painter *painter, const struct line *line, int left, int top)
{
	int overhang = painter->layout->overhang + 1;
	int right = painter->right - left + overhang;
	const struct cell *first, *end;

	if (!line->count)
		return;
	first = cell_from(line, -left - overhang);
	for (end = first; end < line->cells + line->count && end->x < right; end++) {
		uint32_t paper = colours_of(painter, &end->style).paper;

		if (paper != painter->paper && painter->canvas->depth != DEPTH_CHARACTERS)
			canvas_fill(painter->canvas, left + end->x, top,
				    MIN(end->cluster.width, painter->right - left - end->x),
				    painter->layout->line_height, paper);
	}
	for (const struct cell *cell = first; cell < end; cell++)
		paint_cell(painter, cell, left, top + line->drop);
}
