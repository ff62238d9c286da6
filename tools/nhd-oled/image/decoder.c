// SPDX-License-Identifier: GPL-2.0-only

#include <libexif/exif-data.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"

#define EXIF_PREFIX		"Exif\0"
#define MAX_EXIF_SIZE		0xfff0
#define MAX_FRAMES		1000
#define MAX_FILM_MEGAPIXELS	250
#define MEGA			INT64_C(1000000)
#define SHORTEST_DELAY_MS	20
#define SUBSTITUTE_DELAY_MS	100

void decoder_truncated(const struct decoder *decoder)
{
	fail(EXIT_BAD_INPUT, "%s is truncated: it ends after %zu bytes", decoder->name,
	     decoder->file.size);
}

void decoder_damaged(const struct decoder *decoder, const char *cause)
{
	fail_if_out_of_memory();
	if (decoder->unended)
		decoder_truncated(decoder);
	fail(EXIT_BAD_INPUT, "%s is damaged or unsupported: %s", decoder->name, cause);
}

/* The next bytes of the file. */
const uint8_t *decoder_take(struct decoder *decoder, size_t size)
{
	if (size > decoder->file.size - decoder->position)
		decoder_truncated(decoder);
	decoder->position += size;
	return decoder->file.data + decoder->position - size;
}

void decoder_read(struct decoder *decoder, void *data, size_t size)
{
	memcpy(data, decoder_take(decoder, size), size);
}

void decoder_check_size(const struct decoder *decoder, int64_t width, int64_t height,
			int megapixels)
{
	if (width < 1 || height < 1)
		decoder_damaged(decoder, "it has no pixels");
	if (width > megapixels * MEGA / height)
		fail(EXIT_BAD_INPUT, "%s is too large at %lldx%lld: the limit is %d megapixels",
		     decoder->name, (long long)width, (long long)height, megapixels);
}

void decoder_check_frames(const struct decoder *decoder, const struct picture *picture,
			  int64_t frames)
{
	decoder_check_size(decoder, picture->width, picture->height, MAX_MEGAPIXELS);
	if (frames > MAX_FRAMES ||
	    frames * picture->width * picture->height > MAX_FILM_MEGAPIXELS * MEGA)
		fail(EXIT_BAD_INPUT, "%s is too long: the limit is %d frames and %d megapixels in all",
		     decoder->name, MAX_FRAMES, MAX_FILM_MEGAPIXELS);
}

/* Transparent all over. */
struct picture decoder_new_picture(const struct decoder *decoder, int64_t width, int64_t height)
{
	decoder_check_size(decoder, width, height, MAX_MEGAPIXELS);
	return (struct picture) { (int)width, (int)height, allocate(width * height, RGBA) };
}

/* Hands over a still picture, and frees it. */
void decoder_finish(struct decoder *decoder, struct picture *picture)
{
	decoder->take_frame(decoder, picture);
	free(picture->rgba);
}

/* As in web browsers, which is what animations are made for. */
int playable_delay(int delay_ms)
{
	return delay_ms < SHORTEST_DELAY_MS ? SUBSTITUTE_DELAY_MS : delay_ms;
}

/* 0 if there is none. */
int exif_orientation(const uint8_t *tiff, size_t size)
{
	uint8_t *block = allocate(sizeof(EXIF_PREFIX) + MAX_EXIF_SIZE, 1);
	ExifEntry *entry = NULL;
	int orientation = 0;
	ExifData *exif;

	size = MIN(size, MAX_EXIF_SIZE);
	memcpy(block, EXIF_PREFIX, sizeof(EXIF_PREFIX));
	memcpy(block + sizeof(EXIF_PREFIX), tiff, size);
	exif = exif_data_new_from_data(block, sizeof(EXIF_PREFIX) + size);
	if (exif)
		entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
	if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
		orientation = exif_get_short(entry->data, exif_data_get_byte_order(exif));
	exif_data_unref(exif);
	free(block);
	return orientation;
}
