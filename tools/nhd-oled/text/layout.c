// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <unilbrk.h>

#include "text/layout.h"

#define SOFT_HYPHEN	0xad

static bool is_space(uint32_t code)
{
	return code == ' ' || code == 0x3000;
}

/* Where the next line starts: at the last break that fits, or inside a word that does not. */
static int find_line_end(const struct paragraph *paragraph, const char *breaks, int start,
			 int wrap_width)
{
	int width = 0, last_break = 0;

	for (int at = start; at < paragraph->length; at++) {
		int own = paragraph->clusters[at].width;

		/* No hyphen is drawn, so a soft one is no place to break. */
		if (at > start && breaks[at] != UC_BREAK_PROHIBITED &&
		    paragraph->codes[at - 1] != SOFT_HYPHEN)
			last_break = at;
		if (width && own && width + own > wrap_width && !is_space(paragraph->codes[at]))
			return last_break ?: at;
		width += own;
	}
	return paragraph->length;
}

static void note_overhang(struct layout *layout, const struct cluster *cluster)
{
	for (size_t i = 0; i < cluster->glyph_count; i++) {
		const struct placed_glyph *placed =
			&layout->glyphs.glyphs[cluster->first_glyph + i];
		const struct box *ink = &placed->glyph->ink;

		layout->overhang = MAX(layout->overhang, -(placed->x + ink->left));
		layout->overhang = MAX(layout->overhang, placed->x + ink->right - cluster->width);
	}
}

static void fill_line(struct line *line, struct paragraph *paragraph, const struct style *styles,
		      int start, int length)
{
	FriBidiStrIndex *order = allocate(length, sizeof(*order));

	for (int i = 0; i < length; i++)
		order[i] = start + i;
	if (!fribidi_reorder_line(0, paragraph->types + start, length, 0, paragraph->direction,
				  paragraph->levels + start, NULL, order))
		fail(EXIT_FAILURE, "cannot put the text in screen order");

	line->cells = allocate(length, sizeof(*line->cells));
	for (int i = 0; i < length; i++) {
		struct cell cell = { line->width, paragraph->clusters[order[i]] };

		if (styles)
			cell.style = styles[order[i]];
		if (cell.cluster.glyph_count)
			line->cells[line->count++] = cell;
		line->width += cell.cluster.width;
	}
	free(order);
}

static void add_line(struct layout *layout, struct paragraph *paragraph, const struct style *styles,
		     int start, int end)
{
	struct line line = { .right_to_left = FRIBIDI_IS_RTL(paragraph->direction) };

	/* Coloured spaces are how scripts draw bars. */
	while (end > start && is_space(paragraph->codes[end - 1]) &&
	       !(styles && (styles[end - 1].paper || styles[end - 1].reversed)))
		end--;
	if (end > start)
		fill_line(&line, paragraph, styles, start, end - start);

	layout->lines = make_room(layout->lines, layout->count, sizeof(line));
	layout->lines[layout->count++] = line;
	layout->widest = MAX(layout->widest, line.width);
}

static void add_paragraph(struct layout *layout, const struct text *text, size_t first, int length,
			  struct typeface *face, int wrap_width)
{
	const struct style *styles = text->styles ? text->styles + first : NULL;
	struct paragraph paragraph = paragraph_set(length ? text->codes + first : NULL, length,
						   face, &layout->glyphs);
	char *breaks = allocate(length, 1);
	int start = 0;

	u32_possible_linebreaks(paragraph.codes, length, "UTF-8", breaks);
	for (int at = 0; at < length; at++)
		note_overhang(layout, &paragraph.clusters[at]);
	do {
		int end = find_line_end(&paragraph, breaks, start, wrap_width);

		add_line(layout, &paragraph, styles, start, end);
		start = end;
	} while (start < length);
	free(breaks);
	paragraph_free(&paragraph);
}

/* The glyphs stay the typeface's. INT_MAX as the width means no wrapping. */
struct layout layout_text(const struct text *text, struct typeface *face, int wrap_width)
{
	struct layout layout = { .line_height = typeface_height(face) };
	size_t start = 0;

	for (size_t at = 0; at <= text->length; at++) {
		if (at < text->length && text->codes[at] != '\n')
			continue;
		add_paragraph(&layout, text, start, (int)(at - start), face, wrap_width);
		start = at + 1;
	}
	return layout;
}

void layout_free(struct layout *layout)
{
	for (size_t i = 0; i < layout->count; i++)
		free(layout->lines[i].cells);
	free(layout->lines);
	free(layout->glyphs.glyphs);
}
