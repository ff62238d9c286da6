// SPDX-License-Identifier: GPL-2.0-only
/* Tells the formats apart. */

#include <string.h>

#include "image/decoder.h"

void decode_image(struct decoder *decoder)
{
	static const struct {
		const char *magic;
		void (*decode)(struct decoder *decoder);
	} formats[] = {
		{ "\x89PNG", decode_png },
		{ "\xff\xd8\xff", decode_jpeg },
		{ "GIF8", decode_gif },
		{ "BM", decode_bmp },
	};

	decoder->loops = 1;
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		size_t size = strlen(formats[i].magic);

		if (decoder->file.size >= size &&
		    !memcmp(decoder->file.data, formats[i].magic, size)) {
			formats[i].decode(decoder);
			return;
		}
	}
	fail(EXIT_BAD_INPUT, "%s is %s", decoder->name,
	     decoder->file.size ? "not a PNG, JPEG, BMP or GIF file" : "empty");
}
