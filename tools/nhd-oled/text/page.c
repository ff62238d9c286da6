// SPDX-License-Identifier: GPL-2.0-only

#include <limits.h>

#include "screen/characters.h"
#include "text/page.h"
#include "text/paint.h"

struct page page_open(const struct options *options)
{
	struct page page = { options, screen_open(options) };

	if (page.screen->canvas.depth != DEPTH_CHARACTERS)
		page.rom = rom_open_if_any(options);
	else if (options->fonts.count || options->font_size != UNSET)
		warning("the character display has one font, so --font and --font-size do nothing");
	return page;
}

/* May be called again and again. */
void page_set_text(struct page *page, const struct text *text)
{
	const struct options *options = page->options;
	const struct canvas *canvas = &page->screen->canvas;
	int wrap_width = options->no_wrap || options->marquee ? INT_MAX : canvas->width;

	layout_free(&page->layout);
	if (canvas->depth == DEPTH_CHARACTERS) {
		struct text cells = text_in_cells(text);

		typeface_close(page->face);
		page->face = typeface_of_cells();
		page->layout = layout_text(&cells, page->face, wrap_width);
		text_free(&cells);
	} else {
		if (!page->face || !typeface_suits(page->face, options, text)) {
			typeface_close(page->face);
			page->face = typeface_open(options, page->rom, text,
						   canvas->depth == DEPTH_MONO);
		}
		page->layout = layout_text(text, page->face, wrap_width);
	}
	if (!page->warned_of_missing)
		page->warned_of_missing = typeface_warn_of_missing(page->face);
}

/* How many whole lines it has room for. */
size_t page_rows(const struct page *page)
{
	return page->screen->canvas.height / page->layout.line_height;
}

/* How far a marquee moves before it repeats. */
int page_marquee_period(const struct page *page)
{
	int width = page->screen->canvas.width;

	return MAX(page->layout.widest + width / 4, width);
}

static int aligned(int alignment, int room, int size)
{
	if (alignment == ALIGN_START)
		return 0;
	return alignment == ALIGN_END ? room - size : (room - size) / 2;
}

static int find_top(const struct page *page)
{
	int height = (int)page->layout.count * page->layout.line_height;
	int alignment = or_default(page->options->valign, ALIGN_START);

	if (page->options->follow && page->layout.count > page_rows(page))
		alignment = ALIGN_END;
	return aligned(alignment, page->screen->canvas.height, height);
}

void page_show(const struct page *page, int scrolled)
{
	const struct options *options = page->options;
	const struct layout *layout = &page->layout;
	struct canvas *canvas = &page->screen->canvas;
	struct painter painter = {
		canvas, layout, or_default(options->colour, WHITE),
		or_default(options->background, BLACK),
	};
	int height = layout->line_height, top = find_top(page);
	size_t first = MAX(-top, 0) / height;

	canvas_clear(canvas, painter.paper);
	top += (int)first * height;
	for (size_t i = first; i < layout->count && top < canvas->height; i++, top += height) {
		const struct line *line = &layout->lines[i];
		int natural = line->right_to_left ? ALIGN_END : ALIGN_START;
		int forward = line->right_to_left ? -1 : 1;
		/* A line that is too long shows its beginning. */
		int left = aligned(line->width > canvas->width ? natural :
				   or_default(options->align, natural), canvas->width, line->width);

		left -= forward * scrolled;
		paint_line(&painter, line, left, top);
		if (scrolled)
			paint_line(&painter, line, left + forward * page_marquee_period(page), top);
	}
	if (painter.has_shades)
		canvas_dither(canvas, DITHER_NONE);
	screen_show(page->screen, canvas);
}

void page_close(struct page *page)
{
	layout_free(&page->layout);
	typeface_close(page->face);
	rom_close(page->rom);
	screen_close(page->screen);
}
