// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "text/input.h"

static void take(struct decoding *decoding, uint32_t code)
{
	struct text_reader *reader = (struct text_reader *)decoding;

	terminal_take(&reader->terminal, code, &reader->text);
}

void text_reader_open(struct text_reader *reader, const struct options *options)
{
	*reader = (struct text_reader) {
		.decoding = { text_is_piped(options) ? input_name("-") : "the text", take },
	};
	if (options->encoding)
		decoding_choose(&reader->decoding, options->encoding);
}

static struct blob join_arguments(const struct options *options)
{
	struct blob joined = { allocate(MAX_TEXT_SIZE + 1, 1) };

	for (int i = 0; i < options->argument_count; i++) {
		size_t room = MAX_TEXT_SIZE + 1 - joined.size;

		joined.size += snprintf((char *)joined.data + joined.size, room, "%s%s",
					i ? " " : "", options->arguments[i]);
		if (joined.size > MAX_TEXT_SIZE)
			fail(EXIT_BAD_INPUT, "the text is too long: the limit is %zu KiB",
			     MAX_TEXT_SIZE / KIB);
	}
	return joined;
}

/* The arguments with spaces between, as echo has them, or else standard input. Composed. */
struct text text_from_user(const struct options *options)
{
	struct text_reader reader;
	struct text *text = &reader.text;
	struct blob input;

	text_reader_open(&reader, options);
	input = text_is_piped(options) ? read_input("-", MAX_TEXT_SIZE) : join_arguments(options);
	decoding_feed(&reader.decoding, input.data, input.size, true);
	decoding_close(&reader.decoding);
	free(input.data);

	while (text->length && text->codes[text->length - 1] == '\n')
		text->length--;
	text_compose(text);
	return *text;
}
