// SPDX-License-Identifier: GPL-2.0-only
/* nhd-oled text */

#include <stdlib.h>

#include "commands.h"
#include "text/follow.h"
#include "text/input.h"

static void run_marquee(struct textbox *box)
{
	struct screen *screen = box->screen;
	int loops = screen_loops(screen, box->options, 0), pass = textbox_longest_pass(box);
	int64_t steps = (int64_t)loops * howmany(pass ?: screen->canvas.width, box->step);

	/* Text that fits takes as long as its passes would, or a shell's loop would spin. */
	if (!pass) {
		if (textbox_show(box) && loops)
			screen_wait(screen, steps * box->step_ns);
		return;
	}
	for (; !loops || steps; steps--) {
		if (!textbox_show(box) || !screen_wait(screen, box->step_ns))
			break;
		textbox_scroll(box);
	}
	textbox_rewind(box);
	textbox_show(box);
}

static void warn_of_cut_text(const struct textbox *box)
{
	const struct canvas *canvas = &box->screen->canvas;
	size_t room = textbox_rows(box);

	if (box->layout.count > room)
		warning("the text takes %zu line%s and the %s has room for %zu; try %s--marquee",
			box->layout.count, box->layout.count == 1 ? "" : "s",
			screen_is_partial(box->screen) ? "area" : "panel", room,
			canvas->depth == DEPTH_CHARACTERS ? "" : "a smaller --font-size, or ");
}

static void show_whole_text(struct textbox *box)
{
	struct text text = text_from_user(box->options);

	screen_claim(box->screen);
	textbox_set_text(box, &text);
	text_free(&text);
	warn_of_cut_text(box);
	if (box->options->overflow == OVERFLOW_SCROLL)
		run_marquee(box);
	else
		textbox_show(box);
}

int run_text(const struct options *options)
{
	struct textbox box = textbox_open(options);

	if (options->follow)
		follow_input(&box);
	else
		show_whole_text(&box);
	textbox_close(&box);
	return EXIT_SUCCESS;
}
