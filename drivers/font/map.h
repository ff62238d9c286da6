/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds and decodes the ROM's glyphs. Pure: the nhd-oled command compiles it too. */
#ifndef MULTIFONT_MAP_H
#define MULTIFONT_MAP_H

#include <linux/types.h>

#include "../uapi/multifont.h"

/* Inferred: the smallest part that holds the last font, which ends at 979,248. */
#define MULTIFONT_ROM_SIZE		0x100000
#define MULTIFONT_MAX_SPEED_HZ		30000000
#define MULTIFONT_READ_HEADER_SIZE	5
#define MULTIFONT_MAX_SLOT_SIZE		34

/* The first capitals of the 5x7 font, which no working ROM leaves blank. */
#define MULTIFONT_SAMPLE_ADDRESS	264
#define MULTIFONT_SAMPLE_SIZE		16

/**
 * struct multifont_format - how a slot holds its glyph
 * @size: bytes in a slot
 * @columns: bytes in each band of 8 rows; a byte is a column, with bit 0 at the top
 * @width: of the cell, with any gap to the next glyph
 * @height: of the cell
 * @proportional: the slot starts with the glyph's width, as two bytes, high first
 */
struct multifont_format {
	u8 size;
	u8 columns;
	u8 width;
	u8 height;
	bool proportional;
};

struct multifont_range {
	u16 first;
	u16 last;
};

/**
 * struct multifont_layout - one font
 * @name: for users
 * @address: of its first slot
 * @format: of every slot
 * @charset: MULTIFONT_CHARSET_*
 * @inferred: follows from the datasheet's counts and related chips; not seen on this ROM
 * @ranges: its codes in slot order, with no slots between ranges; ends with an empty one
 */
struct multifont_layout {
	const char *name;
	u32 address;
	const struct multifont_format *format;
	u8 charset;
	bool inferred;
	const struct multifont_range *ranges;
};

const struct multifont_layout *multifont_layout(u32 id);
u32 multifont_slots(const struct multifont_layout *font);
int multifont_locate(const struct multifont_layout *font, u32 code);
void multifont_decode(const struct multifont_layout *font, const u8 *slot,
		      struct multifont_glyph *glyph);
void multifont_read_header(u8 *header, u32 address);
bool multifont_sample_is_silent(const u8 *sample);

#endif
