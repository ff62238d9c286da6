/* SPDX-License-Identifier: GPL-2.0-only */
/* Characters, and the colours that terminal codes gave them. */
#ifndef TEXT_TEXT_H
#define TEXT_TEXT_H

#include <stddef.h>

#include "util/unicode.h"

/* Marks an RGB colour, so that 0 can stand for the default. */
#define COLOUR_GIVEN (1 << 24)

struct style {
	uint32_t ink;
	uint32_t paper;
	bool faint;
	bool reversed;
};

/* Has '\n' between lines. */
struct text {
	uint32_t *codes;
	size_t length;
	/* One for each code, or NULL. */
	struct style *styles;
};

void text_append(struct text *text, uint32_t code, struct style style);
void text_remove(struct text *text, size_t start, size_t end);
void text_compose(struct text *text);
void text_free(struct text *text);

#endif
