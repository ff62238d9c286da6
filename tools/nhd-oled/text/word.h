/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps each word to one font. */
#ifndef TEXT_WORD_H
#define TEXT_WORD_H

#include "text/typeface.h"

/*
 * Sets @fonts, for each character, to the font to keep to. It stays NULL where the usual choice
 * will do, or no font has the whole word. @forms are the characters as a bitmap font needs them.
 */
void choose_word_fonts(struct typeface *face, const uint32_t *codes, const uint32_t *forms,
		       int length, struct font **fonts);

#endif
