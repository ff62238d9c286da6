// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>
#include <string.h>

#include <jpeglib.h>
#include <jerror.h>

#include "image/decoder.h"

#define EXIF_MARKER		(JPEG_APP0 + 1)
#define EXIF_PREFIX_SIZE	6
#define MAX_REDUCTION		8
/* A JPEG is reduced as it is decoded, but one of several scans is first held whole. */
#define MAX_JPEG_MEGAPIXELS	260
#define MAX_HELD_MEGAPIXELS	65

static void on_error(j_common_ptr jpeg)
{
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	decoder_damaged(jpeg->client_data, message);
}

/* The library only warns of lost data, and paints it grey. */
static void on_message(j_common_ptr jpeg, int level)
{
	struct decoder *decoder = jpeg->client_data;

	switch (jpeg->err->msg_code) {
	case JWRN_JPEG_EOF:
		decoder->unended = true;
		break;
	case JWRN_HIT_MARKER:
	case JWRN_HUFF_BAD_CODE:
	case JWRN_MUST_RESYNC:
	case JWRN_BOGUS_PROGRESSION:
		on_error(jpeg);
	default:
		break;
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
	int enough = decoder->scaling == SCALE_NONE ?
		     INT32_MAX : MAX(decoder->canvas->width, decoder->canvas->height);

	jpeg->scale_num = 1;
	jpeg->scale_denom = MAX_REDUCTION;
	while (jpeg->scale_denom > 1 && shorter / (int)jpeg->scale_denom < enough)
		jpeg->scale_denom /= 2;
	jpeg_calc_output_dimensions(jpeg);
}

static void check_size(struct jpeg_decompress_struct *jpeg, const struct decoder *decoder)
{
	decoder_check_size(decoder, jpeg->image_width, jpeg->image_height, MAX_JPEG_MEGAPIXELS);
	if (jpeg_has_multiple_scans(jpeg) &&
	    (int64_t)jpeg->image_width * jpeg->image_height > MAX_HELD_MEGAPIXELS * 1000000)
		fail(EXIT_BAD_INPUT,
		     "%s is too large at %ux%u: the limit is %d megapixels for a progressive JPEG; jpegtran makes it a plain one",
		     decoder->name, jpeg->image_width, jpeg->image_height, MAX_HELD_MEGAPIXELS);
}

/* A file can also end between scans, and an arithmetic scan anywhere, with no complaint. */
static bool is_surely_whole(const struct jpeg_decompress_struct *jpeg)
{
	for (int component = 0; component < jpeg->num_components; component++) {
		if (!jpeg->comp_info[component].quant_table)
			return false;
		for (int i = 0; jpeg->coef_bits && i < DCTSIZE2; i++)
			if (jpeg->coef_bits[component][i])
				return false;
	}
	return !jpeg->arith_code;
}

void decode_jpeg(struct decoder *decoder)
{
	struct jpeg_decompress_struct jpeg = { .client_data = decoder };
	struct jpeg_error_mgr errors;
	struct picture picture;

	jpeg.err = jpeg_std_error(&errors);
	errors.error_exit = on_error;
	errors.emit_message = on_message;
	jpeg_create_decompress(&jpeg);
	jpeg_mem_src(&jpeg, decoder->file.data, decoder->file.size);
	jpeg_save_markers(&jpeg, EXIF_MARKER, 0xffff);
	jpeg_read_header(&jpeg, TRUE);
	check_size(&jpeg, decoder);

	if (jpeg.out_color_space != JCS_CMYK)
		jpeg.out_color_space = JCS_EXT_RGBA;
	choose_reduction(&jpeg, decoder);
	picture = decoder_new_picture(decoder, jpeg.output_width, jpeg.output_height);
	picture.orientation = find_orientation(&jpeg);

	jpeg_start_decompress(&jpeg);
	while (jpeg.output_scanline < jpeg.output_height) {
		JSAMPROW row = picture.rgba + (size_t)jpeg.output_scanline * picture.width * RGBA;

		jpeg_read_scanlines(&jpeg, &row, 1);
	}
	if (jpeg.out_color_space == JCS_CMYK)
		cmyk_to_rgba(&picture, jpeg.saw_Adobe_marker);
	if (decoder->unended && !is_surely_whole(&jpeg))
		decoder_truncated(decoder);
	jpeg_finish_decompress(&jpeg);
	jpeg_destroy_decompress(&jpeg);
	decoder_finish(decoder, &picture);
}
