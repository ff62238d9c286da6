// SPDX-License-Identifier: GPL-2.0-only
/* Shows standard input as it arrives. Only what can still be seen is kept. */

#include <stdlib.h>
#include <unistd.h>

#include "text/follow.h"
#include "text/input.h"
#include "util/wait.h"

/* Under a flood, lines that would scroll past between two frames are never drawn. */
#define FRAME_NS	(INT64_C(50) * NS_PER_MS)
/* Characters kept for each column of the screen: narrow letters and marks take less than one. */
#define DENSITY		8

struct window {
	size_t rows;
	size_t columns;
	bool wraps;
};

/* Drops the beginning in whole rows, or if it is not wrapped, the end. */
static void shorten_line(struct text *text, size_t start, size_t end, const struct window *window)
{
	size_t enough = DENSITY * window->columns * (window->wraps ? window->rows : 1);

	/* Seldom, because words may then wrap in other places. */
	if (end - start < 2 * enough)
		return;
	if (window->wraps)
		text_remove(text, start, end - enough - (end - start - enough) % window->columns);
	else
		text_remove(text, start + enough, end);
}

static void keep_what_shows(struct text *text, const struct window *window)
{
	size_t end = text->length;

	/* The last line may be empty as yet, and the first may show in part. */
	for (size_t lines = 0; lines < window->rows + 2; lines++) {
		size_t start = end;

		while (start && text->codes[start - 1] != '\n')
			start--;
		shorten_line(text, start, end, window);
		if (!start)
			return;
		end = start - 1;
	}
	text_remove(text, 0, end + 1);
}

static void show(struct page *page, struct text *text)
{
	struct text shown;

	text_compose(text);
	shown = *text;
	/* The next line gets its row when it starts. */
	if (shown.length && shown.codes[shown.length - 1] == '\n')
		shown.length--;
	page_set_text(page, &shown);
	page_show(page, 0);
}

static size_t read_some(uint8_t *bytes)
{
	ssize_t size = read(STDIN_FILENO, bytes, MAX_TEXT_SIZE);

	if (size < 0)
		fail_errno("cannot read %s", input_name("-"));
	return size;
}

/* Returns at the end of the input, or when the user asks to stop. */
void follow_input(struct page *page)
{
	uint8_t *bytes = allocate(MAX_TEXT_SIZE, 1);
	bool ended = false, behind = true;
	struct text_reader reader;
	struct window window;
	int64_t shown_ns = 0;

	text_reader_open(&reader, page->options);
	page_set_text(page, &reader.text);
	window = (struct window) {
		.rows = MAX(page_rows(page), 1),
		.columns = MAX(page->screen->canvas.width / typeface_column_width(page->face), 1),
		.wraps = !page->options->no_wrap,
	};
	page->screen->live = true;

	while (!ended && wait_for_input(STDIN_FILENO, true)) {
		size_t size = read_some(bytes);

		ended = !size;
		/* The end may bring out what the decoding has held back. */
		behind |= size || reader.decoding.held_size || reader.decoding.encoding;
		decoding_feed(&reader.decoding, bytes, size, ended);
		keep_what_shows(&reader.text, &window);
		if (!ended && (monotonic_ns() - shown_ns >= FRAME_NS ||
			       !wait_for_input(STDIN_FILENO, false))) {
			show(page, &reader.text);
			shown_ns = monotonic_ns();
			behind = false;
		}
	}
	if (behind)
		show(page, &reader.text);
	decoding_close(&reader.decoding);
	text_free(&reader.text);
	free(bytes);
}
