// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <unictype.h>

#include "font/freetype_font.h"
#include "font/installed.h"
#include "text/typeface.h"

#define CACHE_BUCKETS	256
#define MISSING_NAMED	5
/* Beyond this, a text that never ends gets a new typeface. */
#define MAX_CACHE_SIZE	(2 * MIB)

enum source { PREFERRED, SPARE, SUBSTITUTE, SHAPED };

struct entry {
	struct entry *next;
	enum source source;
	/* For SHAPED, @code is an index in this font. */
	const struct font *font;
	uint32_t code;
	bool searched;
	/* Without pixels if there is none. */
	struct glyph glyph;
};

struct typeface {
	struct traits traits;
	struct font_order order;
	/* With a ROM, the built-in fonts are spares, opened when they are first needed. */
	bool has_rom;
	struct font_list spares;
	/* Its line height is 0 on a character display, which can use none. */
	struct substitutes installed;
	/* Draws the box that stands for a missing glyph. */
	struct font boxes;

	struct entry *cache[CACHE_BUCKETS];
	size_t cache_size;
	const char *advice;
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

static struct entry *entry_for(struct typeface *face, enum source source, const struct font *font,
			       uint32_t code)
{
	struct entry **bucket = &face->cache[code % CACHE_BUCKETS], *entry;

	for (entry = *bucket; entry; entry = entry->next)
		if (entry->code == code && entry->source == source && entry->font == font)
			return entry;

	entry = allocate(1, sizeof(*entry));
	*entry = (struct entry) { *bucket, source, font, code };
	*bucket = entry;
	return entry;
}

static const struct glyph *settle(struct typeface *face, struct entry *entry)
{
	const struct glyph *glyph = &entry->glyph;

	if (!entry->searched)
		face->cache_size += sizeof(*entry) +
				    sizeof(*glyph->pixels) * glyph->width * glyph->height;
	entry->searched = true;
	return glyph->pixels ? glyph : NULL;
}

static bool is_control(uint32_t code)
{
	return uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Cc);
}

/* Takes the first of @count fonts that has either code; 0 is no code. */
static bool search(const struct typeface *face, struct font **fonts, size_t count, uint32_t other,
		   struct entry *entry)
{
	int height = face->order.line_height;

	for (size_t i = 0; i < count; i++)
		if (font_draw(fonts[i], entry->code, height, &entry->glyph) ||
		    (other && font_draw(fonts[i], other, height, &entry->glyph)))
			return true;
	return false;
}

/* From the named fonts, and then the ROM's or else the built-in ones. NULL if they lack it. */
const struct glyph *typeface_find(struct typeface *face, uint32_t code)
{
	struct entry *entry = entry_for(face, PREFERRED, NULL, code);
	const struct font_list *list = &face->order.list;
	bool east_asian = face->traits.language != UNSET;
	uint32_t plain = plain_punctuation(code);
	size_t count = list->count;

	if (entry->searched || is_control(code))
		return settle(face, entry);

	/* The ROM has only some of these, and at the width of an ideograph. */
	if (face->has_rom && !east_asian && is_box_or_block(code))
		count = face->order.named;
	if (!plain || !east_asian || !search(face, list->fonts, count, 0, entry))
		search(face, list->fonts, count, plain, entry);
	return settle(face, entry);
}

/* The step of the grid that tabs keep to. */
int typeface_column_width(struct typeface *face)
{
	const struct glyph *widest = typeface_find(face, 'W');

	return widest && widest->advance ? widest->advance : howmany(face->order.line_height, 2);
}

/* Lines run through the middle of a cell, so they still meet if both sides are cut off. */
static void crop_to_column(struct typeface *face, struct glyph *glyph)
{
	int width = MAX(typeface_column_width(face) / glyph->scale, 1);
	int margin = (glyph->width - width) / 2;

	if (width >= glyph->width)
		return;
	for (int i = 0; i < width * glyph->height; i++)
		glyph->pixels[i] = glyph->pixels[i / width * glyph->width + margin + i % width];
	glyph->width = width;
	glyph->advance = width * glyph->scale;
	glyph_find_ink(glyph, face->order.line_height);
}

/* From the built-in fonts, where a ROM has taken their place. */
const struct glyph *typeface_find_spare(struct typeface *face, uint32_t code)
{
	struct entry *entry = entry_for(face, SPARE, NULL, code);

	if (entry->searched || !face->has_rom || is_control(code))
		return settle(face, entry);
	if (!face->spares.count)
		font_list_add_built_in(&face->spares, face->order.line_height);
	if (search(face, face->spares.fonts, face->spares.count, 0, entry) && is_box_or_block(code))
		crop_to_column(face, &entry->glyph);
	return settle(face, entry);
}

