// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows standard input as it arrives. Only what can still be seen is kept.
 *
 * Nothing marks the end of a screen but the start of the next, which may be an hour away. So a new
 * screen is held back until it looks whole, going by the one before.
 */

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "text/follow.h"
#include "text/input.h"

#define MS		((int64_t)NS_PER_MS)
/* Under a flood, lines that would scroll past between two frames are never drawn. */
#define FRAME_NS	(50 * MS)
/* The pause in the input that ends a screen, and one that has fewer lines than the last. */
#define PAUSE_NS	(250 * MS)
#define LONG_PAUSE_NS	(700 * MS)
/* However its text trickles in, or if none does, a screen is held no longer than this. */
#define LONGEST_HOLD_NS	(2000 * MS)

/* More lines than a terminal has are a log, whose end matters, and not a screen. */
#define SCREEN_LINES	24
/* Characters kept for each column of the screen: narrow letters and marks take less than one. */
#define DENSITY		8
#define LONGEST_MARQUEE	2048

/* How a screen's text came. */
struct arrival {
	bool after_clear;
	int64_t first_ns;
	int64_t last_ns;
	/* Two for each whole line, and one for an unfinished one. */
	size_t half_lines;
};

struct follower {
	struct text_reader reader;
	struct textbox *box;
	size_t rows;
	size_t columns;

	int64_t read_ns;
	int64_t cleared_ns;
	struct arrival now;
	struct arrival before;
	/* The last two screens were alike, and each came in one piece. */
	bool steady;
	/* The text differs from what shows; and it is a new screen, of which nothing shows. */
	bool behind;
	bool held;
	/* It has gone on since it was first shown, so it scrolls. */
	bool is_log;
	/* A screen that the next one has ended before it was shown. */
	struct text finished;
	bool finished_is_log;
};

/* Drops the beginning in whole rows, or if it is not wrapped, the end. */
static void shorten_line(const struct follower *follower, struct text *text, size_t start,
			 size_t end)
{
	enum overflow overflow = follower->box->options->overflow;
	size_t rows = overflow == OVERFLOW_WRAP ? follower->rows : 1;
	size_t enough = DENSITY * follower->columns * rows;

	if (overflow == OVERFLOW_SCROLL || overflow == OVERFLOW_SHRINK)
		enough = MAX(enough, LONGEST_MARQUEE);
	/* Seldom, because words may then wrap in other places. */
	if (end - start < 2 * enough)
		return;
	if (overflow == OVERFLOW_WRAP)
		text_remove(text, start, end - enough - (end - start - enough) % follower->columns);
	else
		text_remove(text, start + enough, end);
}

static void keep_what_shows(const struct follower *follower, struct text *text, bool is_log)
{
	/* The last line may be empty as yet, and the first may show in part. */
	size_t kept = MAX(follower->rows, is_log ? 0 : SCREEN_LINES) + 2, end = text->length;

	while (kept--) {
		size_t start = end;

		while (start && text->codes[start - 1] != '\n')
			start--;
		shorten_line(follower, text, start, end);
		if (!start)
			return;
		end = start - 1;
	}
	text_remove(text, 0, end + 1);
}

static bool is_like_the_last(const struct follower *follower)
{
	const struct arrival *now = &follower->now, *before = &follower->before;

	return now->half_lines == before->half_lines && now->first_ns == now->last_ns &&
	       before->first_ns == before->last_ns;
}

static void start_screen(struct follower *follower)
{
	struct text *text = &follower->reader.text;

	if (text->length) {
		follower->steady = is_like_the_last(follower);
		follower->before = follower->now.after_clear ? follower->now : (struct arrival) { };
	}
	if (text->length || !follower->held)
		follower->cleared_ns = follower->read_ns;
	if (text->length && follower->behind) {
		text_free(&follower->finished);
		follower->finished = *text;
		follower->finished_is_log = follower->is_log;
	} else {
		text_free(text);
	}
	*text = (struct text) { };
	follower->now = (struct arrival) { .after_clear = true };
	follower->behind = true;
	follower->held = true;
	follower->is_log = false;
}

static void take(struct decoding *decoding, uint32_t code)
{
	struct follower *follower = (struct follower *)decoding;
	struct terminal *terminal = &follower->reader.terminal;
	struct text *text = &follower->reader.text;
	struct arrival *now = &follower->now;

	terminal_take(terminal, code, text);
	if (terminal->cleared) {
		start_screen(follower);
	} else if (terminal->changed) {
		bool ends_line = !terminal->just_erased && text->codes[text->length - 1] == '\n';

		now->first_ns = now->first_ns ?: follower->read_ns;
		now->last_ns = follower->read_ns;
		now->half_lines = (now->half_lines | 1) + ends_line;
		follower->behind = true;
		follower->is_log |= (ends_line && !follower->held) ||
				    now->half_lines / 2 > SCREEN_LINES;
	}
	terminal->cleared = false;
	terminal->changed = false;
}

