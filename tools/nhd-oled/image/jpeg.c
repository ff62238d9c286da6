// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>
#include <jerror.h>

#include "image/decoder.h"

#define EXIF_MARKER		(JPEG_APP0 + 1)
#define EXIF_PREFIX_SIZE	6
#define MAX_REDUCTION		8

static void on_error(j_common_ptr jpeg)
{
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	decoder_damaged(jpeg->client_data, message);
}

/* The library only warns of lost data, and paints it grey. */
static void on_message(j_common_ptr jpeg, int level)
{
	switch (jpeg->err->msg_code) {
	case JWRN_JPEG_EOF:
		decoder_truncated(jpeg->client_data);
	case JWRN_HIT_MARKER:
	case JWRN_HUFF_BAD_CODE:
	case JWRN_MUST_RESYNC:
	case JWRN_BOGUS_PROGRESSION:
		on_error(jpeg);
	}
}

static int find_orientation(const struct jpeg_decompress_struct *jpeg)
{
	for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
		if (marker->data_length > EXIF_PREFIX_SIZE &&
		    !memcmp(marker->data, "Exif\0", EXIF_PREFIX_SIZE))
			return exif_orientation(marker->data + EXIF_PREFIX_SIZE,
						marker->data_length - EXIF_PREFIX_SIZE);
	return 0;
}

/* Adobe's files, the only common ones, store each ink inverted. */
static void cmyk_to_rgba(struct picture *picture, bool inverted)
{
	uint8_t *end = picture->rgba + (size_t)picture->width * picture->height * RGBA;
	int flip = inverted ? 0 : 0xff;

	for (uint8_t *pixel = picture->rgba; pixel < end; pixel += RGBA) {
		for (int channel = 0; channel < 3; channel++)
			pixel[channel] = (pixel[channel] ^ flip) * (pixel[3] ^ flip) / 0xff;
		pixel[3] = 0xff;
	}
}

static void choose_reduction(struct jpeg_decompress_struct *jpeg, const struct decoder *decoder)
{
	int shorter = (int)MIN(jpeg->image_width, jpeg->image_height);

	jpeg->scale_num = 1;
	jpeg->scale_denom = MAX_REDUCTION;
	while (jpeg->scale_denom > 1 && shorter / (int)jpeg->scale_denom < decoder->enough_pixels)
		jpeg->scale_denom /= 2;
	jpeg_calc_output_dimensions(jpeg);
}

void decode_jpeg(struct decoder *decoder)
{
	struct jpeg_decompress_struct jpeg = { .client_data = decoder };
	struct picture picture = { };
	struct jpeg_error_mgr errors;

	jpeg.err = jpeg_std_error(&errors);
	errors.error_exit = on_error;
	errors.emit_message = on_message;
	jpeg_create_decompress(&jpeg);
	jpeg_mem_src(&jpeg, decoder->file.data, decoder->file.size);
	jpeg_save_markers(&jpeg, EXIF_MARKER, 0xffff);
	jpeg_read_header(&jpeg, TRUE);
	decoder_check_size(decoder, jpeg.image_width, jpeg.image_height, MAX_JPEG_MEGAPIXELS);
	picture.orientation = find_orientation(&jpeg);

	if (jpeg.out_color_space != JCS_CMYK)
		jpeg.out_color_space = JCS_EXT_RGBA;
	choose_reduction(&jpeg, decoder);
	decoder_check_size(decoder, jpeg.output_width, jpeg.output_height, MAX_MEGAPIXELS);
	picture.width = (int)jpeg.output_width;
	picture.height = (int)jpeg.output_height;
	picture.rgba = allocate((size_t)picture.width * picture.height, RGBA);

	jpeg_start_decompress(&jpeg);
	while (jpeg.output_scanline < jpeg.output_height) {
		JSAMPROW row = picture.rgba + (size_t)jpeg.output_scanline * picture.width * RGBA;

		jpeg_read_scanlines(&jpeg, &row, 1);
	}
	if (jpeg.out_color_space == JCS_CMYK)
		cmyk_to_rgba(&picture, jpeg.saw_Adobe_marker);
	jpeg_finish_decompress(&jpeg);
	jpeg_destroy_decompress(&jpeg);

	decoder->take_frame(decoder, &picture);
	free(picture.rgba);
}
