/* SPDX-License-Identifier: GPL-2.0-only */
/* A text on a screen. */
#ifndef TEXT_PAGE_H
#define TEXT_PAGE_H

#include "screen/screen.h"
#include "text/layout.h"

struct page {
	const struct options *options;
	struct screen *screen;
	/* May be NULL. */
	struct rom *rom;
	struct typeface *face;
	struct layout layout;
	bool warned_of_missing;
};

struct page page_open(const struct options *options);
void page_set_text(struct page *page, const struct text *text);
size_t page_rows(const struct page *page);
int page_marquee_period(const struct page *page);
void page_show(const struct page *page, int scrolled);
void page_close(struct page *page);

#endif