static struct font *find_installed(struct typeface *face, const uint32_t *codes, size_t count)
{
	if (!face->installed.line_height || is_control(*codes))
		return NULL;
	return substitutes_find(&face->installed, codes, count);
}

/* For a character that typeface_find() lacks: a spare, an installed font's, or else a box. */
const struct glyph *typeface_substitute(struct typeface *face, uint32_t code)
{
	const struct glyph *spare = typeface_find_spare(face, code);
	struct entry *entry = entry_for(face, SUBSTITUTE, NULL, code);
	int height = face->order.line_height;
	struct font *font;

	if (spare || entry->searched)
		return spare ?: &entry->glyph;
	font = find_installed(face, &code, 1);
	if (!font || !font_draw(font, code, height, &entry->glyph)) {
		font_draw(&face->boxes, REPLACEMENT_CHARACTER, height, &entry->glyph);
		if (face->missing_count < MISSING_NAMED)
			face->missing[face->missing_count] = code;
		face->missing_count++;
	}
	return settle(face, entry);
}

/* The named font that a grapheme comes from, if that has all of it and can be shaped. */
struct font *typeface_named_shaper(struct typeface *face, const uint32_t *codes, size_t count)
{
	const struct glyph *first = face->order.named ? typeface_find(face, *codes) : NULL;

	if (!first || !first->font->shapes)
		return NULL;
	for (size_t i = 0; i < count; i++)
		if (!freetype_has(first->font, codes[i]) &&
		    !uc_is_property_default_ignorable_code_point(codes[i]))
			return NULL;
	return first->font;
}

struct font *typeface_installed_shaper(struct typeface *face, const uint32_t *codes, size_t count)
{
	struct font *font = find_installed(face, codes, count);

	return font && font->shapes ? font : NULL;
}

const struct glyph *typeface_shaped(struct typeface *face, struct font *font, uint32_t index)
{
	struct entry *entry = entry_for(face, SHAPED, font, index);

	if (!entry->searched)
		freetype_draw_index(font, index, &entry->glyph);
	return settle(face, entry);
}

/* Returns whether there was anything to say. */
bool typeface_warn_of_missing(const struct typeface *face)
{
	char names[MISSING_NAMED * 24 + 32], character[8];
	int length = 0;

	if (!face->missing_count)
		return false;
	for (size_t i = 0; i < MIN(face->missing_count, MISSING_NAMED); i++) {
		printable(face->missing[i], character);
		length += sprintf(names + length, "%sU+%04X%s%s", i ? ", " : "", face->missing[i],
				  *character ? " " : "", character);
	}
	if (face->missing_count > MISSING_NAMED)
		sprintf(names + length, " and %zu more", face->missing_count - MISSING_NAMED);
	warning("no glyph for %s%s", names, face->advice);
	return true;
}

static bool find_box(struct font *font, uint32_t code, struct bitmap *bitmap)
{
	bitmap_draw_box(bitmap, font->height > SMALL_HEIGHT ? 8 : 6, font->height);
	return true;
}

/* @rom may be NULL. */
struct typeface *typeface_open(const struct options *options, struct rom *rom,
			       const struct text *text, bool mono)
{
	struct typeface *face = allocate(1, sizeof(*face));
	int height;

	face->traits = traits_of(options, text);
	face->order = font_order_open(options, rom, &face->traits, mono);
	face->has_rom = rom;
	height = face->order.line_height;
	face->installed = (struct substitutes) {
		height, mono, face->traits.monospace, face->traits.language,
	};
	face->boxes = (struct font) { "missing", MIN(height, best_bitmap_height(height)), find_box };
	face->advice = height < DEFAULT_LINE_HEIGHT ?
		       "; --font-size 16, --font or an installed font can add more" :
		       "; --font or an installed font can add more";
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

	font_list_add(&face->order.list, &cells);
	face->order.line_height = 1;
	face->boxes = cells;
	face->advice = "";
	return face;
}

/* Whether it can go on to serve another text. */
bool typeface_suits(const struct typeface *face, const struct options *options,
		    const struct text *text)
{
	struct traits traits = traits_of(options, text);

	return face->cache_size < MAX_CACHE_SIZE && traits.language == face->traits.language &&
	       traits.monospace == face->traits.monospace;
}

int typeface_height(const struct typeface *face)
{
	return face->order.line_height;
}

void typeface_close(struct typeface *face)
{
	if (!face)
		return;
	for (int i = 0; i < CACHE_BUCKETS; i++) {
		while (face->cache[i]) {
			struct entry *entry = face->cache[i];

			face->cache[i] = entry->next;
			free(entry->glyph.pixels);
			free(entry);
		}
	}
	font_list_close(&face->order.list);
	font_list_close(&face->spares);
	substitutes_close(&face->installed);
	free(face);
}
