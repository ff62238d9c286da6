// SPDX-License-Identifier: GPL-2.0-only
/* The ROM's contents. Documentation/developer/font-rom-layout.md says how sure each layout is. */

#include <linux/array_size.h>
#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/string.h>

#include "map.h"

#define FAST_READ	0x0b
#define EUC_FIRST	0xa1
#define EUC_LAST	0xfe
#define EUC_ROW		(EUC_LAST - EUC_FIRST + 1)
#define BLANK_WIDTH	4

static const struct multifont_format dots_5x7 = { 8, 6, 6, 8 };
static const struct multifont_format dots_7x8 = { 8, 8, 8, 8 };
static const struct multifont_format dots_8x16 = { 16, 8, 8, 16 };
static const struct multifont_format dots_16x16 = { 32, 16, 16, 16 };
static const struct multifont_format variable = { 34, 16, 16, 16, true };
/* Inferred: only the slot's size is known. */
static const struct multifont_format dots_5x10 = { 10, 5, 6, 10 };

#define CODES(...)	((const struct multifont_range[]) { __VA_ARGS__, { } })
#define UNICODE		MULTIFONT_CHARSET_UNICODE
#define KNOWN		false
#define INFERRED	true

/* In the datasheet's order, which gives each font its id. */
static const struct multifont_layout fonts[] = {
	{ "5x7-ascii", 0, &dots_5x7, UNICODE, KNOWN, CODES({ 0x20, 0x7f }) },
	{ "7x8-ascii", 768, &dots_7x8, UNICODE, KNOWN, CODES({ 0x20, 0x7f }) },
	{ "8x16-ascii", 1536, &dots_8x16, UNICODE, KNOWN, CODES({ 0x20, 0x7f }) },
	{ "arial-ascii", 3072, &variable, UNICODE, KNOWN, CODES({ 0x20, 0x7f }) },

	{ "8x16-latin", 6336, &dots_8x16, UNICODE, KNOWN, CODES({ 0x20, 0x7f }) },
	{ "8x16-latin-1", 7872, &dots_8x16, UNICODE, KNOWN, CODES({ 0xa0, 0xff }) },
	{ "8x16-latin-a", 9408, &dots_8x16, UNICODE, KNOWN, CODES({ 0x100, 0x17f }) },
	{ "8x16-latin-b", 11456, &dots_8x16, UNICODE, KNOWN,
	  CODES({ 0x1a0, 0x1cf }, { 0x1f0, 0x1ff }, { 0x210, 0x21f }) },
	{ "8x16-latin-extra", 12736, &dots_8x16, UNICODE, KNOWN, CODES({ 0x1ea0, 0x1eff }) },
	{ "8x16-greek", 14272, &dots_8x16, UNICODE, INFERRED, CODES({ 0x370, 0x3cf }) },
	{ "8x16-cyrillic", 15808, &dots_8x16, UNICODE, INFERRED,
	  CODES({ 0x400, 0x45f }, { 0x490, 0x4ff }) },
	{ "8x16-hebrew", 19136, &dots_8x16, UNICODE, INFERRED, CODES({ 0x590, 0x5ff }) },
	{ "8x16-thai", 20928, &dots_8x16, UNICODE, INFERRED, CODES({ 0xe00, 0xe7f }) },

	{ "prop-latin", 22976, &variable, UNICODE, KNOWN, CODES({ 0x20, 0x7f }) },
	{ "prop-latin-1", 26240, &variable, UNICODE, KNOWN, CODES({ 0xa0, 0xff }) },
	{ "prop-latin-a", 29504, &variable, UNICODE, KNOWN, CODES({ 0x100, 0x17f }) },
	{ "prop-latin-b", 33856, &variable, UNICODE, KNOWN,
	  CODES({ 0x1a0, 0x1cf }, { 0x1f0, 0x1ff }, { 0x210, 0x21f }) },
	{ "prop-latin-extra", 36576, &variable, UNICODE, KNOWN, CODES({ 0x1ea0, 0x1eff }) },
	{ "prop-greek", 39840, &variable, UNICODE, INFERRED, CODES({ 0x370, 0x3cf }) },
	{ "prop-cyrillic", 43104, &variable, UNICODE, INFERRED,
	  CODES({ 0x400, 0x45f }, { 0x490, 0x4ff }) },
	{ "prop-arabic", 50176, &variable, UNICODE, INFERRED,
	  CODES({ 0x600, 0x6ff }, { 0xfb50, 0xfbff }, { 0xfe70, 0xfeff }) },

	{ "gb2312", 69760, &dots_16x16, MULTIFONT_CHARSET_EUC_CN, KNOWN,
	  CODES({ 0xa1a1, 0xa9fe }, { 0xb0a1, 0xf7fe }) },
	/* The datasheet counts 6,500 glyphs, but the next font leaves room for these 3,465. */
	{ "ksc5601", 379744, &dots_16x16, MULTIFONT_CHARSET_EUC_KR, INFERRED,
	  CODES({ 0xa1a1, 0xacf1 }, { 0xb0a1, 0xc8fe }) },
	{ "jisx0208", 490624, &dots_16x16, MULTIFONT_CHARSET_EUC_JP, INFERRED,
	  CODES({ 0xa1a1, 0xafce }, { 0xb0a1, 0xcfd3 }, { 0xd0a1, 0xf4a6 },
		{ 0xf5a1, 0xf5fe }, { 0xf8a1, 0xf9fe }) },

	{ "5x7-iso8859", 946992, &dots_5x7, MULTIFONT_CHARSET_ISO8859, INFERRED,
	  CODES({ 0x180, 0x1ff }, { 0x280, 0x2ff }, { 0x380, 0x3ff }, { 0x480, 0x4ff },
		{ 0x580, 0x5ff }, { 0x780, 0x7ff }, { 0x880, 0x8ff }, { 0x980, 0x9ff },
		{ 0xa80, 0xaff }, { 0xb80, 0xbff }, { 0xd80, 0xdff }, { 0xe80, 0xeff },
		{ 0xf80, 0xfff }, { 0x1080, 0x10ff }) },
	{ "5x10-lcm", 961328, &dots_5x10, MULTIFONT_CHARSET_LCM, INFERRED,
	  CODES({ 0x100, 0x3ff }, { 0x800, 0x8ff }, { 0xb00, 0xdff }) },
};

