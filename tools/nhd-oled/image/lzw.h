/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef IMAGE_LZW_H
#define IMAGE_LZW_H

#include "image/decoder.h"

void lzw_unpack(struct decoder *decoder, int literal_bits, uint8_t *pixels, size_t count);

#endif
