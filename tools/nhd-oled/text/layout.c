// SPDX-License-Identifier: GPL-2.0-only

#include <fribidi.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unilbrk.h>

#include "text/layout.h"

#define SOFT_HYPHEN	0xad

/* A character and its marks, kept at the character's position. Empty at the marks'. */
struct cluster {
	size_t first_glyph;
	size_t glyph_count;
	int width;
};

/* Each array has one element for each character, in reading order. */
struct paragraph {
	int length;
	FriBidiParType direction;
	FriBidiChar *codes;
	FriBidiCharType *types;
	FriBidiLevel *levels;
	char *breaks;
	struct cluster *clusters;
	struct glyph_run glyphs;
};

/* Finds each character's direction, mirrors brackets and joins Arabic letters. */
static void shape(struct paragraph *paragraph)
{
	int length = paragraph->length;
	FriBidiBracketType *brackets = allocate(length, sizeof(*brackets));
	FriBidiArabicProp *joins = allocate(length, sizeof(*joins));

	paragraph->direction = FRIBIDI_PAR_ON;
	fribidi_get_bidi_types(paragraph->codes, length, paragraph->types);
	fribidi_get_bracket_types(paragraph->codes, length, paragraph->types, brackets);
	if (!fribidi_get_par_embedding_levels_ex(paragraph->types, brackets, length,
						 &paragraph->direction, paragraph->levels))
		fail(EXIT_FAILURE, "cannot find the direction of the text");

	fribidi_get_joining_types(paragraph->codes, length, joins);
	fribidi_join_arabic(paragraph->types, length, paragraph->levels, joins);
	fribidi_shape(FRIBIDI_FLAGS_DEFAULT | FRIBIDI_FLAGS_ARABIC, paragraph->levels, length,
		      joins, paragraph->codes);
	free(joins);
	free(brackets);
}

static bool clings(uint32_t code)
{
	return is_mark(code) || uc_is_property_default_ignorable_code_point(code);
}

static void make_clusters(struct paragraph *paragraph, struct typeface *face)
{
	for (int start = 0, end; start < paragraph->length; start = end) {
		struct cluster *cluster = &paragraph->clusters[start];

		end = start + 1;
		while (end < paragraph->length && clings(paragraph->codes[end]))
			end++;
		cluster->first_glyph = paragraph->glyphs.count;
		cluster->width = cluster_set(&paragraph->glyphs, face, paragraph->codes + start,
					     end - start,
					     FRIBIDI_LEVEL_IS_RTL(paragraph->levels[start]));
		cluster->glyph_count = paragraph->glyphs.count - cluster->first_glyph;
	}
}

static bool is_space(uint32_t code)
{
	return code == ' ' || code == 0x3000;
}

/* Where the next line starts: at the last break that fits, or inside a word that does not. */
static int find_line_end(const struct paragraph *paragraph, int start, int wrap_width)
{
	int width = 0, last_break = 0;

	for (int at = start; at < paragraph->length; at++) {
		int own = paragraph->clusters[at].width;

		/* No hyphen is drawn, so a soft one is no place to break. */
		if (at > start && paragraph->breaks[at] != UC_BREAK_PROHIBITED &&
		    paragraph->codes[at - 1] != SOFT_HYPHEN)
			last_break = at;
		if (width && own && width + own > wrap_width && !is_space(paragraph->codes[at]))
			return last_break ?: at;
		width += own;
	}
	return paragraph->length;
}

static void fill_line(struct line *line, struct paragraph *paragraph, int start, int length)
{
	FriBidiStrIndex *order = allocate(length, sizeof(*order));

	for (int i = 0; i < length; i++)
		order[i] = start + i;
	if (!fribidi_reorder_line(0, paragraph->types + start, length, 0, paragraph->direction,
				  paragraph->levels + start, NULL, order))
		fail(EXIT_FAILURE, "cannot put the text in screen order");

	for (int i = 0; i < length; i++) {
		const struct cluster *cluster = &paragraph->clusters[order[i]];

		for (size_t n = 0; n < cluster->glyph_count; n++) {
			const struct placed_glyph *placed =
				&paragraph->glyphs.glyphs[cluster->first_glyph + n];

			glyph_run_add(&line->run, placed->glyph, line->width + placed->x,
				      placed->y);
		}
		line->width += cluster->width;
	}
	free(order);
}

static void add_line(struct layout *layout, struct paragraph *paragraph, int start, int end)
{
	struct line line = { .right_to_left = FRIBIDI_IS_RTL(paragraph->direction) };

	while (end > start && is_space(paragraph->codes[end - 1]))
		end--;
	if (end > start)
		fill_line(&line, paragraph, start, end - start);

	layout->lines = make_room(layout->lines, layout->count, sizeof(line));
	layout->lines[layout->count++] = line;
	layout->widest = MAX(layout->widest, line.width);
}

static void add_paragraph(struct layout *layout, const uint32_t *codes, int length,
			  struct typeface *face, int wrap_width)
{
	struct paragraph paragraph = {
		.length = length,
		.codes = allocate(length, sizeof(*paragraph.codes)),
		.types = allocate(length, sizeof(*paragraph.types)),
		.levels = allocate(length, sizeof(*paragraph.levels)),
		.breaks = allocate(length, sizeof(*paragraph.breaks)),
		.clusters = allocate(length, sizeof(*paragraph.clusters)),
	};
	int start = 0;

	memcpy(paragraph.codes, codes, length * sizeof(*codes));
	u32_possible_linebreaks(codes, length, "UTF-8", paragraph.breaks);
	shape(&paragraph);
	make_clusters(&paragraph, face);
	do {
		int end = find_line_end(&paragraph, start, wrap_width);

		add_line(layout, &paragraph, start, end);
		start = end;
	} while (start < length);

	free(paragraph.glyphs.glyphs);
	free(paragraph.clusters);
	free(paragraph.breaks);
	free(paragraph.levels);
	free(paragraph.types);
	free(paragraph.codes);
}

/* The glyphs stay the typeface's. INT_MAX as the width means no wrapping. */
struct layout layout_text(const struct text *text, struct typeface *face, int wrap_width)
{
	struct layout layout = { .line_height = typeface_height(face) };
	size_t start = 0;

	for (size_t at = 0; at <= text->length; at++) {
		if (at < text->length && text->codes[at] != '\n')
			continue;
		add_paragraph(&layout, text->codes + start, (int)(at - start), face, wrap_width);
		start = at + 1;
	}
	return layout;
}

void layout_free(struct layout *layout)
{
	for (size_t i = 0; i < layout->count; i++)
		free(layout->lines[i].run.glyphs);
	free(layout->lines);
}
