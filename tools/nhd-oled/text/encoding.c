// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "text/encoding.h"
#include "util/unicode.h"

#define LAST_CODE	0x10ffff
#define LONGEST_MARK	4
#define ADVICE		"--encoding names another encoding"
/* Those that text may hold. The others show that a file is binary. */
#define TEXT_CONTROLS	"\a\b\t\n\v\f\r\016\017\032\033"

static bool try_encoding(iconv_t *converter, const char *encoding)
{
	*converter = iconv_open("WCHAR_T", encoding);
	return (intptr_t)*converter != -1;
}

void decoding_choose(struct decoding *decoding, const char *encoding)
{
	char *squeezed = formatted("%s", encoding), *end = squeezed;

	/* The C library knows latin1 and utf16le, but not latin-1 or utf_16_le. */
	for (const char *at = encoding; (*end = *at); at++)
		end += *at != '-' && *at != '_';
	if (!*squeezed || (!try_encoding(&decoding->converter, encoding) &&
			   !try_encoding(&decoding->converter, squeezed)))
		fail(EXIT_USAGE, "no encoding '%s'; 'iconv --list' names them", encoding);
	free(squeezed);
	decoding->encoding = encoding;
	decoding->chosen = true;
}

/* NULL unless it is UTF-16 or UTF-32. */
static const char *detect_wide_encoding(const uint8_t *bytes, size_t size)
{
	static const struct {
		const char *name;
		const char *mark;
		size_t size;
	} marked[] = {
		{ "UTF-32LE", "\xff\xfe\0\0", 4 }, { "UTF-32BE", "\0\0\xfe\xff", 4 },
		{ "UTF-16LE", "\xff\xfe", 2 }, { "UTF-16BE", "\xfe\xff", 2 },
	};
	size_t zeros[2] = { };

	for (size_t i = 0; i < ARRAY_SIZE(marked); i++)
		if (size >= marked[i].size && !memcmp(bytes, marked[i].mark, marked[i].size))
			return marked[i].name;

	/* With no mark, UTF-16 shows by the zeros beside its ASCII. A stray NUL is not enough. */
	for (size_t i = 0; i < size; i++)
		zeros[i % 2] += !bytes[i];
	if (size % 2 || (zeros[0] + zeros[1] < 2 && size > 2) || 8 * (zeros[0] + zeros[1]) < size)
		return NULL;
	if (zeros[1] > 4 * zeros[0])
		return "UTF-16LE";
	return zeros[0] > 4 * zeros[1] ? "UTF-16BE" : NULL;
}

/* C strings and fixed-width fields end in NULs. Anywhere else, one shows binary data. */
static void emit(struct decoding *decoding, uint32_t code)
{
	if (decoding->after_nul && (code ? code != '\n' && code != '\r' : !decoding->has_text))
		fail(EXIT_BAD_INPUT, "%s: not text: there is a NUL inside line %llu", decoding->name,
		     decoding->lines + 1);
	decoding->after_nul = !code;
	if (!code)
		return;
	decoding->has_text = true;
	decoding->lines += code == '\n';
	decoding->take(decoding, code <= LAST_CODE ? code : REPLACEMENT_CHARACTER);
}

/* Returns how many bytes it used. */
static size_t convert(struct decoding *decoding, const uint8_t *bytes, size_t size, bool last)
{
	char *from = (char *)bytes;
	size_t left = size;
	int cause;

	do {
		uint32_t codes[256];
		char *to = (char *)codes;
		size_t room = sizeof(codes);
		/* Some encodings hold a letter back to see whether an accent follows. */
		bool flushing = last && !left;

		cause = iconv(decoding->converter, flushing ? NULL : &from, &left, &to, &room) ==
			(size_t)-1 ? errno : 0;
		for (const uint32_t *code = codes; (char *)code < to; code++)
			emit(decoding, *code);
		if (!cause && last && !flushing)
			cause = E2BIG;
	} while (cause == E2BIG);

	if (cause && (cause != EINVAL || last || left > sizeof(decoding->held)))
		fail(EXIT_BAD_INPUT, "%s: invalid %s at byte offset %llu (0x%02x); " ADVICE,
		     decoding->name, decoding->encoding, decoding->offset + size - left,
		     (uint8_t)*from);
	return size - left;
}

