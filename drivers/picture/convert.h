/* SPDX-License-Identifier: GPL-2.0-only */
/* Framebuffer pixels to a chip's rows. Pure. */
#ifndef NHD_CONVERT_H
#define NHD_CONVERT_H

#include "layout.h"

/* Just under the console's darkest colour, 0x55, even after a trip through RGB565. */
#define NHD_DEFAULT_THRESHOLD 80

/* The client's picture, as the client sees it. Any pitch and alignment will do. */
struct nhd_source {
	const u8 *pixels;
	unsigned int pitch;
	bool rgb565;		/* otherwise XRGB8888 */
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
