/* SPDX-License-Identifier: GPL-2.0-only */
/* Draws characters in 5x8 dots, from letters and accents. */
#ifndef CHAROLED_GLYPH_H
#define CHAROLED_GLYPH_H

#include "unicode.h"

/* Returns false if there is no way to draw @cell. */
bool charoled_draw(u32 cell, u8 dots[CHAROLED_GLYPH_ROWS]);

#endif