/* Returns NULL if no font has that id. */
const struct multifont_layout *multifont_layout(u32 id)
{
	return id >= 1 && id <= ARRAY_SIZE(fonts) ? &fonts[id - 1] : NULL;
}

static bool is_euc(const struct multifont_layout *font)
{
	return font->charset == MULTIFONT_CHARSET_EUC_CN ||
	       font->charset == MULTIFONT_CHARSET_EUC_KR ||
	       font->charset == MULTIFONT_CHARSET_EUC_JP;
}

/* Slots from one code to another: an EUC row has 94 of them, not 256. */
static int distance(const struct multifont_layout *font, int from, int to)
{
	if (is_euc(font))
		return ((to >> 8) - (from >> 8)) * EUC_ROW + (to & 0xff) - (from & 0xff);
	return to - from;
}

u32 multifont_slots(const struct multifont_layout *font)
{
	u32 slots = 0;

	for (const struct multifont_range *range = font->ranges; range->last; range++)
		slots += distance(font, range->first, range->last) + 1;
	return slots;
}

/* Returns the address of a code's slot, or -ENOENT. */
int multifont_locate(const struct multifont_layout *font, u32 code)
{
	int slot = 0;

	if (is_euc(font) && ((code & 0xff) < EUC_FIRST || (code & 0xff) > EUC_LAST))
		return -ENOENT;

	for (const struct multifont_range *range = font->ranges; range->last; range++) {
		if (code >= range->first && code <= range->last) {
			slot += distance(font, range->first, (int)code);
			return (int)font->address + slot * font->format->size;
		}
		slot += distance(font, range->first, range->last) + 1;
	}
	return -ENOENT;
}

/* An unassigned slot or a loose wire can give any width. Measure the ink if it is absurd. */
static unsigned int checked_width(unsigned int stored, unsigned int inked_columns)
{
	if (stored >= 1 && stored <= MULTIFONT_MAX_WIDTH)
		return stored;
	if (!inked_columns)
		return BLANK_WIDTH;
	return inked_columns < MULTIFONT_MAX_WIDTH ? inked_columns + 1 : MULTIFONT_MAX_WIDTH;
}

/* Fills in the glyph's width, height and rows from the bytes of its slot. */
void multifont_decode(const struct multifont_layout *font, const u8 *slot,
		      struct multifont_glyph *glyph)
{
	const struct multifont_format *format = font->format;
	const u8 *bitmap = format->proportional ? slot + 2 : slot;
	unsigned int inked_columns = 0;

	memset(glyph->rows, 0, sizeof(glyph->rows));
	for (unsigned int x = 0; x < format->columns; x++) {
		for (unsigned int y = 0; y < format->height; y++) {
			if (bitmap[y / 8 * format->columns + x] & BIT(y % 8)) {
				glyph->rows[y] |= 0x8000 >> x;
				inked_columns = x + 1;
			}
		}
	}

	glyph->height = format->height;
	glyph->width = format->width;
	if (format->proportional)
		glyph->width = checked_width(slot[0] << 8 | slot[1], inked_columns);

	/* Arial's "t" is reported to have ink beyond its width. */
	for (unsigned int y = 0; y < format->height; y++)
		glyph->rows[y] &= ~(0xffff >> glyph->width);
}

/* What to send before the ROM answers with its bytes from that address on. */
void multifont_read_header(u8 *header, u32 address)
{
	header[0] = FAST_READ;
	header[1] = address >> 16;
	header[2] = address >> 8;
	header[3] = address;
	header[4] = 0;
}

/* A data line that nothing drives reads as all 00 or all FF. */
bool multifont_sample_is_silent(const u8 *sample)
{
	return (sample[0] == 0x00 || sample[0] == 0xff) &&
	       !memcmp(sample, sample + 1, MULTIFONT_SAMPLE_SIZE - 1);
}
