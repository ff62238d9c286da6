// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <unilbrk.h>

#include "text/layout.h"

#define SOFT_HYPHEN	0xad
#define ELLIPSIS	0x2026

/* A line of the text, or one part of it. @styles may be NULL. */
struct span {
	const uint32_t *codes;
	const struct style *styles;
	int length;
};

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
		fail_out_of_memory();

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

static struct line make_line(struct layout *layout, struct paragraph *paragraph,
			     const struct style *styles, int start, int end)
{
	struct line line = {
		.right_to_left = FRIBIDI_IS_RTL(paragraph->direction),
		.drop = (layout->line_height - typeface_height(paragraph->face)) / 2,
	};

	for (int at = start; at < end; at++) {
		note_overhang(layout, &paragraph->clusters[at]);
		line.hash = (line.hash ^ paragraph->codes[at]) * 16777619;
	}
	/* Coloured spaces are how scripts draw bars. */
	while (end > start && is_space(paragraph->codes[end - 1]) &&
	       !(styles && (styles[end - 1].paper || styles[end - 1].reversed)))
		end--;
	if (end > start)
		fill_line(&line, paragraph, styles, start, end - start);
	return line;
}

static void add_line(struct layout *layout, struct line line, int room)
{
	line.room = room;
	layout->lines = make_room(layout->lines, layout->count, sizeof(line));
	layout->lines[layout->count++] = line;
}

static struct line set_whole(struct layout *layout, struct span span, struct typeface *face)
{
	struct paragraph paragraph = paragraph_set(span.codes, span.length, face, &layout->glyphs);
	struct line line = make_line(layout, &paragraph, span.styles, 0, span.length);

	paragraph_free(&paragraph);
	return line;
}

/* Only the first row has less than the whole @width. */
static void add_wrapped(struct layout *layout, struct span span, struct typeface *face, int room,
			int width)
{
	struct paragraph paragraph = paragraph_set(span.codes, span.length, face, &layout->glyphs);
	char *breaks = allocate(span.length, 1);
	int start = 0;

	u32_possible_linebreaks(paragraph.codes, span.length, "UTF-8", breaks);
	do {
		int end = room ? find_line_end(&paragraph, breaks, start, room) : start;

		add_line(layout, make_line(layout, &paragraph, span.styles, start, end), room);
		start = end;
		room = width;
	} while (start < span.length);
	free(breaks);
	paragraph_free(&paragraph);
}

/* The shorter text is set afresh, because its letters may join in another way. */
static struct line set_with_ellipsis(struct layout *layout, struct span span, struct typeface *face,
				     int room)
{
	struct paragraph whole = paragraph_set(span.codes, span.length, face, &layout->glyphs);
	struct line line = make_line(layout, &whole, span.styles, 0, span.length);
	uint32_t *codes = allocate(span.length, sizeof(*codes));
	int end = 0;

	for (int width = 0; end < span.length && width <= room; end++)
		width += whole.clusters[end].width;
	while (line.width > room && end) {
		end--;
		while (end && (!whole.clusters[end].width || is_space(span.codes[end - 1])))
			end--;
		memcpy(codes, span.codes, end * sizeof(*codes));
		codes[end] = ELLIPSIS;
		free(line.cells);
		line = set_whole(layout, (struct span) { codes, span.styles, end + 1 }, face);
	}
	free(codes);
	paragraph_free(&whole);
	return line;
}

/* A right part keeps this far from the left one. */
static int width_with_gap(const struct line *right_part, const struct typeface *face)
{
	return right_part->width ? right_part->width + howmany(typeface_height(face), 2) : 0;
}

/* Returns the width of both parts, and counts their boxes and their glyphs that are too small. */
static int measure(struct span left, struct span right, struct typeface *face, size_t *illegible)
{
	struct layout trial = { };
	struct line parts[] = { set_whole(&trial, left, face), set_whole(&trial, right, face) };

	*illegible = 0;
	for (size_t i = 0; i < trial.glyphs.count; i++)
		*illegible += trial.glyphs.glyphs[i].glyph->font->illegible;
	free(parts[0].cells);
	free(parts[1].cells);
	layout_free(&trial);
	return parts[0].width + width_with_gap(&parts[1], face);
}

/* The largest size at which the line fits, or else the narrowest at which it can be read. */
static struct typeface *shrink(struct span left, struct span right, struct typeface *face,
			       struct type_sizes *sizes, int room)
{
	size_t at_first, illegible;
	int width = measure(left, right, face, &at_first), least = width;
	struct typeface *best = face;

	while (least > room && (face = type_sizes_below(sizes, face, MAX(width, 1), room))) {
		width = measure(left, right, face, &illegible);
		if (width < least && illegible <= at_first) {
			least = width;
			best = face;
		}
	}
	return best;
}

/* Takes what follows the last tab off @span. It has no codes if there is no tab. */
static struct span split_off(struct span *span)
{
	for (int at = span->length - 1; at >= 0; at--) {
		struct span right = {
			span->codes + at + 1, span->styles ? span->styles + at + 1 : NULL,
			span->length - at - 1,
		};

		if (span->codes[at] == '\t') {
			span->length = at;
			return right;
		}
	}
	return (struct span) { };
}

static void add_paragraph(struct layout *layout, struct span span, struct typeface *face,
			  struct type_sizes *sizes, int width)
{
	enum overflow overflow = sizes->options->overflow;
	struct span right = sizes->options->split ? split_off(&span) : (struct span) { };
	size_t first = layout->count;
	struct line *right_part = NULL;
	int room = width;

	if (overflow == OVERFLOW_SHRINK)
		face = shrink(span, right, face, sizes, width);
	if (right.codes) {
		right_part = allocate(1, sizeof(*right_part));
		*right_part = set_whole(layout, right, face);
		room = MAX(width - width_with_gap(right_part, face), 0);
	}

	if (overflow == OVERFLOW_WRAP)
		add_wrapped(layout, span, face, room, width);
	else if (overflow == OVERFLOW_ELLIPSIS || overflow == OVERFLOW_SHRINK)
		add_line(layout, set_with_ellipsis(layout, span, face, room), room);
	else
		add_line(layout, set_whole(layout, span, face), room);
	layout->lines[first].right_part = right_part;
}

static void warn_if_too_small(const struct layout *layout)
{
	static bool warned;

	for (size_t i = 0; i < layout->glyphs.count && !warned; i++) {
		const struct font *font = layout->glyphs.glyphs[i].glyph->font;

		warned = font->illegible && font->fit;
		if (warned)
			warning("%s is too small to read at this size; try a larger --font-size",
				basename(font->name));
	}
}

/* The options come with @sizes. The glyphs stay the typefaces'. */
struct layout layout_text(const struct text *text, struct typeface *face, struct type_sizes *sizes,
			  int width)
{
	struct layout layout = { .line_height = typeface_height(face) };
	size_t start = 0;

	for (size_t at = 0; at <= text->length; at++) {
		struct span span = { .length = (int)(at - start) };

		if (at < text->length && text->codes[at] != '\n')
			continue;
		if (span.length) {
			span.codes = text->codes + start;
			span.styles = text->styles ? text->styles + start : NULL;
		}
		add_paragraph(&layout, span, face, sizes, width);
		start = at + 1;
	}
	warn_if_too_small(&layout);
	return layout;
}

void layout_free(struct layout *layout)
{
	for (size_t i = 0; i < layout->count; i++) {
		struct line *line = &layout->lines[i];

		if (line->right_part)
			free(line->right_part->cells);
		free(line->right_part);
		free(line->cells);
	}
	free(layout->lines);
	free(layout->glyphs.glyphs);
}
