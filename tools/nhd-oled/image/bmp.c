// SPDX-License-Identifier: GPL-2.0-only
/* stb_image decodes other formats too, but less strictly than their own libraries. */

#include <stb_image.h>
#include <stdlib.h>

#include "image/decoder.h"

/* Left to itself, stb_image reads zeros past the end. It asks for more only when it needs it. */
static int on_read(void *context, char *data, int size)
{
	struct decoder *decoder = context;
	size_t left = decoder->file.size - decoder->position;
	size_t given = left ? MIN((size_t)size, left) : (size_t)size;

	decoder_read(decoder, data, given);
	return (int)given;
}

static void on_skip(void *context, int size)
{
	decoder_read(context, NULL, size);
}

static int on_end(void *context)
{
	const struct decoder *decoder = context;

	return decoder->position == decoder->file.size;
}

void decode_bmp(struct decoder *decoder)
{
	static const stbi_io_callbacks callbacks = { on_read, on_skip, on_end };
	struct picture picture = { };
	int channels;

	/* A negative height means that the top row comes first. */
	if (stbi_info_from_memory(decoder->file.data, (int)decoder->file.size, &picture.width,
				  &picture.height, &channels))
		decoder_check_size(decoder, picture.width, llabs(picture.height), MAX_MEGAPIXELS);

	picture.rgba = stbi_load_from_callbacks(&callbacks, decoder, &picture.width,
						&picture.height, &channels, RGBA);
	if (!picture.rgba)
		decoder_damaged(decoder, stbi_failure_reason());
	decoder->take_frame(decoder, &picture);
	stbi_image_free(picture.rgba);
}
