/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TEXT_INPUT_H
#define TEXT_INPUT_H

#include "options.h"
#include "util/unicode.h"

#define MAX_TEXT_SIZE		(64 * KIB)

/* Composed (NFC) code points, with '\n' between lines and no tabs. */
struct text {
	uint32_t *codes;
	size_t length;
};

struct text text_decode(const uint8_t *bytes, size_t size, const char *name);
struct text text_from_user(const struct options *options);

#endif
