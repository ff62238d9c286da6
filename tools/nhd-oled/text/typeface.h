/* SPDX-License-Identifier: GPL-2.0-only */
/* The glyphs for a text, from whichever fonts have them, at one line height. */
#ifndef TEXT_TYPEFACE_H
#define TEXT_TYPEFACE_H

#include "screen/canvas.h"
#include "text/font_order.h"

struct typeface;

struct typeface *typeface_open(const struct options *options, struct rom *rom,
			       const struct traits *traits, enum depth depth);
struct typeface *typeface_of_cells(void);
bool typeface_suits(const struct typeface *face, const struct traits *traits);
int typeface_height(const struct typeface *face);
int typeface_least_height(const struct typeface *face);
int typeface_column_width(struct typeface *face);

struct font *typeface_font(struct typeface *face, size_t index);
void typeface_keep_to(struct typeface *face, struct font *font);
const struct glyph *typeface_find(struct typeface *face, uint32_t code);
const struct glyph *typeface_find_spare(struct typeface *face, uint32_t code);
const struct glyph *typeface_substitute(struct typeface *face, uint32_t code);
struct font *typeface_named_shaper(struct typeface *face, const uint32_t *codes, size_t count);
struct font *typeface_installed(struct typeface *face, const uint32_t *codes, size_t count);
struct font *typeface_colour_emoji(struct typeface *face, const uint32_t *codes, size_t count);
const struct glyph *typeface_shaped(struct typeface *face, struct font *font, uint32_t index);

void typeface_warn_of_missing(const struct typeface *face);
void typeface_close(struct typeface *face);

#endif
