// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled font verify: checks what is known of the ROM, and shows what is only inferred. */

#include <stdlib.h>
#include <string.h>
#include <uchar.h>

#include "commands.h"
#include "font/tiles.h"

#define JIS_FONT	24

/* Bytes that were recorded from a real ROM. */
static const struct {
	u32 font;
	char code;
	uint8_t slot[MULTIFONT_MAX_SLOT_SIZE];
} known_glyphs[] = {
	{ 1, 'A', { 0x7e, 0x11, 0x11, 0x11, 0x7e } },
	{ 1, 'B', { 0x7f, 0x49, 0x49, 0x49, 0x36 } },
	{ 3, 'A', { 0x00, 0x00, 0xe0, 0x10, 0xe0, 0x00, 0x00, 0x00,
		    0x78, 0x07, 0x04, 0x04, 0x04, 0x07, 0x78, 0x00 } },
	{ 4, 'A', { 0x00, 0x0b, 0x00, 0x00, 0x00, 0xe0, 0xf8, 0x18, 0xf8, 0xe0,
		    [18] = 0x40, 0x78, 0x3f, 0x0f, 0x0c, 0x0c, 0x0c, 0x0f, 0x3f, 0x78, 0x40 } },
	{ 4, 'B', { 0x00, 0x0c, 0x00, 0xf8, 0xf8, 0x18, 0x18, 0x18, 0x18, 0x18, 0xf8, 0xf0,
		    [18] = 0x00, 0x7f, 0x7f, 0x63, 0x63, 0x63, 0x63, 0x63, 0x67, 0x3e, 0x1c } },
};

/* For each inferred font, characters from near both ends of each of its ranges. */
static const struct {
	const char *font;
	const char32_t *characters;
	const char *hint;
} samples[] = {
	{ "8x16-greek", U"ΑΩαώ" },
	{ "8x16-cyrillic", U"ЁЯџҐӹ" },
	{ "8x16-hebrew", U"\u05b8\u05d0\u05ea", "U+05B8 is a vowel mark, and should stand alone." },
	{ "8x16-thai", U"\u0e01\u0e34\u0e59", "U+0E34 is a vowel mark, and should stand alone." },
	{ "prop-greek", U"ΑΩαώ" },
	{ "prop-cyrillic", U"ЁЯџҐӹ" },
	{ "prop-arabic", U"\u0627\u06f9\ufb56\ufbfc\ufe91\ufefc" },
	{ "ksc5601", U"※я가힝" },
	{ "jisx0208", U"あ亜腕弌熙" },
	{ "5x7-iso8859", U"ÐŘĈĻЖΩ\u05d0\u0e01„ŴœȘ",
	  "One for each part that adds characters." },
	{ "5x10-lcm", U"\ue141\ue167\ued41", "These should be A, g and A, upright and whole." },
};

/* Where related chips keep two Japanese characters. */
static const struct {
	uint32_t code;
	uint32_t address;
	const char *packing;
} other_packings[] = {
	{ U'弌', 630464, "rows padded" },
	{ U'亜', 535744, "94x94 grid" },
	{ U'弌', 632000, "94x94 grid" },
};

static int compare_known_glyphs(struct rom *rom)
{
	int wrong = 0;

	puts("Glyphs whose bytes are known:");
	for (size_t i = 0; i < ARRAY_SIZE(known_glyphs); i++) {
		const struct multifont_layout *font = multifont_layout(known_glyphs[i].font);
		int address = multifont_locate(font, known_glyphs[i].code);
		uint8_t slot[MULTIFONT_MAX_SLOT_SIZE];
		bool same;

		rom_read(rom, address, slot, font->format->size);
		same = !memcmp(slot, known_glyphs[i].slot, font->format->size);
		printf("  %-12s %c at %4d: %s", font->name, known_glyphs[i].code, address,
		       same ? "matches" : "DIFFERS, reads");
		for (int at = 0; !same && at < font->format->size; at++)
			printf(" %02X", slot[at]);
		putchar('\n');
		wrong += !same;
	}
	return wrong;
}

static void show_slot(struct tiles *row, struct rom *rom, const struct multifont_layout *layout,
		      uint32_t code, uint32_t address, const char *remark)
{
	char note[LABEL_SIZE];
	struct bitmap bitmap;

	snprintf(note, sizeof(note), "%u%s%s", address, *remark ? " " : "", remark);
	rom_read_bitmap(rom, layout, address, &bitmap);
	tiles_add(row, &bitmap, code, note);
}

static void show_samples(struct rom *rom, const char *name, const char32_t *characters)
{
	struct font_list list = { };
	struct tiles row = { };

	rom_add_fonts(&list, rom, name);
	for (const char32_t *code = characters; *code; code++) {
		int address = rom_font_locate(*list.fonts, *code);

		if (address >= 0)
			show_slot(&row, rom, rom_font_layout(*list.fonts), *code, address, "");
	}
	tiles_flush(&row);
	font_list_close(&list);
}

static void show_other_packings(struct rom *rom)
{
	struct tiles row = { };

	puts("If jisx0208 was wrong above, whichever of these is right names its real packing:");
	for (size_t i = 0; i < ARRAY_SIZE(other_packings); i++)
		show_slot(&row, rom, multifont_layout(JIS_FONT), other_packings[i].code,
			  other_packings[i].address, other_packings[i].packing);
	tiles_flush(&row);
}

int run_font_verify(const struct options *options)
{
	struct rom *rom = rom_open(options);
	int wrong = compare_known_glyphs(rom);

	puts("\nInferred layouts. Each is right if every glyph is the character named above it.\n");
	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		printf("%s. %s\n", samples[i].font, samples[i].hint ?: "");
		show_samples(rom, samples[i].font, samples[i].characters);
	}
	show_other_packings(rom);
	rom_close(rom);

	if (wrong) {
		printf("%d of %zu known glyphs differ: check the wiring, and try a slower clock.\n",
		       wrong, ARRAY_SIZE(known_glyphs));
		return EXIT_PROBLEM_FOUND;
	}
	puts("The known glyphs match. Only your eye can judge the inferred ones above.");
	return EXIT_SUCCESS;
}
