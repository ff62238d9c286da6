// SPDX-License-Identifier: GPL-2.0-only

#include <limits.h>
#include <stdlib.h>
#include <unictype.h>

#include "text/typeface.h"

#define DEFAULT_HEIGHT	16
#define SMALL_HEIGHT	8
#define CACHE_BUCKETS	256
#define MISSING_NAMED	5

struct entry {
	struct entry *next;
	uint32_t code;
	bool found;
	bool reported;
	struct glyph glyph;
};

struct typeface {
	struct font_list list;
	int height;
	bool east_asian;
	const char *advice;
	struct glyph box;
	struct entry *cache[CACHE_BUCKETS];
	uint32_t missing[MISSING_NAMED];
	size_t missing_count;
};

/* Only the CJK fonts have typographic punctuation, and theirs is too wide for other scripts. */
static uint32_t plain_punctuation(uint32_t code)
{
	if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212)
		return '-';
	if ((code >= 0x2018 && code <= 0x201b) || code == 0x2032 || code == 0x2bc)
		return '\'';
	if ((code >= 0x201c && code <= 0x201f) || code == 0x2033)
		return '"';
	switch (code) {
	case 0x2022:
		return 0xb7;
	case 0x2039:
		return '<';
	case 0x203a:
		return '>';
	case 0x2044:
		return '/';
	default:
		return 0;
	}
}

static void fit_to_line(struct glyph *glyph, int line_height)
{
	const struct bitmap *bitmap = &glyph->bitmap;
	struct box ink = { INT_MAX, INT_MAX, 0, 0 };
	int scale = line_height / bitmap->height;

	glyph->scale = scale;
	glyph->top = (line_height - scale * bitmap->height) / 2;
	glyph->advance = scale * bitmap->width;
	for (int y = 0; y < bitmap->height; y++) {
		for (int x = 0; x < bitmap->width; x++) {
			if (!bitmap_pixel(bitmap, x, y))
				continue;
			ink.left = MIN(ink.left, x * scale);
			ink.right = MAX(ink.right, (x + 1) * scale);
			ink.top = MIN(ink.top, glyph->top + y * scale);
			ink.bottom = glyph->top + (y + 1) * scale;
		}
	}
	if (!ink.right)
		ink = (struct box) { 0, line_height / 2, glyph->advance, line_height / 2 };
	glyph->ink = ink;
}

/* Takes the first font that has either code; 0 is no code. */
static bool search(struct typeface *face, uint32_t code, uint32_t other, struct glyph *glyph)
{
	for (size_t i = 0; i < face->list.count; i++) {
		struct font *font = face->list.fonts[i];

		if (font->height > face->height)
			continue;
		if (font->find(font, code, &glyph->bitmap) ||
		    (other && font->find(font, other, &glyph->bitmap))) {
			glyph->code = code;
			glyph->font_name = font->name;
			fit_to_line(glyph, face->height);
			return true;
		}
	}
	return false;
}

static struct entry *look_up(struct typeface *face, uint32_t code)
{
	struct entry **bucket = &face->cache[code % CACHE_BUCKETS], *entry;
	uint32_t plain = plain_punctuation(code);
	bool own_first = plain && face->east_asian;

	for (entry = *bucket; entry; entry = entry->next)
		if (entry->code == code)
			return entry;

	entry = allocate(1, sizeof(*entry));
	entry->code = code;
	entry->next = *bucket;
	*bucket = entry;
	if (!uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Cc))
		entry->found = (own_first && search(face, code, 0, &entry->glyph)) ||
			       search(face, code, plain, &entry->glyph);
	return entry;
}

/* NULL if no font has it. */
const struct glyph *typeface_find(struct typeface *face, uint32_t code)
{
	struct entry *entry = look_up(face, code);

	return entry->found ? &entry->glyph : NULL;
}

/* Notes the character for the warning, and returns the box that stands for it. */
const struct glyph *typeface_missing(struct typeface *face, uint32_t code)
{
	struct entry *entry = look_up(face, code);

	if (!entry->reported) {
		entry->reported = true;
		if (face->missing_count < MISSING_NAMED)
			face->missing[face->missing_count] = code;
		face->missing_count++;
	}
	return &face->box;
}

void typeface_warn_of_missing(const struct typeface *face)
{
	char names[MISSING_NAMED * 24 + 32], character[8];
	int length = 0;

	if (!face->missing_count)
		return;
	for (size_t i = 0; i < MIN(face->missing_count, MISSING_NAMED); i++) {
		printable(face->missing[i], character);
		length += sprintf(names + length, "%sU+%04X%s%s", i ? ", " : "", face->missing[i],
				  *character ? " " : "", character);
	}
	if (face->missing_count > MISSING_NAMED)
		sprintf(names + length, " and %zu more", face->missing_count - MISSING_NAMED);
	warning("no glyph for %s%s", names, face->advice);
}

