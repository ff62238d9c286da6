// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <unictype.h>

#include "text/font_order.h"

static bool has_script(const struct text *text, const char *name)
{
	const uc_script_t *script = uc_script_byname(name);

	for (size_t i = 0; i < text->length; i++)
		if (uc_is_script(text->codes[i], script))
			return true;
	return false;
}

/* The three CJK fonts share many characters, but draw them differently. UNSET if none is used. */
static int guess_language(const struct text *text)
{
	const char *locale = getenv("LC_ALL") ?: getenv("LANG") ?: "";

	if (has_script(text, "Hiragana") || has_script(text, "Katakana"))
		return LANGUAGE_JAPANESE;
	if (has_script(text, "Hangul"))
		return LANGUAGE_KOREAN;
	if (!has_script(text, "Han"))
		return UNSET;
	return starts_with(locale, "ja") ? LANGUAGE_JAPANESE : LANGUAGE_CHINESE;
}

struct traits traits_of(const struct options *options, const struct text *text)
{
	struct traits traits = {
		or_default(options->language, guess_language(text)), options->monospace,
	};

	/* Tables and frames were laid out for a terminal's grid. CJK fonts have their own. */
	for (size_t i = 0, tabs = 0; i < text->length; i++) {
		tabs = text->codes[i] == '\n' ? 0 : tabs + (text->codes[i] == '\t');
		if (tabs > options->split ||
		    (is_box_or_block(text->codes[i]) && traits.language == UNSET))
			traits.monospace = true;
	}
	return traits;
}

/* The size that fills the line best when it is enlarged by a whole number. */
int best_bitmap_height(int line_height)
{
	return line_height % SMALL_HEIGHT < line_height % DEFAULT_LINE_HEIGHT ?
	       SMALL_HEIGHT : DEFAULT_LINE_HEIGHT;
}

void font_list_add_built_in(struct font_list *list, int line_height)
{
	bool small_first = best_bitmap_height(line_height) == SMALL_HEIGHT;

	if (small_first) {
		font_list_add(list, psf_built_in(BUILT_IN_8));
		font_list_add(list, psf_built_in(BUILT_IN_MORE_8));
	}
	font_list_add(list, psf_built_in(BUILT_IN_16));
	if (!small_first)
		font_list_add(list, psf_built_in(BUILT_IN_8));
}

static void add_rom_fonts(struct font_list *list, struct rom *rom, const struct traits *traits,
			  int line_height)
{
	static const char *const cjk[][3] = {
		[LANGUAGE_CHINESE] = { "gb2312", "jisx0208", "ksc5601" },
		[LANGUAGE_JAPANESE] = { "jisx0208", "gb2312", "ksc5601" },
		[LANGUAGE_KOREAN] = { "ksc5601", "jisx0208", "gb2312" },
	};
	bool small_first = best_bitmap_height(line_height) == SMALL_HEIGHT;

	if (small_first)
		rom_add_fonts(list, rom, "5x7");
	rom_add_fonts(list, rom, traits->monospace ? "8x16" : "prop");
	rom_add_fonts(list, rom, traits->monospace ? "prop" : "8x16");
	for (int i = 0; i < 3; i++)
		rom_add_fonts(list, rom, cjk[or_default(traits->language, LANGUAGE_CHINESE)][i]);
	if (!small_first)
		rom_add_fonts(list, rom, "5x7");
}

static void choose_height(const struct options *options, struct font_order *order)
{
	const struct font_list *named = &order->list;
	int least = named->count ? 1 : SMALL_HEIGHT, best = named->count ? 1 : DEFAULT_LINE_HEIGHT;

	for (size_t i = 0; i < named->count; i++) {
		best = MAX(best, named->fonts[i]->height);
		if (!named->fonts[i]->fit)
			least = MAX(least, named->fonts[i]->height);
	}
	if (options->font_size != UNSET && options->font_size < least)
		fail(EXIT_USAGE, "--font-size %d is too small: the font is %d pixels high",
		     options->font_size, least);
	order->line_height = or_default(options->font_size, best);
	order->least_height = MIN(MAX(least, SMALL_HEIGHT), order->line_height);
}

/* Those that were named, and then the ROM's; or the built-in ones if @rom is NULL. */
struct font_order font_order_open(const struct options *options, struct rom *rom,
				  const struct traits *traits, bool mono)
{
	struct font_order order = { };

	for (int i = 0; i < options->fonts.count; i++)
		font_list_add_named(&order.list, rom, options->fonts.names[i]);
	order.named = order.list.count;
	choose_height(options, &order);
	for (size_t i = 0; i < order.named; i++)
		if (order.list.fonts[i]->fit)
			order.list.fonts[i]->fit(order.list.fonts[i], order.line_height, mono);

	/* The built-in fonts of 8 and 16 are equally wide, which is no help to a long line. */
	if (options->overflow == OVERFLOW_SHRINK && order.line_height >= NARROW_HEIGHT &&
	    order.line_height < DEFAULT_LINE_HEIGHT)
		font_list_add(&order.list, psf_built_in(BUILT_IN_12));
	if (rom)
		add_rom_fonts(&order.list, rom, traits, order.line_height);
	else
		font_list_add_built_in(&order.list, order.line_height);
	return order;
}
