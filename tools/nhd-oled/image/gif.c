// SPDX-License-Identifier: GPL-2.0-only

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include <linux/unaligned.h>

#include "image/lzw.h"

#define DESCRIPTOR_SIZE		9
#define MAX_LITERAL_BITS	11

struct gif {
	struct decoder *decoder;
	GifFileType *file;
	GraphicsControlBlock control;
	/* Of the image's LZW codes. */
	int literal_bits;
	/* Without pixels while the images are only being counted. */
	struct picture picture;

	/* What counting finds. */
	int images;
	int images_with_delay;
	int64_t area_of_images;
	bool repeats;

	/* The image that was painted last. */
	struct {
		bool exists;
		GifImageDesc place;
		GraphicsControlBlock control;
		uint8_t *covered;
	} last;
};

static const GraphicsControlBlock no_control = { .TransparentColor = NO_TRANSPARENT_COLOR };

static int on_read(GifFileType *file, GifByteType *data, int size)
{
	decoder_read(file->UserData, data, size);
	return size;
}

static void check(const struct gif *gif, int result)
{
	if (result != GIF_OK)
		decoder_damaged(gif->decoder, GifErrorString(gif->file->Error) ?: "bad data");
}

/* Each block starts with its length. */
static void read_extension(struct gif *gif)
{
	bool about_loops = false;
	GifByteType *block;
	int kind;

	check(gif, DGifGetExtension(gif->file, &kind, &block));
	if (block && kind == GRAPHICS_EXT_FUNC_CODE)
		check(gif, DGifExtensionToGCB(block[0], block + 1, &gif->control));
	if (block && kind == APPLICATION_EXT_FUNC_CODE && block[0] == strlen("NETSCAPE2.0"))
		about_loops = !memcmp(block + 1, "NETSCAPE2.0", block[0]) ||
			      !memcmp(block + 1, "ANIMEXTS1.0", block[0]);

	while (block) {
		check(gif, DGifGetExtensionNext(gif->file, &block));
		if (about_loops && block && block[0] == 3 && block[1] == 1) {
			int repeats = (int)get_unaligned_le16(block + 2);

			gif->decoder->loops = repeats ? repeats + 1 : 0;
			gif->repeats = true;
		}
	}
}

static void skip_blocks(struct decoder *decoder)
{
	for (size_t size; (size = *decoder_take(decoder, 1));)
		decoder_take(decoder, size);
}

static void count_image(struct gif *gif)
{
	const GifImageDesc *image = &gif->file->Image;

	/* Some files understate the size of their screen. An image that could fit is clipped. */
	if (image->Width > gif->file->SWidth || image->Height > gif->file->SHeight) {
		gif->picture.width = MAX(gif->picture.width, image->Left + image->Width);
		gif->picture.height = MAX(gif->picture.height, image->Top + image->Height);
	}
	decoder_check_frames(gif->decoder, &gif->picture, ++gif->images);
	gif->images_with_delay += gif->control.DelayTime > 0;
	gif->area_of_images += (int64_t)image->Width * image->Height;
	skip_blocks(gif->decoder);
}

/* Returns how many pixels of an image's row are on the screen, and sets where they start. */
static int visible_row(const struct gif *gif, const GifImageDesc *image, int y, uint8_t **pixels)
{
	const struct picture *picture = &gif->picture;

	*pixels = picture->rgba;
	if (image->Top + y >= picture->height || image->Left >= picture->width)
		return 0;
	*pixels += ((size_t)(image->Top + y) * picture->width + image->Left) * RGBA;
	return MIN(image->Width, picture->width - image->Left);
}

/* Returns the indices that are left. */
static const uint8_t *paint_rows(struct gif *gif, const uint8_t *indices, int first, int step)
{
	const GifImageDesc *image = &gif->file->Image;
	const ColorMapObject *palette = image->ColorMap ?: gif->file->SColorMap;

	if (!palette)
		decoder_damaged(gif->decoder, "it has no palette");
	for (int y = first; y < image->Height; y += step, indices += image->Width) {
		uint8_t *pixel;
		int width = visible_row(gif, image, y, &pixel);

		for (int x = 0; x < width; x++, pixel += RGBA) {
			int index = indices[x];

			if (index == gif->control.TransparentColor || index >= palette->ColorCount)
				continue;
			pixel[0] = palette->Colors[index].Red;
			pixel[1] = palette->Colors[index].Green;
			pixel[2] = palette->Colors[index].Blue;
			pixel[3] = 0xff;
		}
	}
	return indices;
}

static void paint_image(struct gif *gif)
{
	const GifImageDesc *image = &gif->file->Image;
	size_t data_at = gif->decoder->position;
	int count = image->Width * image->Height;
	uint8_t *indices = allocate(count, 1);

	if (gif->literal_bits > 8)
		lzw_unpack(gif->decoder, gif->literal_bits, indices, count);
	else
		check(gif, DGifGetLine(gif->file, indices, count));
	gif->decoder->position = data_at;
	skip_blocks(gif->decoder);

	if (image->Interlace) {
		const uint8_t *rest = paint_rows(gif, indices, 0, 8);

		for (int step = 8; step > 1; step /= 2)
			rest = paint_rows(gif, rest, step / 2, step);
	} else {
		paint_rows(gif, indices, 0, 1);
	}
	free(indices);
}

