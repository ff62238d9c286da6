// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled text */

#include <limits.h>
#include <stdlib.h>

#include "commands.h"
#include "screen/screen.h"
#include "text/layout.h"

#define PIXELS_A_SECOND		40
#define CHARACTERS_A_SECOND	4
#define MAX_FRAMES_A_SECOND	50

struct page {
	const struct options *options;
	struct screen *screen;
	struct layout layout;
	uint32_t colour;
};

static void draw_glyph(struct canvas *canvas, const struct glyph *glyph, int left, int top,
		       uint32_t colour)
{
	int scale = glyph->scale;

	if (left >= canvas->width || left + glyph->advance <= 0)
		return;
	if (canvas->depth == DEPTH_CHARACTERS) {
		canvas_fill(canvas, left, top, 1, 1, glyph->code);
		return;
	}
	for (int y = 0; y < glyph->bitmap.height; y++)
		for (int x = 0; x < glyph->bitmap.width; x++)
			if (bitmap_pixel(&glyph->bitmap, x, y))
				canvas_fill(canvas, left + x * scale, top + glyph->top + y * scale,
					    scale, scale, colour);
}

static void draw_line(const struct page *page, const struct line *line, int left, int top)
{
	for (size_t i = 0; i < line->run.count; i++) {
		const struct placed_glyph *placed = &line->run.glyphs[i];

		draw_glyph(&page->screen->canvas, placed->glyph, left + placed->x, top + placed->y,
			   page->colour);
	}
}

static int aligned(int alignment, int room, int size)
{
	if (alignment == ALIGN_START)
		return 0;
	return alignment == ALIGN_END ? room - size : (room - size) / 2;
}

/* How far a marquee moves before it repeats. */
static int marquee_period(const struct page *page)
{
	int width = page->screen->canvas.width;

	return MAX(page->layout.widest + width / 4, width);
}

static void show_page(const struct page *page, int scrolled)
{
	const struct options *options = page->options;
	const struct layout *layout = &page->layout;
	struct canvas *canvas = &page->screen->canvas;
	int height = layout->line_height;
	int top = aligned(or_default(options->valign, ALIGN_START), canvas->height,
			  (int)layout->count * height);

	canvas_clear(canvas, or_default(options->background, BLACK));
	for (size_t i = 0; i < layout->count && top < canvas->height; i++, top += height) {
		const struct line *line = &layout->lines[i];
		int natural = line->right_to_left ? ALIGN_END : ALIGN_START;
		int forward = line->right_to_left ? -1 : 1;
		/* A line that is too long shows its beginning. */
		int left = aligned(line->width > canvas->width ? natural :
				   or_default(options->align, natural), canvas->width, line->width);

		if (top + height <= 0)
			continue;
		left -= forward * scrolled;
		draw_line(page, line, left, top);
		if (scrolled)
			draw_line(page, line, left + forward * marquee_period(page), top);
	}
	screen_show(page->screen, canvas);
}

static void run_marquee(const struct page *page)
{
	struct screen *screen = page->screen;
	bool cells = screen->canvas.depth == DEPTH_CHARACTERS;
	int speed = or_default(page->options->speed, cells ? CHARACTERS_A_SECOND : PIXELS_A_SECOND);
	int step = howmany(speed, MAX_FRAMES_A_SECOND);
	int loops = screen_loops(screen, page->options, 0);

	do {
		for (int scrolled = 0; scrolled < marquee_period(page); scrolled += step) {
			show_page(page, scrolled);
			if (!screen_wait(screen, (int64_t)NS_PER_SECOND * step / speed))
				return;
		}
	} while (!loops || --loops);
}

static void warn_of_cut_text(const struct page *page)
{
	const struct canvas *canvas = &page->screen->canvas;
	size_t room = canvas->height / page->layout.line_height;

	if (page->layout.count > room)
		warning("the text takes %zu line%s and the panel has room for %zu; try %s--marquee",
			page->layout.count, page->layout.count == 1 ? "" : "s", room,
			canvas->depth == DEPTH_CHARACTERS ? "" : "a smaller --font-size, or ");
}

int run_text(const struct options *options)
{
	struct page page = { options, screen_open(options) };
	struct text text = text_from_user(options);
	const struct canvas *canvas = &page.screen->canvas;
	bool cells = canvas->depth == DEPTH_CHARACTERS;
	struct rom *rom = cells ? NULL : rom_open_if_any(options);
	struct typeface *face = cells ? typeface_of_cells() : typeface_open(options, rom, &text);

	if (cells && (options->fonts.count || options->font_size != UNSET))
		warning("the character display has one font, so --font and --font-size do nothing");
	page.colour = or_default(options->colour, WHITE);
	page.layout = layout_text(&text, face,
				  options->no_wrap || options->marquee ? INT_MAX : canvas->width);
	typeface_warn_of_missing(face);
	warn_of_cut_text(&page);

	if (options->marquee)
		run_marquee(&page);
	show_page(&page, 0);

	layout_free(&page.layout);
	typeface_close(face);
	rom_close(rom);
	screen_close(page.screen);
	free(text.codes);
	return EXIT_SUCCESS;
}
