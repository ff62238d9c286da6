// SPDX-License-Identifier: GPL-2.0-only
/* Reads PSF 1 and PSF 2 fonts. */

#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include <linux/unaligned.h>

#include "font/font.h"
#include "font/psf.h"
#include "util/gzip.h"
#include "util/unicode.h"

#define MAX_PSF_SIZE		(4 * MIB)
#define PSF1_MAGIC		0x0436
#define PSF1_HEADER_SIZE	4
#define PSF1_HAS_512		0x01
#define PSF1_HAS_TABLE		0x06
#define PSF1_START_SEQUENCE	0xfffe
#define PSF1_END_ENTRY		0xffff
#define FIRST_NON_ASCII		0x7f
#define OHM_SIGN		0x2126
#define MINUS_SIGN		0x2212

/* In built_in.S. */
extern const uint8_t built_in_font_8[], built_in_more_8[], built_in_font_12[], built_in_font_16[];
extern const uint32_t built_in_font_8_size, built_in_more_8_size, built_in_font_12_size,
	built_in_font_16_size;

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

bool is_psf(const struct blob *file)
{
	return file->size >= 4 && (get_unaligned_le16(file->data) == PSF1_MAGIC ||
				   get_unaligned_le32(file->data) == PSF2_MAGIC);
}

/* A short header ends in zeros, and fails the checks that follow. */
static void read_header(struct psf *psf)
{
	struct psf2_header *header = &psf->header;
	const uint8_t *data = psf->file.data;
	uint32_t words[sizeof(*header) / sizeof(uint32_t)] = { };

	memcpy(words, data, MIN(sizeof(words), psf->file.size));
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

/*
 * Debian's VGA8 fonts have other shapes for the trade mark sign and for Greek, but for the letters
 * that are also Latin. Three Cyrillic capitals share those glyphs, and so are drawn here.
 */
static void mend_vga8(struct psf *psf)
{
	static const struct {
		uint32_t code;
		uint8_t rows[8];
	} capitals[] = {
		{ U'Г', { 0xfe, 0x62, 0x60, 0x60, 0x60, 0x60, 0xf0 } },
		{ U'П', { 0xfe, 0xc6, 0xc6, 0xc6, 0xc6, 0xc6, 0xc6 } },
		{ U'Ф', { 0x18, 0x7e, 0xdb, 0xdb, 0xdb, 0x7e, 0x18 } },
	};
	uint8_t *glyphs = psf->file.data + psf->header.header_size;

	for (struct mapping *at = psf->mappings; at < psf->mappings + psf->mapping_count; at++) {
		bool is_greek = at->code >= U'Ά' && at->code <= U'ϴ' && at->code != U'μ';
		bool is_latin = at->index >= 'A' && at->index <= 'z';

		if ((is_greek && !is_latin) || at->code == OHM_SIGN || at->code == U'∆' ||
		    at->code == U'™')
			at->code = 0;
		for (size_t i = 0; i < ARRAY_SIZE(capitals); i++)
			if (at->code == capitals[i].code)
				memcpy(glyphs + (size_t)8 * at->index, capitals[i].rows, 8);
	}
}

/* Left until a glyph is wanted, because most texts need only one of these fonts. */
static void unpack_built_in(struct psf *psf)
{
	gunzip_if_packed(&psf->file, psf->font.name, MAX_PSF_SIZE);
	read_header(psf);
	read_table(psf);
	if (psf->header.glyph_size == 8)
		mend_vga8(psf);
}

static const struct mapping *find_mapping(struct psf *psf, uint32_t code)
{
	if (!psf->header.magic)
		unpack_built_in(psf);
	for (size_t i = 0; i < psf->mapping_count; i++)
		if (psf->mappings[i].code == code)
			return &psf->mappings[i];
	return NULL;
}

static bool find(struct font *font, uint32_t code, struct bitmap *bitmap)
{
	const struct mapping *mapping = find_mapping((struct psf *)font, code);

	if (mapping)
		read_bitmap((struct psf *)font, mapping->index, bitmap);
	return mapping;
}

/*
 * A console font has few glyphs, so each is listed for its own character and then for others.
 * Letters and punctuation that share one do look alike, and box drawing has to join up. A sign
 * only makes do: an arrow for a triangle, or a v for a ticked box.
 */
static bool has_stand_in(struct font *font, uint32_t code)
{
	struct psf *psf = (struct psf *)font;
	const struct mapping *mapping = find_mapping(psf, code);

	return mapping && mapping > psf->mappings && mapping[-1].index == mapping->index &&
	       code > UINT8_MAX && code != MINUS_SIGN && !is_box_or_block(code) &&
	       uc_is_general_category_withtable(code, UC_CATEGORY_MASK_S | UC_CATEGORY_MASK_No);
}

static void close_font(struct font *font)
{
	struct psf *psf = (struct psf *)font;

	free(psf->mappings);
	free(psf->file.data);
	free(psf);
}

static struct psf *new_psf(const char *name, struct blob file)
{
	struct psf *psf = allocate(1, sizeof(*psf));

	psf->font = (struct font) {
		.name = name, .find = find, .close = close_font, .has_stand_in = has_stand_in,
	};
	psf->file = file;
	return psf;
}

/* Takes the file over. */
struct font *psf_open(const char *name, struct blob file)
{
	struct psf *psf = new_psf(name, file);

	if (file.size > MAX_PSF_SIZE)
		fail_oversized(name, MAX_PSF_SIZE);
	read_header(psf);
	read_table(psf);
	psf->font.height = (int)psf->header.height;
	return &psf->font;
}

static struct font *open_built_in(const char *name, int height, const uint8_t *data, size_t size)
{
	struct blob file = { memcpy(allocate(size, 1), data, size), size };
	struct psf *psf = new_psf(name, file);

	psf->font.height = height;
	return &psf->font;
}

struct font *psf_built_in(enum built_in which)
{
	switch (which) {
	case BUILT_IN_8:
		return open_built_in("built-in 8x8", 8, built_in_font_8, built_in_font_8_size);
	case BUILT_IN_MORE_8:
		return open_built_in("built-in 8x8", 8, built_in_more_8, built_in_more_8_size);
	case BUILT_IN_12:
		return open_built_in("built-in 6x12", 12, built_in_font_12, built_in_font_12_size);
	default:
		return open_built_in("built-in 8x16", 16, built_in_font_16, built_in_font_16_size);
	}
}
