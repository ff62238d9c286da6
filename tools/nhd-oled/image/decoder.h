/* SPDX-License-Identifier: GPL-2.0-only */
/* Image files as 8-bit RGBA. A file that is damaged or too large ends the program. */
#ifndef IMAGE_DECODER_H
#define IMAGE_DECODER_H

#include "screen/canvas.h"

#define MAX_IMAGE_FILE_SIZE	(128 * MIB)
#define MAX_MEGAPIXELS		25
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
	/* Where the picture will go, for a format that can be decoded at any size. */
	const struct canvas *canvas;
	enum scaling scaling;
	/* Set by the decoder: times to play, or 0 for ever. */
	int loops;
	/* Set by the decoder: the file has no end marker, so any other fault means truncation. */
	bool unended;
	void (*take_frame)(struct decoder *decoder, const struct picture *picture);
};

void decode_image(struct decoder *decoder);

/* For the formats' own files. */
void decode_bmp(struct decoder *decoder);
void decode_gif(struct decoder *decoder);
void decode_jpeg(struct decoder *decoder);
void decode_png(struct decoder *decoder);
void decode_pnm(struct decoder *decoder);
void decode_svg(struct decoder *decoder);
void decode_webp(struct decoder *decoder);
void decode_xbm(struct decoder *decoder);

const uint8_t *decoder_take(struct decoder *decoder, size_t size);
void decoder_read(struct decoder *decoder, void *data, size_t size);
void decoder_check_size(const struct decoder *decoder, int64_t width, int64_t height,
			int megapixels);
void decoder_check_frames(const struct decoder *decoder, const struct picture *picture,
			  int64_t frames);
struct picture decoder_new_picture(const struct decoder *decoder, int64_t width, int64_t height);
void decoder_finish(struct decoder *decoder, struct picture *picture);
_Noreturn void decoder_truncated(const struct decoder *decoder);
_Noreturn void decoder_damaged(const struct decoder *decoder, const char *cause);
int playable_delay(int delay_ms);
int exif_orientation(const uint8_t *tiff, size_t size);

#endif
