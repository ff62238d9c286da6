/* SPDX-License-Identifier: GPL-2.0-only */
/* A rectangle of a screen, in its pixels or cells. */
#ifndef SCREEN_AREA_H
#define SCREEN_AREA_H

#include "options.h"

struct area {
	int left;
	int top;
	int width;
	int height;
};

struct area area_from_user(const char *text, struct size whole);

#endif
