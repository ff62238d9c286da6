// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <unictype.h>
#include <uniwidth.h>

#include "font/freetype_font.h"
#include "font/installed.h"
#include "font/signs.h"
#include "text/typeface.h"

#define CACHE_BUCKETS	256
#define MISSING_NAMED	5
/* Beyond this, a text that never ends gets a new typeface. */
#define MAX_CACHE_SIZE	(2 * MIB)
/* An ideograph or an emoji needs a line this high. */
#define LEAST_WIDE_HEIGHT	12
#define TEXT_SELECTOR	0xfe0e
#define EMOJI_SELECTOR	0xfe0f

enum source { PREFERRED, SPARE, SUBSTITUTE, SHAPED };

struct entry {
	struct entry *next;
	enum source source;
	/* For SHAPED, @code is an index in this font. For PREFERRED, it is the one kept to. */
	const struct font *font;
	uint32_t code;
	bool searched;
	/* Without pixels if there is none. */
	struct glyph glyph;
};

struct typeface {
	struct traits traits;
	enum depth depth;
	struct font_order order;
	/* With a ROM, the built-in fonts are spares, opened when they are first needed. */
	bool has_rom;
	struct font_list spares;
	/* Its line height is 0 on a character display, which can use none. */
	struct substitutes installed;
	/* Draws the box that stands for a missing glyph. */
	struct font boxes;
	/* While this is set, typeface_find() looks only in its family. */
	struct font *kept_to;
	struct signs signs;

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

/* The named fonts, the ROM's and the built-in ones, in order; NULL after the last. */
struct font *typeface_font(struct typeface *face, size_t index)
{
	const struct font_list *list = &face->order.list;

	if (index < list->count)
		return list->fonts[index];
	if (face->has_rom && !face->spares.count)
		font_list_add_built_in(&face->spares, face->order.line_height);
	return index - list->count < face->spares.count ? face->spares.fonts[index - list->count] :
							  NULL;
}

/* One of those, or an installed font; NULL frees the choice again. */
void typeface_keep_to(struct typeface *face, struct font *font)
{
	face->kept_to = font;
}

static bool draw_real(const struct typeface *face, struct font *font, uint32_t code,
		      struct glyph *glyph)
{
	return !(font->has_stand_in && font->has_stand_in(font, code)) &&
	       font_draw(font, code, face->order.line_height, glyph);
}

/* Takes the first of @count fonts that has either code; 0 is no code. */
static bool search(const struct typeface *face, struct font **fonts, size_t count, uint32_t other,
		   struct entry *entry)
{
	for (size_t i = 0; i < count; i++)
		if ((!entry->font || same_family(entry->font, fonts[i])) &&
		    (draw_real(face, fonts[i], entry->code, &entry->glyph) ||
		     (other && draw_real(face, fonts[i], other, &entry->glyph))))
			return true;
	return false;
}

/* From the named fonts, and then the ROM's or else the built-in ones. NULL if they lack it. */
const struct glyph *typeface_find(struct typeface *face, uint32_t code)
{
	struct entry *entry = entry_for(face, PREFERRED, face->kept_to, code);
	const struct font_list *list = &face->order.list;
	bool east_asian = face->traits.language != UNSET;
	uint32_t plain = plain_punctuation(code);
	size_t count = list->count;

	if (entry->searched || is_control(code))
		return settle(face, entry);

	/* The ROM has only some of these, and at the width of an ideograph. */
	if (face->has_rom && is_box_or_block(code) &&
	    (!east_asian || (face->traits.monospace && is_drawn_sign(code))))
		count = face->order.named;
	if (face->kept_to && !face->kept_to->family)
		search(face, &face->kept_to, 1, plain, entry);
	else if (!plain || !east_asian || !search(face, list->fonts, count, 0, entry))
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

	if (entry->searched || is_control(code) || !typeface_font(face, face->order.list.count))
		return settle(face, entry);
	if (search(face, face->spares.fonts, face->spares.count, 0, entry) && is_box_or_block(code))
		crop_to_column(face, &entry->glyph);
	return settle(face, entry);
}

static struct font *find_installed(struct typeface *face, const uint32_t *codes, size_t count,
				   enum ink least)
{
	struct font *font;

	if (!face->installed.line_height || is_control(*codes))
		return NULL;
	font = substitutes_find(&face->installed, codes, count, least);
	if (font && face->order.line_height < LEAST_WIDE_HEIGHT && uc_width(*codes, "UTF-8") == 2)
		font->illegible = true;
	return font;
}

/* The best installed font that has all of the characters; NULL if none has, or we do better. */
struct font *typeface_installed(struct typeface *face, const uint32_t *codes, size_t count)
{
	bool is_ours = is_drawn_sign(*codes) && face->order.line_height >= SMALL_HEIGHT;
	struct font *font;