static bool has_script(const struct text *text, const char *name)
{
	const uc_script_t *script = uc_script_byname(name);

	for (size_t i = 0; i < text->length; i++)
		if (uc_is_script(text->codes[i], script))
			return true;
	return false;
}

/* The three CJK fonts share many characters, but draw them differently. UNSET if none is used. */
static int guess_language(const struct text *text)
{
	const char *locale = getenv("LC_ALL") ?: getenv("LANG") ?: "";

	if (has_script(text, "Hiragana") || has_script(text, "Katakana"))
		return LANGUAGE_JAPANESE;
	if (has_script(text, "Hangul"))
		return LANGUAGE_KOREAN;
	if (!has_script(text, "Han"))
		return UNSET;
	return starts_with(locale, "ja") ? LANGUAGE_JAPANESE : LANGUAGE_CHINESE;
}

static void add_large_fonts(struct font_list *list, struct rom *rom, bool monospace, int language)
{
	static const char *const cjk[][3] = {
		[LANGUAGE_CHINESE] = { "gb2312", "jisx0208", "ksc5601" },
		[LANGUAGE_JAPANESE] = { "jisx0208", "gb2312", "ksc5601" },
		[LANGUAGE_KOREAN] = { "ksc5601", "jisx0208", "gb2312" },
	};

	if (!rom) {
		font_list_add(list, psf_built_in(DEFAULT_HEIGHT));
		return;
	}
	rom_add_fonts(list, rom, monospace ? "8x16" : "prop");
	rom_add_fonts(list, rom, monospace ? "prop" : "8x16");
	for (int i = 0; i < 3; i++)
		rom_add_fonts(list, rom, cjk[or_default(language, LANGUAGE_CHINESE)][i]);
}

static void add_small_fonts(struct font_list *list, struct rom *rom)
{
	if (rom)
		rom_add_fonts(list, rom, "5x7");
	else
		font_list_add(list, psf_built_in(SMALL_HEIGHT));
}

static int choose_height(const struct options *options, const struct font_list *named)
{
	int least = named->count ? 1 : SMALL_HEIGHT;

	for (size_t i = 0; i < named->count; i++)
		least = MAX(least, named->fonts[i]->height);
	if (options->font_size == UNSET)
		return named->count ? least : DEFAULT_HEIGHT;
	if (options->font_size < least)
		fail(EXIT_USAGE, "--font-size %d is too small: the font is %d pixels high",
		     options->font_size, least);
	return options->font_size;
}

/* @rom may be NULL. */
struct typeface *typeface_open(const struct options *options, struct rom *rom,
			       const struct text *text)
{
	struct typeface *face = allocate(1, sizeof(*face));
	int language = or_default(options->language, guess_language(text));
	bool small_first;
	int box_height;

	for (int i = 0; i < options->fonts.count; i++)
		font_list_add_named(&face->list, rom, options->fonts.names[i]);
	face->height = choose_height(options, &face->list);
	face->east_asian = language != UNSET;

	/* Prefer the size that fills the line best. */
	small_first = face->height % SMALL_HEIGHT < face->height % DEFAULT_HEIGHT;
	if (small_first)
		add_small_fonts(&face->list, rom);
	add_large_fonts(&face->list, rom, options->monospace, language);
	if (!small_first)
		add_small_fonts(&face->list, rom);

	box_height = MIN(face->height, small_first ? SMALL_HEIGHT : DEFAULT_HEIGHT);
	bitmap_draw_box(&face->box.bitmap, box_height > SMALL_HEIGHT ? 8 : 6, box_height);
	fit_to_line(&face->box, face->height);
	face->box.font_name = "missing";

	if (!rom)
		face->advice = "; --font PSF or --rom DUMP can add more";
	else
		face->advice = face->height < DEFAULT_HEIGHT ? "; --font-size 16 has more" : "";
	return face;
}

static bool find_cell(struct font *font, uint32_t code, struct bitmap *bitmap)
{
	*bitmap = (struct bitmap) { 1, 1 };
	return !is_mark(code);
}

static void close_cells(struct font *font)
{
}

/* For a character display, where every glyph is one unit wide and high. */
struct typeface *typeface_of_cells(void)
{
	static struct font cells = { "cells", 1, find_cell, close_cells };
	struct typeface *face = allocate(1, sizeof(*face));

	font_list_add(&face->list, &cells);
	face->height = 1;
	face->advice = "";
	face->box = *typeface_find(face, REPLACEMENT_CHARACTER);
	return face;
}

int typeface_height(const struct typeface *face)
{
	return face->height;
}

void typeface_close(struct typeface *face)
{
	for (int i = 0; i < CACHE_BUCKETS; i++) {
		while (face->cache[i]) {
			struct entry *entry = face->cache[i];

			face->cache[i] = entry->next;
			free(entry);
		}
	}
	font_list_close(&face->list);
	free(face);
}
