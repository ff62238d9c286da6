/* SPDX-License-Identifier: GPL-2.0-only */
/* The shape of a chip's RAM, which is all that the pure stages know of a panel. */
#ifndef NHD_LAYOUT_H
#define NHD_LAYOUT_H

#include <linux/types.h>

/* Eight pixels are whole bytes in every format. */
#define NHD_PIXEL_GROUP 8

/* How a row is stored. All but the first are also the order on the wire. */
enum nhd_format {
	NHD_MONO,		/* bit 0 is the leftmost; turned into pages as it is sent */
	NHD_GREY,		/* the high nibble is the left pixel */
	NHD_GREY_DOUBLED,	/* a byte a pixel, with the level in both nibbles */
	NHD_RGB565,		/* high byte first */
	NHD_RGB666,		/* red, green, blue, each in the low six bits of a byte */
};

/**
 * struct nhd_layout - the part of the RAM that can reach the glass
 * @format: of a row
 * @width: of the glass, in pixels; a multiple of 64
 * @height: of the glass, in pixels
 * @ram_rows: rows of RAM. The glass shows @height of them from the start line, wrapping.
 * @row_bytes: of one stored row of pixels
 * @columns: cells across. A cell is what one column address and one row address select.
 * @cell_rows: pixel rows in a cell: 8 for mono pages, otherwise 1
 * @cell_bytes: on the wire
 */
struct nhd_layout {
	enum nhd_format format;
	unsigned int width;
	unsigned int height;
	unsigned int ram_rows;
	unsigned int row_bytes;
	unsigned int columns;
	unsigned int cell_rows;
	unsigned int cell_bytes;
};

/* A rectangle of RAM cells. The ends are exclusive. */
struct nhd_window {
	u16 x1, x2;
	u16 y1, y2;
};

static inline unsigned int nhd_format_bits(enum nhd_format format)
{
	static const u8 bits[] = {
		[NHD_MONO] = 1, [NHD_GREY] = 4, [NHD_GREY_DOUBLED] = 8,
		[NHD_RGB565] = 16, [NHD_RGB666] = 24,
	};

	return bits[format];
}

static inline struct nhd_layout nhd_make_layout(enum nhd_format format, unsigned int width,
						unsigned int height, unsigned int ram_rows,
						unsigned int cell_width)
{
	unsigned int bits = nhd_format_bits(format), cell_rows = format == NHD_MONO ? 8 : 1;

	return (struct nhd_layout) {
		.format = format,
		.width = width,
		.height = height,
		.ram_rows = ram_rows,
		.row_bytes = width * bits / 8,
		.columns = width / cell_width,
		.cell_rows = cell_rows,
		.cell_bytes = cell_width * cell_rows * bits / 8,
	};
}

static inline struct nhd_window nhd_whole_ram(const struct nhd_layout *layout)
{
	return (struct nhd_window) {
		.x2 = layout->columns,
		.y2 = layout->ram_rows / layout->cell_rows,
	};
}

static inline bool nhd_same_columns(const struct nhd_window *a, const struct nhd_window *b)
{
	return a->x1 == b->x1 && a->x2 == b->x2;
}

static inline bool nhd_same_rows(const struct nhd_window *a, const struct nhd_window *b)
{
	return a->y1 == b->y1 && a->y2 == b->y2;
}

#endif
