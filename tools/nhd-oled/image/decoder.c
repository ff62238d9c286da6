// SPDX-License-Identifier: GPL-2.0-only

#include <libexif/exif-data.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"

#define EXIF_PREFIX		"Exif\0"
#define MAX_EXIF_SIZE		0xfff0

void decoder_truncated(const struct decoder *decoder)
{
	fail(EXIT_BAD_INPUT, "%s is truncated: it ends after %zu bytes", decoder->name,
	     decoder->file.size);
}

void decoder_damaged(const struct decoder *decoder, const char *cause)
{
	fail(EXIT_BAD_INPUT, "%s is damaged or unsupported: %s", decoder->name, cause);
}

/* NULL skips the bytes. */
void decoder_read(struct decoder *decoder, void *data, size_t size)
{
	if (size > decoder->file.size - decoder->position)
		decoder_truncated(decoder);
	if (data)
		memcpy(data, decoder->file.data + decoder->position, size);
	decoder->position += size;
}

void decoder_check_size(const struct decoder *decoder, int64_t width, int64_t height,
			int megapixels)
{
	if (width < 1 || height < 1)
		decoder_damaged(decoder, "it has no pixels");
	if (width * height > megapixels * INT64_C(1000000))
		fail(EXIT_BAD_INPUT, "%s is too large at %lldx%lld: the limit is %d megapixels",
		     decoder->name, (long long)width, (long long)height, megapixels);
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
