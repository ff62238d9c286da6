// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include <linux/unaligned.h>

#include "image/lzw.h"

#define HEADER_SIZE		13
#define DESCRIPTOR_SIZE		9
#define CONTROL_SIZE		4
#define MAX_LITERAL_BITS	11
#define HAS_PALETTE		0x80
#define INTERLACED		0x40
#define OPAQUE			(-1)

enum record { EXTENSION = '!', IMAGE = ',', END = ';' };
enum extension { CONTROL = 0xf9, APPLICATION = 0xff };
enum disposal { TO_BACKGROUND = 2, TO_PREVIOUS = 3 };

struct palette {
	/* Red, green and blue for each; NULL if there is none. */
	const uint8_t *colours;
	int count;
};

struct control {
	int disposal;
	int delay_ms;
	int transparent;
};

struct image {
	int left;
	int top;
	int width;
	int height;
	bool interlaced;
	struct palette palette;
	struct control control;
	/* Of its LZW codes. */
	int literal_bits;
};

struct gif {
	struct decoder *decoder;
	struct size screen;
	struct palette palette;
	struct image image;
	/* Without pixels while the images are only being counted. */
	struct picture picture;

	/* What counting finds. */
	int images;
	int images_with_delay;
	int64_t area_of_images;
	bool repeats;

	/* The image that was painted last, with no width if none was, and what it is to uncover. */
	struct image last;
	uint8_t *covered;
};

static const struct image no_image = { .control.transparent = OPAQUE };

static struct palette read_palette(struct decoder *decoder, uint8_t flags)
{
	int count = 2 << (flags & 7);

	return (struct palette) { decoder_take(decoder, (size_t)3 * count), count };
}

/* Returns its size, which is 0 after the last. */
static size_t read_block(struct decoder *decoder, const uint8_t **block)
{
	size_t size = *decoder_take(decoder, 1);

	*block = decoder_take(decoder, size);
	return size;
}

static void read_extension(struct gif *gif)
{
	int kind = *decoder_take(gif->decoder, 1);
	const uint8_t *block;
	size_t size = read_block(gif->decoder, &block);
	bool about_loops = kind == APPLICATION && size == strlen("NETSCAPE2.0") &&
			   (!memcmp(block, "NETSCAPE2.0", size) ||
			    !memcmp(block, "ANIMEXTS1.0", size));

	if (size && kind == CONTROL) {
		if (size != CONTROL_SIZE)
			decoder_damaged(gif->decoder, "a frame's settings have the wrong size");
		gif->image.control = (struct control) {
			.disposal = *block >> 2 & 7,
			.delay_ms = 10 * (int)get_unaligned_le16(block + 1),
			.transparent = *block & 1 ? block[3] : OPAQUE,
		};
	}
	while (size) {
		size = read_block(gif->decoder, &block);
		if (about_loops && size == 3 && *block == 1) {
			int repeats = (int)get_unaligned_le16(block + 1);

			gif->decoder->loops = repeats ? repeats + 1 : 0;
			gif->repeats = true;
		}
	}
}

static void skip_blocks(struct decoder *decoder)
{
	for (const uint8_t *block; read_block(decoder, &block);)
		;
}

static void count_image(struct gif *gif)
{
	const struct image *image = &gif->image;

	/* Some files understate the size of their screen. An image that could fit is clipped. */
	if (image->width > gif->screen.width || image->height > gif->screen.height) {
		gif->picture.width = MAX(gif->picture.width, image->left + image->width);
		gif->picture.height = MAX(gif->picture.height, image->top + image->height);
	}
	decoder_check_frames(gif->decoder, &gif->picture, ++gif->images);
	gif->images_with_delay += gif->image.control.delay_ms > 0;
	gif->area_of_images += (int64_t)image->width * image->height;
	skip_blocks(gif->decoder);
}

/* Returns how many pixels of an image's row are on the screen, and sets where they start. */
static int visible_row(const struct gif *gif, const struct image *image, int y, uint8_t **pixels)
{
	const struct picture *picture = &gif->picture;

	*pixels = picture->rgba;
	if (image->top + y >= picture->height || image->left >= picture->width)
		return 0;
	*pixels += ((size_t)(image->top + y) * picture->width + image->left) * RGBA;
	return MIN(image->width, picture->width - image->left);
}

/* Returns the indices that are left. */
static const uint8_t *paint_rows(struct gif *gif, const uint8_t *indices, int first, int step)
{
	const struct image *image = &gif->image;

	if (!image->palette.colours)
		decoder_damaged(gif->decoder, "it has no palette");
	for (int y = first; y < image->height; y += step, indices += image->width) {
		uint8_t *pixel;
		int width = visible_row(gif, image, y, &pixel);

		for (int x = 0; x < width; x++, pixel += RGBA) {
			int index = indices[x];

			if (index == image->control.transparent || index >= image->palette.count)
				continue;
			memcpy(pixel, image->palette.colours + (size_t)3 * index, 3);
			pixel[3] = 0xff;
		}
	}
	return indices;
}

