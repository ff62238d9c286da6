// SPDX-License-Identifier: GPL-2.0-only
/* A GIF image's data. Literals may be wider than 8 bits, as browsers allow. */

#include "image/lzw.h"

#define MAX_CODE_BITS	12
#define TABLE_SIZE	(1 << MAX_CODE_BITS)

struct bit_reader {
	struct decoder *decoder;
	int left_in_block;
	uint32_t bits;
	int count;
};

/* Every string in the table has been written already, so it is a place in the output. */
struct string {
	uint32_t start;
	uint32_t length;
};

static int read_code(struct bit_reader *reader, int width)
{
	int code;

	while (reader->count < width) {
		if (!reader->left_in_block)
			reader->left_in_block = *decoder_take(reader->decoder, 1);
		if (!reader->left_in_block--)
			decoder_damaged(reader->decoder, "an image has too few pixels");
		reader->bits |= *decoder_take(reader->decoder, 1) << reader->count;
		reader->count += 8;
	}
	code = (int)reader->bits & ((1 << width) - 1);
	reader->bits >>= width;
	reader->count -= width;
	return code;
}

/* Reads only as far as it needs to. */
void lzw_unpack(struct decoder *decoder, int literal_bits, uint8_t *pixels, size_t count)
{
	int clear = 1 << literal_bits, first_string = clear + 2, next = first_string;
	struct bit_reader reader = { decoder };
	struct string table[TABLE_SIZE];
	int width = literal_bits + 1;

	for (size_t done = 0; done < count;) {
		int code = read_code(&reader, width);
		size_t start = done;

		if (code == clear) {
			next = first_string;
			width = literal_bits + 1;
			continue;
		}
		if (code < clear)
			pixels[done++] = code;
		else if (code < first_string || code >= next)
			decoder_damaged(decoder, "an image has a bad code");
		else
			while (done < MIN(start + table[code].length, count)) {
				pixels[done] = pixels[table[code].start + done - start];
				done++;
			}

		/* The new string is this one and whichever pixel comes next. */
		if (next < TABLE_SIZE)
			table[next++] = (struct string) { start, done - start + 1 };
		if (next > 1 << width)
			width++;
	}
}
