/* SPDX-License-Identifier: GPL-2.0-only */
/* Bars and a player's signs, which small fonts lack and which are simple enough to draw. */
#ifndef FONT_SIGNS_H
#define FONT_SIGNS_H

#include "font/font.h"

struct signs {
	struct font font;
	/* Of a block. */
	int width;
};

struct signs signs_of_size(int width, int height);
bool is_drawn_sign(uint32_t code);

#endif
