/* SPDX-License-Identifier: GPL-2.0-only */
/* A user's bytes as text to draw. */
#ifndef TEXT_INPUT_H
#define TEXT_INPUT_H

#include "options.h"
#include "text/encoding.h"
#include "text/terminal.h"

#define MAX_TEXT_SIZE (64 * KIB)

/* What is fed to @decoding is appended to @text. */
struct text_reader {
	struct decoding decoding;
	struct terminal terminal;
	struct text text;
};

void text_reader_open(struct text_reader *reader, const struct options *options);
struct text text_from_user(const struct options *options);

#endif
