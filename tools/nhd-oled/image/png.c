// SPDX-License-Identifier: GPL-2.0-only

#include <endian.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"

#define SIGNATURE_SIZE	8
/* A length and a type before the data, and a checksum after. */
#define CHUNK_OVERHEAD	12

static const uint8_t end_chunk[CHUNK_OVERHEAD] = "\0\0\0\0IEND\xae\x42\x60\x82";

static void on_error(png_structp png, png_const_charp message)
{
	decoder_damaged(png_get_error_ptr(png), message);
}

/* These concern colour profiles and the like, which leave the pixels whole. */
static void on_warning(png_structp png, png_const_charp message)
{
}

static void on_read(png_structp png, png_bytep data, size_t size)
{
	decoder_read(png_get_io_ptr(png), data, size);
}

/* Saves decoding most of a large file only to refuse it. */
static void find_end(struct decoder *decoder)
{
	const uint8_t *at = decoder->file.data + SIGNATURE_SIZE;
	size_t left = decoder->file.size - SIGNATURE_SIZE;

	while (left >= CHUNK_OVERHEAD) {
		uint32_t size;

		memcpy(&size, at, sizeof(size));
		if (!memcmp(at + sizeof(size), "IEND", 4))
			return;
		if (be32toh(size) > left - CHUNK_OVERHEAD)
			decoder_truncated(decoder);
		at += CHUNK_OVERHEAD + be32toh(size);
		left -= CHUNK_OVERHEAD + be32toh(size);
	}
	if (memcmp(at, end_chunk, left) != 0)
		decoder_truncated(decoder);
	decoder->unended = true;
}

void decode_png(struct decoder *decoder)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, decoder, on_error,
						 on_warning);
	png_infop info = png_create_info_struct(png);
	struct picture picture;
	png_uint_32 exif_size;
	png_bytep exif;
	size_t pitch;
	int passes;

	if (!info)
		fail_out_of_memory();
	png_set_read_fn(png, decoder, on_read);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	picture = decoder_new_picture(decoder, png_get_image_width(png, info),
				      png_get_image_height(png, info));
	find_end(decoder);

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	pitch = png_get_rowbytes(png, info);
	while (passes--)
		for (int y = 0; y < picture.height; y++)
			png_read_row(png, picture.rgba + y * pitch, NULL);
	if (!decoder->unended)
		png_read_end(png, info);

	if (png_get_eXIf_1(png, info, &exif_size, &exif))
		picture.orientation = exif_orientation(exif, exif_size);
	decoder_finish(decoder, &picture);
	png_destroy_read_struct(&png, &info, NULL);
}
