// SPDX-License-Identifier: GPL-2.0-only
/* The ROM's fonts by Unicode code point, whatever character set each is stored in. */

#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "font/font.h"
#include "util/unicode.h"

#define MAX_CONVERTERS	17
/* Which characters the LCM sets hold is unknown, so they get private-use code points. */
#define LCM_FIRST_CODE	0xe000

struct converter {
	bool tried;
	bool works;
	iconv_t iconv;
};

struct rom_font {
	struct font font;
	struct rom *rom;
	const struct multifont_layout *layout;
	/* By part of ISO 8859; the first serves the other character sets. */
	struct converter converters[MAX_CONVERTERS];
};

/* Returns the character's bytes as one number, or 0 unless it has just that many. */
static uint32_t convert(struct converter *converter, const char *charset, uint32_t code,
			size_t size)
{
	uint8_t utf8[6], bytes[2];
	char *from = (char *)utf8, *to = (char *)bytes;
	size_t left = u8_uctomb(utf8, code, sizeof(utf8)), room = size;

	if (!converter->tried) {
		converter->tried = true;
		converter->iconv = iconv_open(charset, "UTF-8");
		converter->works = (intptr_t)converter->iconv != -1;
		if (!converter->works)
			warning("the C library cannot convert to %s, so that font is unused",
				charset);
	}
	if (!converter->works || left > sizeof(utf8) ||
	    iconv(converter->iconv, &from, &left, &to, &room) || room)
		return 0;
	return size == 1 ? bytes[0] : bytes[0] << 8 | bytes[1];
}

static int locate_iso8859(struct rom_font *font, uint32_t code)
{
	for (const struct multifont_range *range = font->layout->ranges; range->last; range++) {
		uint32_t part = range->first >> 8, byte;
		char charset[16];

		snprintf(charset, sizeof(charset), "ISO-8859-%u", part);
		byte = convert(&font->converters[part], charset, code, 1);
		if (byte)
			return multifont_locate(font->layout, part << 8 | byte);
	}
	return -1;
}

const struct multifont_layout *rom_font_layout(const struct font *font)
{
	return ((const struct rom_font *)font)->layout;
}

/* The address of a character's slot; negative if it has none. */
int rom_font_locate(struct font *base, uint32_t code)
{
	static const char *const double_byte[] = {
		[MULTIFONT_CHARSET_EUC_CN] = "EUC-CN",
		[MULTIFONT_CHARSET_EUC_KR] = "EUC-KR",
		[MULTIFONT_CHARSET_EUC_JP] = "EUC-JP",
	};
	struct rom_font *font = (struct rom_font *)base;
	const struct multifont_layout *layout = font->layout;

	if (uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Cc | UC_CATEGORY_MASK_Cn))
		return -1;

	switch (layout->charset) {
	case MULTIFONT_CHARSET_UNICODE:
		return multifont_locate(layout, code);
	case MULTIFONT_CHARSET_ISO8859:
		return locate_iso8859(font, code);
	case MULTIFONT_CHARSET_LCM:
		return multifont_locate(layout, code - LCM_FIRST_CODE);
	default:
		return multifont_locate(layout, convert(font->converters,
							double_byte[layout->charset], code, 2));
	}
}

void rom_read_bitmap(struct rom *rom, const struct multifont_layout *layout, uint32_t address,
		     struct bitmap *bitmap)
{
	uint8_t slot[MULTIFONT_MAX_SLOT_SIZE];
	struct multifont_glyph glyph;

	rom_read(rom, address, slot, layout->format->size);
	multifont_decode(layout, slot, &glyph);
	*bitmap = (struct bitmap) { glyph.width, glyph.height };
	for (int y = 0; y < glyph.height; y++)
		bitmap->rows[y] = (uint32_t)glyph.rows[y] << 16;
}

/* What an unused slot holds is unknown, so take both a blank and an erased one for that. */
static bool is_unused(const struct bitmap *bitmap, uint32_t code)
{
	uint32_t any = 0, all = ~0U;

	for (int y = 0; y < bitmap->height; y++) {
		any |= bitmap->rows[y];
		all &= bitmap->rows[y];
	}
	if (!any)
		return !uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Zs);
	return all == ~0U << (GLYPH_MAX_WIDTH - bitmap->width) && code != FULL_BLOCK;
}

static bool find(struct font *base, uint32_t code, struct bitmap *bitmap)
{
	struct rom_font *font = (struct rom_font *)base;
	int address = rom_font_locate(base, code);

	if (address < 0)
		return false;
	rom_read_bitmap(font->rom, font->layout, address, bitmap);
	return !is_unused(bitmap, code);
}

static void close_font(struct font *base)
{
	struct rom_font *font = (struct rom_font *)base;

	for (int i = 0; i < MAX_CONVERTERS; i++)
		if (font->converters[i].works)
			iconv_close(font->converters[i].iconv);
	free(font);
}

/* By number, by name, or by the name's first word, which stands for a family. */
static bool is_called(u32 id, const char *name)
{
	const char *own = multifont_layout(id)->name;
	size_t family = strcspn(own, "-");
	int number;

	if (parse_integer(name, 1, UINT8_MAX, &number))
		return (u32)number == id;
	return !strcasecmp(own, name) ||
	       (strlen(name) == family && !strncasecmp(own, name, family));
}

bool rom_has_font(const char *name)
{
	for (u32 id = 1; multifont_layout(id); id++)
		if (is_called(id, name))
			return true;
	return false;
}

void rom_add_fonts(struct font_list *list, struct rom *rom, const char *name)
{
	const struct multifont_layout *layout;

	for (u32 id = 1; (layout = multifont_layout(id)); id++) {
		struct rom_font *font;

		if (!is_called(id, name))
			continue;
		font = allocate(1, sizeof(*font));
		font->font = (struct font) {
			layout->name, layout->format->height, find, close_font, layout->format,
		};
		font->rom = rom;
		font->layout = layout;
		font_list_add(list, &font->font);
	}
}