/* When the latest text is to be shown, unless more comes. */
static int64_t due_ns(const struct follower *follower)
{
	const struct arrival *now = &follower->now, *before = &follower->before;
	int64_t due;

	if (!follower->behind)
		return NEVER;
	if (!follower->held)
		return follower->reader.terminal.just_erased ? now->last_ns + PAUSE_NS : 0;
	if (!now->half_lines)
		return follower->cleared_ns + LONGEST_HOLD_NS;
	if (follower->steady && is_like_the_last(follower))
		return 0;

	if (now->half_lines >= before->half_lines)
		due = now->last_ns + PAUSE_NS;
	else
		due = MAX(now->last_ns + LONG_PAUSE_NS,
			  now->first_ns + 2 * (before->last_ns - before->first_ns));
	return MIN(due, now->first_ns + LONGEST_HOLD_NS);
}

static void set_text(struct follower *follower, struct text *text, bool is_log)
{
	struct text shown;

	keep_what_shows(follower, text, is_log);
	text_compose(text);
	shown = *text;
	/* The next line gets its row when it starts. */
	if (shown.length && shown.codes[shown.length - 1] == '\n')
		shown.length--;
	follower->box->is_log = is_log;
	textbox_set_text(follower->box, &shown);
}

/* Gives the box the latest text, or else the last whole screen. Returns whether there was any. */
static bool catch_up(struct follower *follower, bool latest)
{
	bool has_news = latest || follower->finished.length;

	if (latest) {
		set_text(follower, &follower->reader.text, follower->is_log);
		follower->behind = false;
		follower->held = false;
	} else if (has_news) {
		set_text(follower, &follower->finished, follower->finished_is_log);
	}
	text_free(&follower->finished);
	follower->finished = (struct text) { };
	return has_news;
}

/* Returns false at the end of the input. */
static bool read_some(struct follower *follower, uint8_t *bytes)
{
	ssize_t size = read(STDIN_FILENO, bytes, MAX_TEXT_SIZE);

	if (size < 0 && errno == EAGAIN)
		return true;
	if (size < 0)
		fail_errno("cannot read %s", input_name("-"));
	screen_claim(follower->box->screen);
	follower->read_ns = monotonic_ns();
	decoding_feed(&follower->reader.decoding, bytes, size, !size);
	keep_what_shows(follower, &follower->reader.text, follower->is_log);
	return size;
}

/* Returns whether it was the input that ended. */
static bool show_until_the_end(struct follower *follower, uint8_t *bytes)
{
	struct textbox *box = follower->box;
	int64_t shown_ns = 0, step_ns = NEVER;

	for (;;) {
		int64_t due = follower->finished.length ? 0 : due_ns(follower), now_ns;
		enum event event = screen_wait_for(box->screen, STDIN_FILENO, MIN(due, step_ns));
		bool changed;

		if (event == EVENT_STOP || (event == EVENT_INPUT && !read_some(follower, bytes)))
			return event == EVENT_INPUT;
		now_ns = monotonic_ns();
		if (event == EVENT_INPUT && now_ns - shown_ns < FRAME_NS && now_ns < step_ns)
			continue;

		changed = catch_up(follower, due_ns(follower) <= now_ns);
		if (now_ns >= step_ns) {
			textbox_scroll(box);
			changed = true;
		}
		if (!changed)
			continue;
		if (!textbox_show(box))
			return false;
		shown_ns = monotonic_ns();

		if (!textbox_longest_pass(box))
			step_ns = NEVER;
		else if (step_ns == NEVER || step_ns <= now_ns)
			step_ns = MAX(MIN(step_ns, now_ns) + box->step_ns, now_ns);
	}
}

/* Returns at the end of the input, when the user asks to stop, or when a newer command draws. */
void follow_input(struct textbox *box)
{
	struct follower follower = { .box = box, .is_log = true };
	struct text_reader *reader = &follower.reader;
	uint8_t *bytes = allocate(MAX_TEXT_SIZE, 1);
	bool latest;

	text_reader_open(reader, box->options);
	reader->decoding.take = take;
	reader->decoding.lenient = true;
	reader->terminal.live = true;
	textbox_set_text(box, &reader->text);
	follower.rows = MAX(textbox_rows(box), 1);
	follower.columns = MAX(box->screen->canvas.width / textbox_column_width(box), 1);
	box->screen->live = true;

	/* An empty input is a blank screen. An interruption leaves no screen half drawn. */
	if (show_until_the_end(&follower, bytes))
		latest = follower.behind || !reader->decoding.has_text;
	else
		latest = follower.behind && (!follower.held || follower.now.half_lines >=
							      MAX(follower.before.half_lines, 1));
	if (catch_up(&follower, latest) || textbox_longest_pass(box)) {
		textbox_rewind(box);
		textbox_show(box);
	}
	decoding_close(&reader->decoding);
	text_free(&reader->text);
	free(bytes);
}
