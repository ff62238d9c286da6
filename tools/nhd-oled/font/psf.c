// SPDX-License-Identifier: GPL-2.0-only
/* Reads PSF 1 and PSF 2 fonts, plain or gzipped. */

#define ZLIB_CONST

#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>
#include <zlib.h>

#include <linux/unaligned.h>

#include "font/font.h"
#include "font/psf.h"

#define MAX_FONT_SIZE		(4 * MIB)
#define GZIP_MAGIC		0x8b1f
#define GZIP_WINDOW_BITS	(16 + MAX_WBITS)
#define PSF1_MAGIC		0x0436
#define PSF1_HEADER_SIZE	4
#define PSF1_HAS_512		0x01
#define PSF1_HAS_TABLE		0x06
#define PSF1_START_SEQUENCE	0xfffe
#define PSF1_END_ENTRY		0xffff
#define FIRST_NON_ASCII		0x7f

/* In built_in.S. */
extern const uint8_t built_in_font_8[], built_in_font_16[];
extern const uint32_t built_in_font_8_size, built_in_font_16_size;

struct mapping {
	uint32_t code;
	uint32_t index;
};

struct psf {
	struct font font;
	struct blob file;
	/* In host order; a PSF 1 header is widened to this. */
	struct psf2_header header;
	struct mapping *mappings;
	size_t mapping_count;
};

static _Noreturn void fail_damaged(const struct psf *psf)
{
	fail(EXIT_BAD_INPUT, "%s: the font is truncated or damaged", psf->font.name);
}

static void unpack(struct psf *psf, const uint8_t *data, size_t size)
{
	z_stream stream = { .next_in = data, .avail_in = size, .avail_out = MAX_FONT_SIZE };
	int result;

	psf->file.data = allocate(MAX_FONT_SIZE, 1);
	if (size < 2 || get_unaligned_le16(data) != GZIP_MAGIC) {
		memcpy(psf->file.data, data, size);
		psf->file.size = size;
		return;
	}

	stream.next_out = psf->file.data;
	if (inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK)
		fail(EXIT_FAILURE, "out of memory");
	result = inflate(&stream, Z_FINISH);
	psf->file.size = stream.total_out;
	inflateEnd(&stream);
	if (result != Z_STREAM_END && !stream.avail_out)
		fail(EXIT_BAD_INPUT, "%s is too large unpacked: the limit is %zu MiB",
		     psf->font.name, MAX_FONT_SIZE / MIB);
	if (result != Z_STREAM_END)
		fail_damaged(psf);
}

/* The buffer is zero beyond the file, so a short header fails the checks that follow. */
static void read_header(struct psf *psf)
{
	struct psf2_header *header = &psf->header;
	const uint8_t *data = psf->file.data;
	uint32_t words[sizeof(*header) / sizeof(uint32_t)];

	memcpy(words, data, sizeof(words));
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = le32toh(words[i]);
	memcpy(header, words, sizeof(*header));

	if (get_unaligned_le16(data) == PSF1_MAGIC)
		*header = (struct psf2_header) {
			.magic = PSF1_MAGIC,
			.header_size = PSF1_HEADER_SIZE,
			.flags = data[2] & PSF1_HAS_TABLE ? PSF2_HAS_TABLE : 0,
			.count = data[2] & PSF1_HAS_512 ? 512 : 256,
			.glyph_size = data[3],
			.height = data[3],
			.width = 8,
		};
	else if (header->magic != PSF2_MAGIC)
		fail(EXIT_BAD_INPUT, "%s is not a PSF font%s", psf->font.name,
		     psf->file.size == MULTIFONT_ROM_SIZE ? "; a ROM dump goes with --rom" : "");

	if (header->width > GLYPH_MAX_WIDTH || header->height > GLYPH_MAX_HEIGHT)
		fail(EXIT_BAD_INPUT, "%s has glyphs of %ux%u: the limit is %dx%d", psf->font.name,
		     header->width, header->height, GLYPH_MAX_WIDTH, GLYPH_MAX_HEIGHT);
	if (!header->width || !header->height || !header->count ||
	    header->glyph_size < header->height * howmany(header->width, 8) ||
	    header->header_size + (uint64_t)header->count * header->glyph_size > psf->file.size)
		fail_damaged(psf);
}

