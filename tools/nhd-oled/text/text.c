// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <uninorm.h>

#include "text/text.h"
#include "util/memory.h"

void text_append(struct text *text, uint32_t code, struct style style)
{
	text->codes = make_room(text->codes, text->length, sizeof(*text->codes));
	text->styles = make_room(text->styles, text->length, sizeof(*text->styles));
	text->codes[text->length] = code;
	text->styles[text->length++] = style;
}

void text_remove(struct text *text, size_t start, size_t end)
{
	size_t rest = text->length - end;

	if (start == end)
		return;
	memmove(text->codes + start, text->codes + end, rest * sizeof(*text->codes));
	memmove(text->styles + start, text->styles + end, rest * sizeof(*text->styles));
	text->length = start + rest;
}

static bool is_same(const struct style *one, const struct style *other)
{
	return one->ink == other->ink && one->paper == other->paper && one->faint == other->faint &&
	       one->reversed == other->reversed;
}

/* To NFC. An accent takes the style of its letter. */
void text_compose(struct text *text)
{
	struct text composed = { };

	for (size_t start = 0, end; start < text->length; start = end) {
		const struct style *style = &text->styles[start];
		uint32_t *codes;
		size_t length;

		end = start + 1;
		while (end < text->length &&
		       (is_same(&text->styles[end], style) || is_mark(text->codes[end])))
			end++;
		codes = or_exit(u32_normalize(UNINORM_NFC, text->codes + start, end - start, NULL,
					      &length));
		for (size_t i = 0; i < length; i++)
			text_append(&composed, codes[i], *style);
		free(codes);
	}
	text_free(text);
	*text = composed;
}

void text_free(struct text *text)
{
	free(text->codes);
	free(text->styles);
}
