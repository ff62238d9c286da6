/* SPDX-License-Identifier: GPL-2.0-only */
/* The pictures that bench draws. Each differs from one frame to the next on every module. */
#ifndef BENCH_SCENES_H
#define BENCH_SCENES_H

#include "screen/canvas.h"

#define SCENE_COUNT 4

struct scene {
	const char *name;
	bool needs_pixels;
	/* From 0, which is black or blank, to 255. */
	uint8_t (*level)(const struct canvas *shape, int x, int y, int frame);
};

extern const struct scene scenes[SCENE_COUNT];

#endif
