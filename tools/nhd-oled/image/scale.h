/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef IMAGE_SCALE_H
#define IMAGE_SCALE_H

#include "image/decoder.h"
#include "screen/canvas.h"

void scale_picture(struct canvas *canvas, const struct picture *picture, enum scaling scaling);

#endif
