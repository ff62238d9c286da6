/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TEXT_UNICODE_H
#define TEXT_UNICODE_H

#include "options.h"

#define REPLACEMENT_CHARACTER	0xfffd
#define MAX_TEXT_SIZE		(64 * KIB)

/* Composed (NFC) code points, with '\n' between lines and no tabs. */
struct text {
	uint32_t *codes;
	size_t length;
};

struct text text_decode(const uint8_t *bytes, size_t size, const char *name);
struct text text_from_user(const struct options *options);
bool is_mark(uint32_t code);
void print_utf8(FILE *stream, uint32_t code);
const char *printable(uint32_t code, char buffer[static 8]);

#endif
