/* SPDX-License-Identifier: GPL-2.0-only */
/* Which fonts a text is drawn from, in order of preference. */
#ifndef TEXT_FONT_ORDER_H
#define TEXT_FONT_ORDER_H

#include "font/font.h"
#include "text/text.h"

#define SMALL_HEIGHT	8
#define NARROW_HEIGHT	12

/* What in a text bears on that. */
struct traits {
	/* An enum language, or UNSET if it has no CJK. */
	int language;
	bool monospace;
};

struct font_order {
	struct font_list list;
	/* How many of them, at the start, the user named. */
	size_t named;
	int line_height;
	/* Below this, shrinking is of no use. */
	int least_height;
};

struct traits traits_of(const struct options *options, const struct text *text);
int best_bitmap_height(int line_height);
struct font_order font_order_open(const struct options *options, struct rom *rom,
				  const struct traits *traits, bool mono);
void font_list_add_built_in(struct font_list *list, int line_height);

#endif
