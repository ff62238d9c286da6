// SPDX-License-Identifier: GPL-2.0-only

#include "bench/scenes.h"

#define LETTER_WIDTH	6
#define LINE_HEIGHT	8

static uint8_t scatter(uint32_t x, uint32_t y, uint32_t frame)
{
	uint32_t bits = x * 0x9e3779b1 + y * 0x85ebca77 + frame * 0xc2b2ae3d;

	return (bits ^ bits >> 15) * 0x2c1b3c6d >> 24;
}

static uint8_t counter(const struct canvas *shape, int x, int y, int frame)
{
	if (x >= shape->width / 8 || y >= MAX(shape->height / 4, 1))
		return 0;
	return (x + y + frame) % 2 ? UINT8_MAX : 0;
}

static uint8_t dots(const struct canvas *shape, int x, int y, int frame)
{
	return scatter(x + frame * (1 + y % 3), y, 0) == 1 ? UINT8_MAX : 0;
}

static uint8_t scroll(const struct canvas *shape, int x, int y, int frame)
{
	int row = y + frame;

	return x % LETTER_WIDTH && row % LINE_HEIGHT && scatter(x, row, 0) % 2 ? UINT8_MAX : 0;
}

static uint8_t whole(const struct canvas *shape, int x, int y, int frame)
{
	return scatter(x, y, frame);
}

const struct scene scenes[SCENE_COUNT] = {
	{ "counter", false, counter },
	{ "dots", true, dots },
	{ "scroll", true, scroll },
	{ "whole", false, whole },
};
