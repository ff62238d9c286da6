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
			   !try_encoding(&decoding->converter, squeezed))) {
		fail_if_out_of_memory();
		fail(EXIT_USAGE, "no encoding '%s'; 'iconv --list' names them", encoding);
	}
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
	if (decoding->after_nul && !decoding->lenient &&
	    (code ? code != '\n' && code != '\r' : !decoding->has_text))
		fail(EXIT_BAD_INPUT, "%s: not text: there is a NUL inside line %llu", decoding->name,
		     decoding->lines + 1);
	decoding->after_nul = !code;
	if (!code)
		return;
	decoding->has_text = true;
	decoding->lines += code == '\n';
	decoding->take(decoding, code <= LAST_CODE ? code : REPLACEMENT_CHARACTER);
}

static void warn_of_damage(struct decoding *decoding, size_t at)
{
	if (!decoding->warned_of_damage)
		warning("%s has a cut or damaged character at byte offset %llu, which is left out",
			decoding->name, decoding->offset + at);
	decoding->warned_of_damage = true;
}

/* The bytes that it takes to get past a bad character, and stay in step. */
static size_t unit_of(const char *encoding)
{
	if (strcasestr(encoding, "utf") && strstr(encoding, "32"))
		return 4;
	return strcasestr(encoding, "utf") && strstr(encoding, "16") ? 2 : 1;
}

/* As when a title is cut to so many bytes, and echo adds a newline. */
static bool is_cut_by_line_end(const struct decoding *decoding, const uint8_t *bytes, size_t size)
{
	size_t length = 0;

	while (length < size && bytes[length] > 0x7f)
		length++;
	return length && length < LONGEST_MARK && (length == size || bytes[length] == '\n') &&
	       decoding->context.last > 0x7f;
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
		size_t room = sizeof(codes), skipped;
		/* Some encodings hold a letter back to see whether an accent follows. */
		bool flushing = last && !left;

		cause = iconv(decoding->converter, flushing ? NULL : &from, &left, &to, &room) ==
			(size_t)-1 ? errno : 0;
		for (const uint32_t *code = codes; (char *)code < to; code++) {
			emit(decoding, *code);
			decoding->context.last = *code;
		}
		if (!cause && last && !flushing)
			cause = E2BIG;
		if (!cause || cause == E2BIG ||
		    (cause == EINVAL && !last && left <= sizeof(decoding->held)))
			continue;

		/* EINVAL is a character that the end has cut short. */
		if (cause != EINVAL && !decoding->lenient &&
		    !is_cut_by_line_end(decoding, (uint8_t *)from, left))
			fail(EXIT_BAD_INPUT, "%s: invalid %s at byte offset %llu (0x%02x); " ADVICE,
			     decoding->name, decoding->encoding, decoding->offset + size - left,
			     (uint8_t)*from);
		warn_of_damage(decoding, size - left);
		skipped = cause == EINVAL && last ? left : MIN(unit_of(decoding->encoding), left);
		from += skipped;
		left -= skipped;
		cause = flushing ? 0 : E2BIG;
	} while (cause == E2BIG);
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

enum piece_kind { WHOLE, UNFINISHED, CUT, STRAY };

/* A character of UTF-8, or what is there in its place. */
struct piece {
	enum piece_kind kind;
	size_t size;
	uint32_t code;
};

/* Each case is far likelier than the letters and signs that Windows-1252 would make of it. */
static bool looks_cut(const struct utf8_context *context, const uint8_t *bytes, size_t size,
		      bool ends_line)
{
	uint8_t lead = *bytes;

	if (lead < 0xc2 || lead > 0xf4)
		return false;
	if (context->last > 0x7f || context->leads >> (lead - 0xc0) & 1)
		return true;
	/* The start of a dash or a curly quote, of kana, or of an emoji. */
	if (size > 1)
		return context->leads || lead == 0xe2 || lead == 0xe3 || lead == 0xf0;
	/* A capital would follow a small letter. */
	return ends_line && lead <= 0xc5 && context->last >= 'a' && context->last <= 'z';
}

/* The end of a character whose start was cut off, with a whole one after it. */
static size_t count_leftovers(const uint8_t *bytes, size_t size)
{
	size_t count = 0;
	uint32_t code;

	while (count < MIN(size, 3) && (bytes[count] & 0xc0) == 0x80)
		count++;
	return count < size && u8_mbtoucr(&code, bytes + count, size - count) > 1 ? count : 0;
}

