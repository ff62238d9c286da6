// SPDX-License-Identifier: GPL-2.0-only
/* The one place where a user's bytes become characters. */

#include <stdlib.h>
#include <string.h>
#include <uninorm.h>
#include <unistr.h>

#include "text/input.h"

#define BYTE_ORDER_MARK	0xfeff
#define DOS_END_OF_FILE	0x1a
#define TAB_STOP	4

struct encoding {
	const char *name;
	size_t unit_size;
	bool big_endian;
	const char *mark;
};

enum { UTF32LE, UTF32BE, UTF16LE, UTF16BE, UTF8 };

static const struct encoding encodings[] = {
	[UTF32LE] = { "UTF-32", 4, false, "\xff\xfe\0\0" },
	[UTF32BE] = { "UTF-32", 4, true, "\0\0\xfe\xff" },
	[UTF16LE] = { "UTF-16", 2, false, "\xff\xfe" },
	[UTF16BE] = { "UTF-16", 2, true, "\xfe\xff" },
	[UTF8] = { "UTF-8", 1 },
};

static const struct encoding *detect_encoding(const uint8_t *bytes, size_t size)
{
	size_t zeros[2] = { };

	for (const struct encoding *at = encodings; at->mark; at++)
		if (size >= at->unit_size && !memcmp(bytes, at->mark, at->unit_size))
			return at;

	/* With no mark, UTF-16 shows by the zeros beside its ASCII. A stray NUL is not enough. */
	for (size_t i = 0; i < size; i++)
		zeros[i % 2] += !bytes[i];
	if (size % 2 || (zeros[0] + zeros[1] < 2 && size > 2) || 8 * (zeros[0] + zeros[1]) < size)
		return &encodings[UTF8];
	if (zeros[1] > 4 * zeros[0])
		return &encodings[UTF16LE];
	return &encodings[zeros[0] > 4 * zeros[1] ? UTF16BE : UTF8];
}

static uint32_t unit_at(const struct encoding *encoding, const uint8_t *bytes)
{
	uint32_t unit = 0;

	for (size_t i = 0; i < encoding->unit_size; i++)
		unit = unit << 8 | bytes[encoding->big_endian ? i : encoding->unit_size - 1 - i];
	return unit;
}

/* Returns how many units the character takes, or less than 1 if it is invalid. */
static int decode_one(const struct encoding *encoding, const uint8_t *bytes, size_t size,
		      uint32_t *code)
{
	uint16_t pair[2];
	uint32_t unit;

	if (size < encoding->unit_size)
		return 0;
	if (encoding->unit_size == 1)
		return u8_mbtoucr(code, bytes, size);

	unit = unit_at(encoding, bytes);
	if (encoding->unit_size == 4)
		return u32_mbtoucr(code, &unit, 1);
	pair[0] = unit;
	pair[1] = size >= 4 ? unit_at(encoding, bytes + 2) : 0;
	return u16_mbtoucr(code, pair, 2);
}

static struct text decode(const uint8_t *bytes, size_t size, const char *name)
{
	const struct encoding *encoding = detect_encoding(bytes, size);
	struct text text = { allocate(size, sizeof(*text.codes)) };

	for (size_t at = 0; at < size; text.length++) {
		uint32_t *code = &text.codes[text.length];
		int units = decode_one(encoding, bytes + at, size - at, code);

		if (units < 1)
			fail(EXIT_BAD_INPUT,
			     "%s: invalid %s at byte offset %zu (0x%02x); iconv converts other encodings",
			     name, encoding->name, at, bytes[at]);
		if (!*code)
			fail(EXIT_BAD_INPUT, "%s: not text: there is a NUL at byte offset %zu",
			     name, at);
		at += units * encoding->unit_size;
	}
	return text;
}

static bool ends_line(uint32_t code)
{
	return (code >= '\n' && code <= '\r') || code == 0x85 || code == 0x2028 || code == 0x2029;
}

static struct text tidy(const struct text *raw)
{
	struct text text = { allocate(raw->length * TAB_STOP, sizeof(*text.codes)) };
	size_t column = 0;

	for (size_t i = 0; i < raw->length; i++) {
		uint32_t code = raw->codes[i];
		bool last = i + 1 == raw->length;

		if (code == BYTE_ORDER_MARK || (code == DOS_END_OF_FILE && last) ||
		    (code == '\r' && !last && raw->codes[i + 1] == '\n'))
			continue;
		if (ends_line(code)) {
			text.codes[text.length++] = '\n';
			column = 0;
			continue;
		}
		do {
			text.codes[text.length++] = code == '\t' ? ' ' : code;
			column += !is_mark(code);
		} while (code == '\t' && column % TAB_STOP);
	}
	while (text.length && text.codes[text.length - 1] == '\n')
		text.length--;
	return text;
}

struct text text_decode(const uint8_t *bytes, size_t size, const char *name)
{
	struct text raw = decode(bytes, size, name), composed = { }, text;

	composed.codes = u32_normalize(UNINORM_NFC, raw.codes, raw.length, NULL, &composed.length);
	if (!composed.codes)
		fail_errno("cannot normalise %s", name);
	text = tidy(&composed);
	free(composed.codes);
	free(raw.codes);
	return text;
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

/* The arguments with spaces between, as echo has them, or else standard input. */
struct text text_from_user(const struct options *options)
{
	bool piped = !options->argument_count ||
		     (options->argument_count == 1 && !strcmp(options->arguments[0], "-"));
	struct blob input = piped ? read_input("-", MAX_TEXT_SIZE) : join_arguments(options);
	struct text text = text_decode(input.data, input.size,
				       piped ? input_name("-") : "the text");

	free(input.data);
	return text;
}
