/* SPDX-License-Identifier: GPL-2.0-only */
/* The one place where a user's bytes become characters. They may come in pieces of any size. */
#ifndef TEXT_ENCODING_H
#define TEXT_ENCODING_H

#include <iconv.h>

#include "util/file.h"

/* What has gone before, which tells a character that was cut from a byte of Windows-1252. */
struct utf8_context {
	/* A bit for each byte from 0xc0 that has begun a whole character. */
	uint64_t leads;
	/* The last character; 0 at the start, and after a stray byte. */
	uint32_t last;
	bool in_line;
};

struct decoding {
	/* Of the input, for messages. */
	const char *name;
	/* Takes each character. */
	void (*take)(struct decoding *decoding, uint32_t code);
	/* For a stream that has to go on: what is not text is dropped, and never refused. */
	bool lenient;

	/* NULL for UTF-8, with Windows-1252 where it is not that. */
	const char *encoding;
	iconv_t converter;
	bool chosen;
	bool guessed;
	bool warned;
	bool warned_of_damage;
	struct utf8_context context;

	/* The start of a character whose end has not come. */
	uint8_t held[16];
	size_t held_size;
	unsigned long long offset;
	unsigned long long lines;
	bool has_text;
	bool after_nul;
};

void decoding_choose(struct decoding *decoding, const char *encoding);
void decoding_feed(struct decoding *decoding, const uint8_t *bytes, size_t size, bool last);
void decoding_close(struct decoding *decoding);

#endif