static void add_mapping(struct psf *psf, uint32_t code, uint32_t index)
{
	psf->mappings = make_room(psf->mappings, psf->mapping_count, sizeof(*psf->mappings));
	psf->mappings[psf->mapping_count++] = (struct mapping) { code, index };
}

/* The next item of the table, with PSF 2's separators given as PSF 1's. */
static uint32_t next_item(const struct psf *psf, size_t *offset)
{
	const uint8_t *at = psf->file.data + *offset;
	size_t left = psf->file.size - *offset;
	uint32_t code = 0;
	int size = 1;

	if (psf->header.magic == PSF1_MAGIC) {
		if (left < 2)
			fail_damaged(psf);
		*offset += 2;
		return get_unaligned_le16(at);
	}

	if (!left)
		fail_damaged(psf);
	if (*at == PSF2_END_ENTRY)
		code = PSF1_END_ENTRY;
	else if (*at == PSF2_START_SEQUENCE)
		code = PSF1_START_SEQUENCE;
	else
		size = u8_mbtouc(&code, at, left);
	*offset += size;
	return code;
}

static void read_table(struct psf *psf)
{
	const struct psf2_header *header = &psf->header;
	size_t offset = header->header_size + (size_t)header->count * header->glyph_size;

	/* With no table, the code page is unknown and only ASCII is certain. */
	if (!(header->flags & PSF2_HAS_TABLE)) {
		for (uint32_t code = ' '; code < MIN(header->count, FIRST_NON_ASCII); code++)
			add_mapping(psf, code, code);
		return;
	}

	for (uint32_t index = 0; index < header->count; index++) {
		bool in_sequence = false;
		uint32_t code;

		while ((code = next_item(psf, &offset)) != PSF1_END_ENTRY) {
			in_sequence |= code == PSF1_START_SEQUENCE;
			if (!in_sequence)
				add_mapping(psf, code, index);
		}
	}
}

static void read_bitmap(const struct psf *psf, uint32_t index, struct bitmap *bitmap)
{
	const struct psf2_header *header = &psf->header;
	const uint8_t *at = psf->file.data + header->header_size +
			    (size_t)index * header->glyph_size;

	*bitmap = (struct bitmap) { (int)header->width, (int)header->height };
	for (int y = 0; y < bitmap->height; y++)
		for (int x = 0; x < bitmap->width; x += 8)
			bitmap->rows[y] |= (uint32_t)*at++ << (24 - x);
}

static bool find(struct font *font, uint32_t code, struct bitmap *bitmap)
{
	const struct psf *psf = (struct psf *)font;

	for (size_t i = 0; i < psf->mapping_count; i++) {
		if (psf->mappings[i].code == code) {
			read_bitmap(psf, psf->mappings[i].index, bitmap);
			return true;
		}
	}
	return false;
}

static void close_font(struct font *font)
{
	struct psf *psf = (struct psf *)font;

	free(psf->mappings);
	free(psf->file.data);
	free(psf);
}

static struct font *parse(const char *name, const uint8_t *data, size_t size)
{
	struct psf *psf = allocate(1, sizeof(*psf));

	psf->font = (struct font) { .name = name, .find = find, .close = close_font };
	unpack(psf, data, size);
	read_header(psf);
	read_table(psf);
	psf->font.height = (int)psf->header.height;
	return &psf->font;
}

struct font *psf_open(const char *path)
{
	struct blob file = read_input(path, MAX_FONT_SIZE);
	struct font *font = parse(path, file.data, file.size);

	free(file.data);
	return font;
}

/* 8 or 16 pixels high. */
struct font *psf_built_in(int height)
{
	if (height == 8)
		return parse("built-in 8x8", built_in_font_8, built_in_font_8_size);
	return parse("built-in 8x16", built_in_font_16, built_in_font_16_size);
}
