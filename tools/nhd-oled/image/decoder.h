/* SPDX-License-Identifier: GPL-2.0-only */
/* Image files as 8-bit RGBA. A file that is damaged or too large ends the program. */
#ifndef IMAGE_DECODER_H
#define IMAGE_DECODER_H

#include "options.h"

#define MAX_IMAGE_FILE_SIZE	(32 * MIB)
#define MAX_MEGAPIXELS		25
/* A JPEG can be reduced as it is decoded. */
#define MAX_JPEG_MEGAPIXELS	64
#define MAX_GIF_FRAMES		1000
#define MAX_GIF_MEGAPIXELS	250
#define RGBA			4

struct picture {
	int width;
	int height;
	uint8_t *rgba;
	/* EXIF's 1 to 8; anything else is upright. */
	int orientation;
	int delay_ms;
};

struct decoder {
	const char *name;
	struct blob file;
	size_t position;
	/* A decoder may reduce the picture as long as both sides keep this many pixels. */
	int enough_pixels;
	/* Set by the decoder: times to play, or 0 for ever. */
	int loops;
	void (*take_frame)(struct decoder *decoder, const struct picture *picture);
};

void decode_image(struct decoder *decoder);

/* For the formats' own files. */
void decode_png(struct decoder *decoder);
void decode_jpeg(struct decoder *decoder);
void decode_gif(struct decoder *decoder);
void decode_bmp(struct decoder *decoder);
void decoder_read(struct decoder *decoder, void *data, size_t size);
void decoder_check_size(const struct decoder *decoder, int64_t width, int64_t height,
			int megapixels);
_Noreturn void decoder_truncated(const struct decoder *decoder);
_Noreturn void decoder_damaged(const struct decoder *decoder, const char *cause);
int exif_orientation(const uint8_t *tiff, size_t size);

#endif
