// SPDX-License-Identifier: GPL-2.0-only
/*
 * stb_image unpacks the pixels. It misreads many valid headers, so it gets a plain one in place of
 * the file's. It has no run-length decoder.
 */

#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

#include <linux/unaligned.h>

#include "image/decoder.h"

#define FILE_HEADER_SIZE	14
#define CORE_HEADER_SIZE	12
#define INFO_HEADER_SIZE	40
#define OS2_HEADER_SIZE		64
#define V4_HEADER_SIZE		108
#define MAX_COLOURS		256

/* Offsets in the file header, and then in the header that follows it. */
enum { PIXELS_AT = 10 };
enum { WIDTH_AT = 4, HEIGHT_AT = 8, PLANES_AT = 12, DEPTH_AT = 14, PACKING_AT = 16, MASKS_AT = 40 };

enum packing { PLAIN, RLE8, RLE4, MASKS, MASKS_WITH_ALPHA = 6 };
enum escape { END_OF_ROW, END_OF_PICTURE, MOVE };

struct bmp {
	struct decoder *decoder;
	/* As stb_image is to see them. */
	struct {
		uint8_t file[FILE_HEADER_SIZE];
		uint8_t info[V4_HEADER_SIZE];
		/* Blue, green, red and a spare byte. */
		uint8_t palette[MAX_COLOURS][4];
	} header;
	size_t header_size;
	size_t header_given;
	int width;
	/* Negative if the top row comes first. */
	int height;
	unsigned int depth;
	enum packing packing;
};

/* Widens any of the header's versions to the fourth. Returns the size of a palette entry. */
static size_t read_info(struct bmp *bmp)
{
	struct decoder *decoder = bmp->decoder;
	uint32_t size = get_unaligned_le32(decoder_take(decoder, 4));
	uint8_t *info = bmp->header.info;
	const uint8_t *own;

	if (size < CORE_HEADER_SIZE || size > KIB)
		decoder_damaged(decoder, "its header is of no known size");
	own = decoder_take(decoder, size - 4) - 4;
	if (size == CORE_HEADER_SIZE) {
		memcpy(info + WIDTH_AT, own + 4, 2);
		memcpy(info + HEIGHT_AT, own + 6, 2);
		memcpy(info + PLANES_AT, own + 8, 4);
	} else {
		memcpy(info, own, MIN(size, size == OS2_HEADER_SIZE ? MASKS_AT : V4_HEADER_SIZE));
	}
	put_unaligned_le32(V4_HEADER_SIZE, info);
	bmp->width = (int32_t)get_unaligned_le32(info + WIDTH_AT);
	bmp->height = (int32_t)get_unaligned_le32(info + HEIGHT_AT);
	bmp->depth = get_unaligned_le16(info + DEPTH_AT);
	bmp->packing = get_unaligned_le32(info + PACKING_AT);

	if (bmp->packing == MASKS || bmp->packing == MASKS_WITH_ALPHA) {
		if (size == INFO_HEADER_SIZE)
			decoder_read(decoder, info + MASKS_AT, bmp->packing == MASKS ? 12 : 16);
		put_unaligned_le32(MASKS, info + PACKING_AT);
	}
	return size == CORE_HEADER_SIZE ? 3 : 4;
}

/* Leaves the decoder at the pixels. */
static void read_header(struct bmp *bmp)
{
	struct decoder *decoder = bmp->decoder;
	size_t entry_size, pixels_at, colours;

	decoder_read(decoder, bmp->header.file, FILE_HEADER_SIZE);
	entry_size = read_info(bmp);
	decoder_check_size(decoder, bmp->width, llabs(bmp->height), MAX_MEGAPIXELS);
	pixels_at = get_unaligned_le32(bmp->header.file + PIXELS_AT);
	if (pixels_at < decoder->position)
		decoder_damaged(decoder, "its pixels start inside its header");
	if (!bmp->depth || bmp->depth > 32 || !(powerof2(bmp->depth) || bmp->depth == 24))
		decoder_damaged(decoder, "its number of bits a pixel");

	colours = bmp->depth <= 8 ? 1 << bmp->depth : 0;
	for (size_t i = 0; i < colours && decoder->position + entry_size <= pixels_at; i++)
		decoder_read(decoder, bmp->header.palette[i], entry_size);
	decoder_take(decoder, pixels_at - decoder->position);
	bmp->header_size = FILE_HEADER_SIZE + V4_HEADER_SIZE + 4 * colours;
	put_unaligned_le32(bmp->header_size, bmp->header.file + PIXELS_AT);
}