/*
 * By the format, an image with no delay is part of the same frame as the next. But many
 * animations have none and rely on browsers to add one, so it takes other evidence too.
 */
static bool continues_frame(const struct gif *gif)
{
	const GifImageDesc *image = &gif->file->Image;

	if (gif->last.control.DelayTime ||
	    (image->Width == gif->picture.width && image->Height == gif->picture.height))
		return false;
	if (gif->images_with_delay)
		return 2 * gif->images_with_delay > gif->images;
	return !gif->repeats &&
	       gif->area_of_images <= (int64_t)gif->picture.width * gif->picture.height;
}

static void end_frame(struct gif *gif)
{
	gif->picture.delay_ms = playable_delay(10 * gif->last.control.DelayTime);
	gif->decoder->take_frame(gif->decoder, &gif->picture);
}

static void dispose_of_last(struct gif *gif, size_t picture_size)
{
	if (gif->last.covered)
		memcpy(gif->picture.rgba, gif->last.covered, picture_size);
	free(gif->last.covered);
	gif->last.covered = NULL;
	if (gif->last.control.DisposalMode != DISPOSE_BACKGROUND)
		return;
	for (int y = 0; y < gif->last.place.Height; y++) {
		uint8_t *pixels;
		size_t width = visible_row(gif, &gif->last.place, y, &pixels);

		memset(pixels, 0, width * RGBA);
	}
}

static void play_image(struct gif *gif)
{
	size_t size = (size_t)gif->picture.width * gif->picture.height * RGBA;

	if (gif->last.exists && !continues_frame(gif))
		end_frame(gif);
	dispose_of_last(gif, size);

	gif->last.exists = true;
	gif->last.place = gif->file->Image;
	gif->last.control = gif->control;
	if (gif->control.DisposalMode == DISPOSE_PREVIOUS)
		gif->last.covered = memcpy(allocate(size, 1), gif->picture.rgba, size);
	paint_image(gif);
}

/* Returns whether the image has pixels, and leaves the decoder at them. */
static bool read_descriptor(struct gif *gif)
{
	struct decoder *decoder = gif->decoder;
	const uint8_t *at = decoder_take(decoder, DESCRIPTOR_SIZE);
	bool empty = !get_unaligned_le16(at + 4) || !get_unaligned_le16(at + 6);

	/* An empty image may have nothing after it but the end marker. */
	if (empty && decoder->position + 1 == decoder->file.size)
		return false;
	decoder->position -= DESCRIPTOR_SIZE;

	/* on_read() never fails, so this error is giflib's way to refuse wide literals. */
	if (DGifGetImageHeader(gif->file) != GIF_OK && gif->file->Error != D_GIF_ERR_READ_FAILED)
		check(gif, GIF_ERROR);
	gif->literal_bits = decoder->file.data[decoder->position - 1];
	if (gif->literal_bits > MAX_LITERAL_BITS)
		decoder_damaged(decoder, "its codes are too wide");
	if (empty)
		skip_blocks(decoder);
	return !empty;
}

static void walk(struct gif *gif, void (*visit_image)(struct gif *gif))
{
	GifRecordType record = UNDEFINED_RECORD_TYPE;
	struct decoder *decoder = gif->decoder;
	int error;

	decoder->position = 0;
	gif->control = no_control;
	gif->file = DGifOpen(decoder, on_read, &error);
	if (!gif->file)
		decoder_damaged(decoder, GifErrorString(error) ?: "bad header");
	gif->picture.width = MAX(gif->picture.width, gif->file->SWidth);
	gif->picture.height = MAX(gif->picture.height, gif->file->SHeight);

	while (record != TERMINATE_RECORD_TYPE) {
		/* A delay with no image after it shows that more than the marker is lost. */
		if (decoder->position == decoder->file.size && gif->images &&
		    !gif->control.DelayTime) {
			decoder->unended = true;
			break;
		}
		check(gif, DGifGetRecordType(gif->file, &record));
		if (record == EXTENSION_RECORD_TYPE) {
			read_extension(gif);
		} else if (record == IMAGE_DESC_RECORD_TYPE) {
			if (read_descriptor(gif))
				visit_image(gif);
			gif->control = no_control;
		}
	}
	DGifCloseFile(gif->file, &error);
}

void decode_gif(struct decoder *decoder)
{
	struct gif gif = { .decoder = decoder };

	/* A first walk unpacks nothing, so a truncated or oversized file is refused at once. */
	walk(&gif, count_image);
	gif.picture = decoder_new_picture(decoder, gif.picture.width, gif.picture.height);
	walk(&gif, play_image);
	end_frame(&gif);
	free(gif.last.covered);
	free(gif.picture.rgba);
}
