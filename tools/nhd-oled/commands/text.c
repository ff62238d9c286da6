// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled text */

#include <stdlib.h>

#include "commands.h"
#include "text/follow.h"
#include "text/input.h"

#define PIXELS_A_SECOND		40
#define CHARACTERS_A_SECOND	4
#define MAX_FRAMES_A_SECOND	50

static void run_marquee(const struct page *page)
{
	struct screen *screen = page->screen;
	bool cells = screen->canvas.depth == DEPTH_CHARACTERS;
	int speed = or_default(page->options->speed, cells ? CHARACTERS_A_SECOND : PIXELS_A_SECOND);
	int step = howmany(speed, MAX_FRAMES_A_SECOND);
	int loops = screen_loops(screen, page->options, 0);

	do {
		for (int scrolled = 0; scrolled < page_marquee_period(page); scrolled += step) {
			page_show(page, scrolled);
			if (!screen_wait(screen, (int64_t)NS_PER_SECOND * step / speed))
				return;
		}
	} while (!loops || --loops);
}

static void warn_of_cut_text(const struct page *page)
{
	const struct canvas *canvas = &page->screen->canvas;
	size_t room = page_rows(page);

	if (page->layout.count > room)
		warning("the text takes %zu line%s and the panel has room for %zu; try %s--marquee",
			page->layout.count, page->layout.count == 1 ? "" : "s", room,
			canvas->depth == DEPTH_CHARACTERS ? "" : "a smaller --font-size, or ");
}

static void show_whole_text(struct page *page)
{
	struct text text = text_from_user(page->options);

	page_set_text(page, &text);
	text_free(&text);
	warn_of_cut_text(page);
	if (page->options->marquee)
		run_marquee(page);
	page_show(page, 0);
}

int run_text(const struct options *options)
{
	struct page page = page_open(options);

	if (options->follow)
		follow_input(&page);
	else
		show_whole_text(&page);
	page_close(&page);
	return EXIT_SUCCESS;
}