/* The @nth pixel of a run takes its colour from @byte, which holds two if the depth is 4. */
static void set_pixel(const struct bmp *bmp, struct picture *picture, int x, int y, uint8_t byte,
		      int nth)
{
	const uint8_t *colour =
		bmp->header.palette[bmp->packing == RLE8 ? byte : nth % 2 ? byte & 0xf : byte >> 4];
	int row = bmp->height < 0 ? y : picture->height - 1 - y;
	const uint8_t rgba[RGBA] = { colour[2], colour[1], colour[0], 0xff };

	/* Some writers encode each row's padding too. */
	if (x < picture->width)
		memcpy(picture->rgba + ((size_t)row * picture->width + x) * RGBA, rgba, RGBA);
}

/* Pixels that the file skips stay transparent. */
static void unpack_runs(const struct bmp *bmp, struct picture *picture)
{
	struct decoder *decoder = bmp->decoder;
	int x = 0, y = 0, in_a_byte = bmp->packing == RLE8 ? 1 : 2;

	while (y < picture->height) {
		const uint8_t *code, *data;

		if (y == picture->height - 1 && x >= picture->width)
			break;
		code = decoder_take(decoder, 2);
		if (code[0]) {
			for (int i = 0; i < code[0]; i++)
				set_pixel(bmp, picture, x++, y, code[1], i);
		} else if (code[1] == END_OF_ROW) {
			x = 0;
			y++;
		} else if (code[1] == END_OF_PICTURE) {
			return;
		} else if (code[1] == MOVE) {
			data = decoder_take(decoder, 2);
			x += data[0];
			y += data[1];
		} else {
			data = decoder_take(decoder, roundup(howmany(code[1], in_a_byte), 2));
			for (int i = 0; i < code[1]; i++)
				set_pixel(bmp, picture, x++, y, data[i / in_a_byte], i);
		}
		if (x > picture->width + UINT8_MAX)
			decoder_damaged(decoder, "a run goes past the end of its row");
	}
	decoder->unended = decoder->file.size - decoder->position < 2;
}

/* stb_image may ask for more than it needs, so the file's size is checked beforehand. */
static int on_read(void *context, char *data, int size)
{
	struct bmp *bmp = context;
	struct decoder *decoder = bmp->decoder;
	size_t header = MIN((size_t)size, bmp->header_size - bmp->header_given);
	size_t pixels = MIN(size - header, decoder->file.size - decoder->position);

	memcpy(data, (const uint8_t *)&bmp->header + bmp->header_given, header);
	bmp->header_given += header;
	decoder_read(decoder, data + header, pixels);
	return (int)(header + pixels);
}

/* Only a row's padding is skipped. */
static void on_skip(void *context, int size)
{
	decoder_take(((struct bmp *)context)->decoder, size);
}

static int on_end(void *context)
{
	const struct decoder *decoder = ((struct bmp *)context)->decoder;

	return decoder->position == decoder->file.size;
}

void decode_bmp(struct decoder *decoder)
{
	static const stbi_io_callbacks callbacks = { on_read, on_skip, on_end };
	struct bmp bmp = { decoder };
	struct picture picture = { };
	int channels;

	read_header(&bmp);
	if (bmp.packing == RLE8 || bmp.packing == RLE4) {
		picture = decoder_new_picture(decoder, bmp.width, abs(bmp.height));
		unpack_runs(&bmp, &picture);
		decoder_finish(decoder, &picture);
		return;
	}

	if (bmp.packing != PLAIN && bmp.packing != MASKS && bmp.packing != MASKS_WITH_ALPHA)
		decoder_damaged(decoder, "its kind of compression");
	if ((size_t)howmany(bmp.width * bmp.depth, 32) * 4 * abs(bmp.height) >
	    decoder->file.size - decoder->position)
		decoder_truncated(decoder);
	picture.rgba = stbi_load_from_callbacks(&callbacks, &bmp, &picture.width, &picture.height,
						&channels, RGBA);
	if (!picture.rgba)
		decoder_damaged(decoder, stbi_failure_reason());
	decoder->take_frame(decoder, &picture);
	stbi_image_free(picture.rgba);
}