static void paint_image(struct gif *gif)
{
	const struct image *image = &gif->image;
	size_t data_at = gif->decoder->position;
	int count = image->width * image->height;
	uint8_t *indices = allocate(count, 1);

	lzw_unpack(gif->decoder, image->literal_bits, indices, count);
	gif->decoder->position = data_at;
	skip_blocks(gif->decoder);

	if (image->interlaced) {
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
	const struct image *image = &gif->image;

	if (gif->last.control.delay_ms ||
	    (image->width == gif->picture.width && image->height == gif->picture.height))
		return false;
	if (gif->images_with_delay)
		return 2 * gif->images_with_delay > gif->images;
	return !gif->repeats &&
	       gif->area_of_images <= (int64_t)gif->picture.width * gif->picture.height;
}

static void end_frame(struct gif *gif)
{
	gif->picture.delay_ms = playable_delay(gif->last.control.delay_ms);
	gif->decoder->take_frame(gif->decoder, &gif->picture);
}

static void dispose_of_last(struct gif *gif, size_t picture_size)
{
	if (gif->covered)
		memcpy(gif->picture.rgba, gif->covered, picture_size);
	free(gif->covered);
	gif->covered = NULL;
	if (gif->last.control.disposal != TO_BACKGROUND)
		return;
	for (int y = 0; y < gif->last.height; y++) {
		uint8_t *pixels;
		size_t width = visible_row(gif, &gif->last, y, &pixels);

		memset(pixels, 0, width * RGBA);
	}
}

static void play_image(struct gif *gif)
{
	size_t size = (size_t)gif->picture.width * gif->picture.height * RGBA;

	if (gif->last.width && !continues_frame(gif))
		end_frame(gif);
	dispose_of_last(gif, size);

	gif->last = gif->image;
	if (gif->image.control.disposal == TO_PREVIOUS)
		gif->covered = memcpy(allocate(size, 1), gif->picture.rgba, size);
	paint_image(gif);
}

/* Returns whether the image has pixels, and leaves the decoder at them. */
static bool read_descriptor(struct gif *gif)
{
	struct decoder *decoder = gif->decoder;
	const uint8_t *at = decoder_take(decoder, DESCRIPTOR_SIZE);
	struct image *image = &gif->image;
	bool empty;

	image->left = (int)get_unaligned_le16(at);
	image->top = (int)get_unaligned_le16(at + 2);
	image->width = (int)get_unaligned_le16(at + 4);
	image->height = (int)get_unaligned_le16(at + 6);
	image->interlaced = at[8] & INTERLACED;
	empty = !image->width || !image->height;

	/* An empty image may have nothing after it but the end marker. */
	if (empty && decoder->position + 1 == decoder->file.size)
		return false;
	image->palette = at[8] & HAS_PALETTE ? read_palette(decoder, at[8]) : gif->palette;
	image->literal_bits = *decoder_take(decoder, 1);
	if (image->literal_bits > MAX_LITERAL_BITS)
		decoder_damaged(decoder, "its codes are too wide");
	if (empty)
		skip_blocks(decoder);
	return !empty;
}

static void read_header(struct gif *gif)
{
	const uint8_t *at = decoder_take(gif->decoder, HEADER_SIZE);

	gif->screen.width = (int)get_unaligned_le16(at + 6);
	gif->screen.height = (int)get_unaligned_le16(at + 8);
	gif->picture.width = MAX(gif->picture.width, gif->screen.width);
	gif->picture.height = MAX(gif->picture.height, gif->screen.height);
	if (at[10] & HAS_PALETTE)
		gif->palette = read_palette(gif->decoder, at[10]);
}

static void walk(struct gif *gif, void (*visit_image)(struct gif *gif))
{
	struct decoder *decoder = gif->decoder;

	decoder->position = 0;
	gif->image = no_image;
	read_header(gif);

	for (int record = 0; record != END;) {
		/* A delay with no image after it shows that more than the marker is lost. */
		if (decoder->position == decoder->file.size && gif->images &&
		    !gif->image.control.delay_ms) {
			decoder->unended = true;
			break;
		}
		record = *decoder_take(decoder, 1);
		if (record == EXTENSION) {
			read_extension(gif);
		} else if (record == IMAGE) {
			if (read_descriptor(gif))
				visit_image(gif);
			gif->image = no_image;
		} else if (record != END) {
			decoder_damaged(decoder, "it has a record of an unknown kind");
		}
	}
}

void decode_gif(struct decoder *decoder)
{
	struct gif gif = { .decoder = decoder };

	/* A first walk unpacks nothing, so a truncated or oversized file is refused at once. */
	walk(&gif, count_image);
	gif.picture = decoder_new_picture(decoder, gif.picture.width, gif.picture.height);
	walk(&gif, play_image);
	end_frame(&gif);
	free(gif.covered);
	free(gif.picture.rgba);
}
