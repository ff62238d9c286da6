/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SCREEN_CHARACTERS_H
#define SCREEN_CHARACTERS_H

#include "text/text.h"

/*
 * The cells that the character display would make of @text, for laying out. Controls and hints
 * for line breaking stay. Other codes are as in drivers/text/unicode.h. The caller frees them.
 */
struct text text_in_cells(const struct text *text);

#endif
