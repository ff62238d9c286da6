/* SPDX-License-Identifier: GPL-2.0-only */
/* Framebuffer pixels to a chip's rows. Pure. */
#ifndef NHD_CONVERT_H
#define NHD_CONVERT_H

#include "layout.h"

/* Just under the console's darkest colour, 0x55, even after a trip through RGB565. */
#define NHD_DEFAULT_THRESHOLD 80

enum nhd_pixel {
	NHD_PIXEL_XRGB8888,
	NHD_PIXEL_RGB565,
	NHD_PIXEL_GREY,		/* a byte */
	NHD_PIXEL_MONO,		/* a bit; the highest of a byte is the leftmost */
};

/* The client's picture. Any alignment and pitch will do, even a negative one. */
struct nhd_source {
	const u8 *pixels;
	long pitch;
	enum nhd_pixel format;
	unsigned int left;	/* pixels to skip in each row */
};

/**
 * struct nhd_look - what happens to a picture on its way to the glass
 * @rotation: degrees anticlockwise that the panel is mounted; the picture is turned to cancel it
 * @shift_x: pixels to the right, on the glass
 * @shift_y: pixels down, on the glass
 * @threshold: an undithered mono pixel is lit if any of its channels reaches this
 * @dither: ordered, and fixed to the glass so that a still area never changes
 * @invert: swaps light and dark
 */
struct nhd_look {
	unsigned int rotation;
	int shift_x;
	int shift_y;
	u8 threshold;
	bool dither;
	bool invert;
};

/* A rectangle of pixels. The ends are exclusive. */
struct nhd_area {
	int x1, y1;
	int x2, y2;
};

/* The part of the glass that shows @area of the picture, widened to whole pixel groups. */
struct nhd_area nhd_glass_area(const struct nhd_layout *layout, const struct nhd_look *look,
			       struct nhd_area area);

/*
 * Converts pixels @x1 to @x2 of glass row @y, which are whole pixel groups, to the start of @out.
 * @scratch has room for a row of XRGB8888.
 */
void nhd_convert_row(const struct nhd_layout *layout, const struct nhd_look *look,
		     const struct nhd_source *source, int y, int x1, int x2, u8 *scratch, u8 *out);

#endif