static struct piece next_piece(struct utf8_context *context, const uint8_t *bytes, size_t size,
			       bool last)
{
	const int incomplete = -2;
	struct piece piece = { WHOLE };
	int length = u8_mbtoucr(&piece.code, bytes, size);

	if (length == incomplete && !last)
		return (struct piece) { UNFINISHED };
	if (length > 0) {
		piece.size = length;
		context->leads |= length > 1 ? UINT64_C(1) << (*bytes - 0xc0) : 0;
	} else if (!context->in_line && count_leftovers(bytes, size)) {
		piece = (struct piece) { CUT, count_leftovers(bytes, size) };
	} else {
		piece = (struct piece) { CUT, 1 };
		while (piece.size < size && (bytes[piece.size] & 0xc0) == 0x80 &&
		       u8_mbtoucr(&(uint32_t) { 0 }, bytes, piece.size + 1) == incomplete)
			piece.size++;
		if (!looks_cut(context, bytes, piece.size,
			       piece.size == size || bytes[piece.size] < ' '))
			piece = (struct piece) { STRAY, 1 };
	}
	context->last = piece.code;
	context->in_line = piece.code != '\n';
	return piece;
}

/* What a run of input holds, which decides how it is read. */
struct survey {
	size_t size;
	size_t multibyte_characters;
	size_t stray_bytes;
	bool is_valid;
};

static struct survey survey_utf8(struct utf8_context context, const uint8_t *bytes, size_t size,
				 bool last)
{
	struct survey survey = { .is_valid = true };

	while (survey.size < size) {
		struct piece piece = next_piece(&context, bytes + survey.size, size - survey.size,
						last);

		if (piece.kind == UNFINISHED)
			break;
		survey.multibyte_characters += piece.kind == WHOLE && piece.size > 1;
		survey.stray_bytes += piece.kind == STRAY;
		survey.is_valid &= piece.kind == WHOLE;
		survey.size += piece.size;
	}
	return survey;
}

static void refuse_as_binary(const struct decoding *decoding, const uint8_t *bytes, size_t at)
{
	if (!decoding->lenient)
		fail(EXIT_BAD_INPUT,
		     "%s: not text in UTF-8 or Windows-1252: byte offset %llu is 0x%02x; " ADVICE,
		     decoding->name, decoding->offset + at, bytes[at]);
}

static void read_windows_1252(struct decoding *decoding, const uint8_t *bytes, size_t at)
{
	uint32_t code = from_windows_1252(bytes[at]);

	if (code)
		emit(decoding, code);
	else
		refuse_as_binary(decoding, bytes, at);
}

/* Text that is mostly UTF-8, such as a log with one old file name, keeps what is valid. */
static size_t read_utf8(struct decoding *decoding, const uint8_t *bytes, size_t size, bool last)
{
	struct survey survey = survey_utf8(decoding->context, bytes, size, last);
	/* Noise in a stream costs the text around it nothing. */
	bool mostly_utf8 = decoding->lenient || survey.multibyte_characters >= survey.stray_bytes;
	size_t first_stray = SIZE_MAX, first_cut = SIZE_MAX;
	struct piece piece;

	for (size_t at = 0; at < survey.size; at += piece.size) {
		piece = next_piece(&decoding->context, bytes + at, size - at, last);
		if (piece.kind == STRAY || (bytes[at] > 0x7f && !mostly_utf8)) {
			first_stray = piece.kind == STRAY ? MIN(first_stray, at) : first_stray;
			for (size_t i = 0; i < piece.size; i++)
				read_windows_1252(decoding, bytes, at + i);
		} else if (piece.kind == CUT) {
			first_cut = MIN(first_cut, at);
		} else if (!survey.is_valid && piece.code < ' ' &&
			   !strchr(TEXT_CONTROLS, (int)piece.code)) {
			refuse_as_binary(decoding, bytes, at);
		} else {
			emit(decoding, piece.code);
		}
	}

	if (first_cut != SIZE_MAX)
		warn_of_damage(decoding, first_cut);
	if (survey.stray_bytes && !decoding->warned) {
		warning("%s is not UTF-8 at byte offset %llu, so that is read as Windows-1252; " ADVICE,
			decoding->name, decoding->offset + first_stray);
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
	decoding->guessed = wide;
	decoding->chosen = true;
}

/* Noise at the start of a stream can pass for UTF-16, whose every newline comes with a NUL. */
static void check_guess(struct decoding *decoding, const uint8_t *bytes, size_t size)
{
	if (size < LONGEST_MARK || bytes[size - 1] != '\n' ||
	    memchr(bytes + size - LONGEST_MARK, 0, LONGEST_MARK))
		return;
	decoding_close(decoding);
	decoding->encoding = NULL;
	decoding->guessed = false;
}

/* Unless it is lenient, ends the program if the bytes are not text. */
void decoding_feed(struct decoding *decoding, const uint8_t *bytes, size_t size, bool last)
{
	uint8_t *all = allocate(decoding->held_size + size, 1);
	size_t used = 0;

	memcpy(mempcpy(all, decoding->held, decoding->held_size), bytes, size);
	size += decoding->held_size;
	if (!decoding->chosen)
		detect(decoding, all, size, last);
	if (decoding->guessed && decoding->lenient)
		check_guess(decoding, all, size);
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
