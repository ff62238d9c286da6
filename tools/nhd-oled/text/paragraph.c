// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unigbrk.h>

#include "font/shaper.h"
#include "text/paragraph.h"
#include "text/word.h"

#define TAB_STOP 4

/* Finds each character's direction, mirrors brackets and joins Arabic letters. */
static void find_forms(struct paragraph *paragraph)
{
	int length = paragraph->length;
	FriBidiBracketType *brackets = allocate(length, sizeof(*brackets));
	FriBidiArabicProp *joins = allocate(length, sizeof(*joins));

	memcpy(paragraph->forms, paragraph->codes, length * sizeof(*paragraph->forms));
	paragraph->direction = FRIBIDI_PAR_ON;
	fribidi_get_bidi_types(paragraph->codes, length, paragraph->types);
	fribidi_get_bracket_types(paragraph->codes, length, paragraph->types, brackets);
	if (!fribidi_get_par_embedding_levels_ex(paragraph->types, brackets, length,
						 &paragraph->direction, paragraph->levels))
		fail_out_of_memory();

	fribidi_get_joining_types(paragraph->codes, length, joins);
	fribidi_join_arabic(paragraph->types, length, paragraph->levels, joins);
	fribidi_shape(FRIBIDI_FLAGS_DEFAULT | FRIBIDI_FLAGS_ARABIC, paragraph->levels, length,
		      joins, paragraph->forms);
	free(joins);
	free(brackets);
}

static bool clings(uint32_t code)
{
	return is_mark(code) || is_invisible(code);
}

static void set_by_hand(struct paragraph *paragraph, int start, int stop)
{
	for (int end; start < stop; start = end) {
		struct cluster *cluster = &paragraph->clusters[start];

		end = start + 1;
		while (end < stop && clings(paragraph->forms[end]))
			end++;
		typeface_keep_to(paragraph->face, paragraph->fonts[start]);
		cluster->first_glyph = paragraph->glyphs->count;
		cluster->width = cluster_set(paragraph->glyphs, paragraph->face,
					     paragraph->forms + start, end - start,
					     FRIBIDI_LEVEL_IS_RTL(paragraph->levels[start]));
		cluster->glyph_count = paragraph->glyphs->count - cluster->first_glyph;
	}
}

static void set_by_shaper(struct paragraph *paragraph, struct font *font, int start, int end)
{
	const struct stretch stretch = {
		paragraph->codes, paragraph->length, start, end,
		FRIBIDI_LEVEL_IS_RTL(paragraph->levels[start]),
	};
	size_t count;
	struct shaped_glyph *shaped = shaper_run(font, &stretch, &count);

	for (const struct shaped_glyph *at = shaped; at < shaped + count; at++) {
		struct cluster *cluster = &paragraph->clusters[at->cluster];

		if (!cluster->glyph_count++)
			cluster->first_glyph = paragraph->glyphs->count;
		glyph_run_add(paragraph->glyphs, typeface_shaped(paragraph->face, font, at->index),
			      cluster->width + at->x, at->y);
		cluster->width += at->advance;
	}
	free(shaped);
}

/* The font that is to shape a grapheme, or NULL if it is to be set by hand. */
static struct font *choose_shaper(const struct paragraph *paragraph, int start, int end)
{
	const uint32_t *codes = paragraph->codes + start;
	struct font *font = typeface_colour_emoji(paragraph->face, codes, end - start);

	typeface_keep_to(paragraph->face, paragraph->fonts[start]);
	font = font ?: typeface_named_shaper(paragraph->face, codes, end - start);
	for (int at = start; at < end && !font; at++) {
		/* Where two letters became one, the filler has to go the same way as that. */
		uint32_t form = paragraph->forms[at] == FRIBIDI_CHAR_FILL ? paragraph->codes[at] :
									    paragraph->forms[at];

		if (!cluster_can_set(paragraph->face, form)) {
			font = typeface_installed(paragraph->face, codes, end - start);
			break;
		}
	}
	return font && font->shapes && shaper_is_available() ? font : NULL;
}

static void set_stretch(struct paragraph *paragraph, struct font *shaper, int start, int end)
{
	if (shaper)
		set_by_shaper(paragraph, shaper, start, end);
	else
		set_by_hand(paragraph, start, end);
}

/* A shaper takes one font, one direction and one script at a time. */
static void set_stretches(struct paragraph *paragraph)
{
	char *starts_grapheme = allocate(paragraph->length, 1);
	const uc_script_t *script = NULL;
	struct font *shaper = NULL;
	int start = 0;

	u32_grapheme_breaks(paragraph->codes, paragraph->length, starts_grapheme);
	for (int at = 0, end; at < paragraph->length; at = end) {
		const uc_script_t *next_script;
		struct font *next;

		end = at + 1;
		while (end < paragraph->length && !starts_grapheme[end])
			end++;
		next = choose_shaper(paragraph, at, end);
		next_script = next ? own_script(paragraph->codes[at]) : NULL;
		if (next != shaper || (script && next_script && script != next_script) ||
		    (shaper && paragraph->levels[at] != paragraph->levels[start])) {
			set_stretch(paragraph, shaper, start, at);
			start = at;
			shaper = next;
			script = NULL;
		}
		script = next_script ?: script;
	}
	set_stretch(paragraph, shaper, start, paragraph->length);
	typeface_keep_to(paragraph->face, NULL);
	free(starts_grapheme);
}

/* Columns are counted as a terminal would, so that they line up in a proportional font too. */
static void stretch_tabs(struct paragraph *paragraph, const uint32_t *codes)
{
	int column = 0, x = 0;

	for (int at = 0; at < paragraph->length; at++) {
		struct cluster *cluster = &paragraph->clusters[at];

		if (codes[at] == '\t') {
			int step = typeface_column_width(paragraph->face);

			column = (MAX(column, x / step) / TAB_STOP + 1) * TAB_STOP;
			cluster->width = column * step - x;
		} else {
			column += !clings(codes[at]);
		}
		x += cluster->width;
	}
}

/* Appends to @glyphs, with each placed from the start of its cluster. */
struct paragraph paragraph_set(const uint32_t *codes, int length, struct typeface *face,
			       struct glyph_run *glyphs)
{
	struct paragraph paragraph = {
		.length = length,
		.codes = allocate(length, sizeof(*paragraph.codes)),
		.forms = allocate(length, sizeof(*paragraph.forms)),
		.types = allocate(length, sizeof(*paragraph.types)),
		.levels = allocate(length, sizeof(*paragraph.levels)),
		.fonts = allocate(length, sizeof(struct font *)),
		.clusters = allocate(length, sizeof(*paragraph.clusters)),
		.face = face,
		.glyphs = glyphs,
	};

	for (int at = 0; at < length; at++)
		paragraph.codes[at] = codes[at] == '\t' ? ' ' : codes[at];
	find_forms(&paragraph);
	choose_word_fonts(face, paragraph.codes, paragraph.forms, length, paragraph.fonts);
	set_stretches(&paragraph);
	stretch_tabs(&paragraph, codes);
	return paragraph;
}

void paragraph_free(struct paragraph *paragraph)
{
	free(paragraph->clusters);
	free(paragraph->fonts);
	free(paragraph->levels);
	free(paragraph->types);
	free(paragraph->forms);
	free(paragraph->codes);
}
