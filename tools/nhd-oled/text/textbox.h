/* SPDX-License-Identifier: GPL-2.0-only */
/* A text in its area of a screen. */
#ifndef TEXT_TEXTBOX_H
#define TEXT_TEXTBOX_H

#include "screen/screen.h"
#include "text/layout.h"

struct textbox {
	const struct options *options;
	struct screen *screen;
	struct type_sizes sizes;
	struct layout layout;
	/* Set by the caller: of too many lines, it is the last that matter. */
	bool is_log;
	/* How far a long line scrolls at a time, and how often. */
	int step;
	int64_t step_ns;
};

struct textbox textbox_open(const struct options *options);
void textbox_set_text(struct textbox *box, const struct text *text);
size_t textbox_rows(const struct textbox *box);
int textbox_column_width(struct textbox *box);
int textbox_longest_pass(const struct textbox *box);
void textbox_scroll(struct textbox *box);
void textbox_rewind(struct textbox *box);
bool textbox_show(const struct textbox *box);
void textbox_close(struct textbox *box);

#endif