	/* Blocks have to match the full one, and a plain sign beats a picture in one bit. */
	if (is_ours && is_box_or_block(*codes))
		return NULL;
	font = find_installed(face, codes, count, PLAIN_INK);
	if (is_ours && font && (font->illegible || (face->depth == DEPTH_MONO &&
						    freetype_ink(font, *codes) == COLOURED_INK)))
		return NULL;
	return font;
}

/* Unicode gives emoji two columns, unless they are signs that need the selector to be one. */
static bool is_emoji(const uint32_t *codes, size_t count)
{
	for (size_t i = 1; i < count; i++)
		if (codes[i] == EMOJI_SELECTOR || codes[i] == TEXT_SELECTOR)
			return codes[i] == EMOJI_SELECTOR;
	if (*codes >= 0x1f000 && *codes <= 0x1faff)
		return count > 1 || uc_width(*codes, "UTF-8") == 2;
	return *codes >= 0x2300 && *codes <= 0x2bff &&
	       (count > 1 || uc_width(*codes, "UTF-8") == 2);
}

/* On a colour panel, the font that has a grapheme in colour, if it is an emoji. Or NULL. */
struct font *typeface_colour_emoji(struct typeface *face, const uint32_t *codes, size_t count)
{
	if (face->depth != DEPTH_COLOUR || !is_emoji(codes, count))
		return NULL;
	for (size_t i = 0; i < face->order.named; i++) {
		struct font *font = face->order.list.fonts[i];

		if (font->shapes && freetype_has(font, codes, count) &&
		    freetype_ink(font, *codes) == COLOURED_INK)
			return font;
	}
	return find_installed(face, codes, count, COLOURED_INK);
}

static bool draw_sign(struct typeface *face, struct entry *entry)
{
	const struct glyph *full;

	if (!is_drawn_sign(entry->code) || face->order.line_height < SMALL_HEIGHT)
		return false;
	full = typeface_find(face, FULL_BLOCK) ?: typeface_find_spare(face, FULL_BLOCK);
	face->signs = full && !full->font->fit ? signs_of_size(full->width, full->height) :
						 signs_of_size(8, face->boxes.height);
	return font_draw(&face->signs.font, entry->code, face->order.line_height, &entry->glyph);
}

static bool draw_stand_in(struct typeface *face, struct entry *entry)
{
	struct font *font;

	for (size_t i = 0; (font = typeface_font(face, i)); i++)
		if (font->has_stand_in && font->has_stand_in(font, entry->code) &&
		    font_draw(font, entry->code, face->order.line_height, &entry->glyph))
			return true;
	return false;
}

/* For what typeface_find() lacks: a spare, an installed font's, our own, a stand-in, or a box. */
const struct glyph *typeface_substitute(struct typeface *face, uint32_t code)
{
	const struct glyph *spare = typeface_find_spare(face, code);
	struct entry *entry = entry_for(face, SUBSTITUTE, NULL, code);
	int height = face->order.line_height;
	struct font *font;

	if (spare || entry->searched)
		return spare ?: &entry->glyph;
	font = typeface_installed(face, &code, 1);
	if (!(font && font_draw(font, code, height, &entry->glyph)) && !draw_sign(face, entry) &&
	    !draw_stand_in(face, entry)) {
		font_draw(&face->boxes, REPLACEMENT_CHARACTER, height, &entry->glyph);
		if (face->missing_count < MISSING_NAMED)
			face->missing[face->missing_count] = code;
		face->missing_count++;
	}
	return settle(face, entry);
}

/* The font, named or kept to, that a grapheme comes from, if it has all of it and can be shaped. */
struct font *typeface_named_shaper(struct typeface *face, const uint32_t *codes, size_t count)
{
	const struct glyph *first =
		face->order.named || face->kept_to ? typeface_find(face, *codes) : NULL;

	return first && first->font->shapes && freetype_has(first->font, codes, count) ?
	       first->font : NULL;
}

const struct glyph *typeface_shaped(struct typeface *face, struct font *font, uint32_t index)
{
	struct entry *entry = entry_for(face, SHAPED, font, index);

	if (!entry->searched)
		freetype_draw_index(font, index, &entry->glyph);
	return settle(face, entry);
}

/* Only once, however many texts there are. */
void typeface_warn_of_missing(const struct typeface *face)
{
	char names[MISSING_NAMED * 24 + 32], character[8];
	static bool warned;
	int length = 0;

	if (!face->missing_count || warned)
		return;
	for (size_t i = 0; i < MIN(face->missing_count, MISSING_NAMED); i++) {
		printable(face->missing[i], character);
		length += sprintf(names + length, "%sU+%04X%s%s", i ? ", " : "", face->missing[i],
				  *character ? " " : "", character);
	}
	if (face->missing_count > MISSING_NAMED)
		sprintf(names + length, " and %zu more", face->missing_count - MISSING_NAMED);
	warning("no glyph for %s%s", names, face->advice);
	warned = true;
}

static bool find_box(struct font *font, uint32_t code, struct bitmap *bitmap)
{
	bitmap_draw_box(bitmap, font->height > SMALL_HEIGHT ? 8 : 6, font->height);
	return true;
}

/* @rom may be NULL. */
struct typeface *typeface_open(const struct options *options, struct rom *rom,
			       const struct traits *traits, enum depth depth)
{
	struct typeface *face = allocate(1, sizeof(*face));
	bool mono = depth == DEPTH_MONO;
	int height;

	face->traits = *traits;
	face->depth = depth;
	face->order = font_order_open(options, rom, &face->traits, mono);
	face->has_rom = rom;
	height = face->order.line_height;
	face->installed = (struct substitutes) {
		height, mono, face->traits.monospace, face->traits.language,
	};
	face->boxes = (struct font) { "missing", MIN(height, best_bitmap_height(height)), find_box };
	face->boxes.illegible = true;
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
	face->order.least_height = 1;
	face->boxes = cells;
	face->advice = "";
	return face;
}

/* Whether it can go on to serve another text. */
bool typeface_suits(const struct typeface *face, const struct traits *traits)
{
	return face->cache_size < MAX_CACHE_SIZE && traits->language == face->traits.language &&
	       traits->monospace == face->traits.monospace;
}

int typeface_height(const struct typeface *face)
{
	return face->order.line_height;
}

int typeface_least_height(const struct typeface *face)
{
	return face->order.least_height;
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