/* 0 for the five bytes that it leaves unused. */
static uint32_t from_windows_1252(uint8_t byte)
{
	static iconv_t converter;
	uint32_t code = 0;
	char *from = (char *)&byte, *to = (char *)&code;
	size_t left = 1, room = sizeof(code);

	if (!converter && !try_encoding(&converter, "WINDOWS-1252"))
		fail_errno("the C library cannot read Windows-1252");
	iconv(converter, &from, &left, &to, &room);
	return code;
}

/* What a piece of input holds, which decides how it is read. */
struct survey {
	size_t size;
	size_t multibyte_characters;
	size_t invalid_bytes;
	size_t first_invalid;
};

static struct survey survey_utf8(const uint8_t *bytes, size_t size, bool last)
{
	const int incomplete = -2;
	struct survey survey = { };
	uint32_t code;

	while (survey.size < size) {
		int length = u8_mbtoucr(&code, bytes + survey.size, size - survey.size);

		if (length == incomplete && !last)
			break;
		if (length < 0 && !survey.invalid_bytes++)
			survey.first_invalid = survey.size;
		survey.multibyte_characters += length > 1;
		survey.size += MAX(length, 1);
	}
	return survey;
}

static _Noreturn void fail_as_binary(const struct decoding *decoding, const uint8_t *bytes,
				     size_t at)
{
	fail(EXIT_BAD_INPUT,
	     "%s: not text in UTF-8 or Windows-1252: byte offset %llu is 0x%02x; " ADVICE,
	     decoding->name, decoding->offset + at, bytes[at]);
}

/* Text that is mostly UTF-8, such as a log with one old file name, keeps what is valid. */
static size_t read_utf8(struct decoding *decoding, const uint8_t *bytes, size_t size, bool last)
{
	struct survey survey = survey_utf8(bytes, size, last);
	bool mostly_utf8 = survey.multibyte_characters >= survey.invalid_bytes;

	for (size_t at = 0; at < survey.size;) {
		uint32_t code;
		int length = u8_mbtoucr(&code, bytes + at, survey.size - at);

		if (length < 0 || (length > 1 && !mostly_utf8)) {
			length = 1;
			code = from_windows_1252(bytes[at]);
			if (!code)
				fail_as_binary(decoding, bytes, at);
		}
		if (survey.invalid_bytes && code < ' ' && !strchr(TEXT_CONTROLS, (int)code))
			fail_as_binary(decoding, bytes, at);
		emit(decoding, code);
		at += length;
	}

	if (survey.invalid_bytes && !decoding->warned) {
		warning("%s is not UTF-8 at byte offset %llu, so that is read as Windows-1252; " ADVICE,
			decoding->name, decoding->offset + survey.first_invalid);
		decoding->warned = true;
	}
	return survey.size;
}

static void detect(struct decoding *decoding, const uint8_t *bytes, size_t size, bool last)
{
	const char *wide;

	if (!last && size < LONGEST_MARK && (!size || !*bytes || *bytes >= 0xfe))
		return;
	wide = detect_wide_encoding(bytes, size);
	if (wide)
		decoding_choose(decoding, wide);
	decoding->chosen = true;
}

/* Ends the program if the bytes are not text. */
void decoding_feed(struct decoding *decoding, const uint8_t *bytes, size_t size, bool last)
{
	uint8_t *all = allocate(decoding->held_size + size, 1);
	size_t used = 0;

	memcpy(mempcpy(all, decoding->held, decoding->held_size), bytes, size);
	size += decoding->held_size;
	if (!decoding->chosen)
		detect(decoding, all, size, last);
	if (decoding->chosen)
		used = (decoding->encoding ? convert : read_utf8)(decoding, all, size, last);
	decoding->offset += used;
	decoding->held_size = size - used;
	memcpy(decoding->held, all + used, size - used);
	free(all);
}

void decoding_close(struct decoding *decoding)
{
	if (decoding->encoding)
		iconv_close(decoding->converter);
}
