// SPDX-License-Identifier: GPL-2.0-only

#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"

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

void decode_png(struct decoder *decoder)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, decoder, on_error,
						 on_warning);
	png_infop info = png_create_info_struct(png);
	struct picture picture = { };
	png_uint_32 exif_size;
	png_bytep exif;
	size_t pitch;
	int passes;

	if (!info)
		fail(EXIT_FAILURE, "out of memory");
	png_set_read_fn(png, decoder, on_read);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_read_info(png, info);
	picture.width = (int)png_get_image_width(png, info);
	picture.height = (int)png_get_image_height(png, info);
	decoder_check_size(decoder, picture.width, picture.height, MAX_MEGAPIXELS);
	/* Saves decoding most of a large file only to refuse it. */
	if (!memmem(decoder->file.data, decoder->file.size, "IEND", 4))
		decoder_truncated(decoder);

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	pitch = png_get_rowbytes(png, info);
	picture.rgba = allocate(picture.height, pitch);
	while (passes--)
		for (int y = 0; y < picture.height; y++)
			png_read_row(png, picture.rgba + y * pitch, NULL);
	png_read_end(png, info);

	if (png_get_eXIf_1(png, info, &exif_size, &exif))
		picture.orientation = exif_orientation(exif, exif_size);
	decoder->take_frame(decoder, &picture);
	free(picture.rgba);
	png_destroy_read_struct(&png, &info, NULL);
}
