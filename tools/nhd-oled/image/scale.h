/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef IMAGE_SCALE_H
#define IMAGE_SCALE_H

#include "image/decoder.h"

/* Where on a canvas a picture goes. It may overlap the edges. */
struct placement {
	int64_t left;
	int64_t top;
	int64_t width;
	int64_t height;
};

struct placement scale_place(const struct canvas *canvas, enum scaling scaling, int64_t width,
			     int64_t height);
void scale_picture(struct canvas *canvas, const struct picture *picture, enum scaling scaling);

#endif
