// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdlib.h>

#include "screen/area.h"

#define MAX_NUMBER 9999

/* Reads @mark, a number and perhaps a % sign. Returns hundredths of a pixel, or -1. */
static int read_length(const char **at, char mark, int whole)
{
	const char *digits = *at + !!mark;
	char *end;
	long number;

	if ((mark && **at != mark) || !isdigit((unsigned char)*digits))
		return -1;
	number = strtol(digits, &end, 10);
	*at = end + (*end == '%');
	return number > MAX_NUMBER ? -1 : (int)number * (*end == '%' ? whole : 100);
}

/* It is the edges that are rounded, so that areas in per cent meet with no gap or overlap. */
struct area area_from_user(const char *text, struct size whole)
{
	static const char marks[] = { 0, 'x', '+', '+' };
	enum { WIDTH, HEIGHT, LEFT, TOP };
	int fine[ARRAY_SIZE(marks)] = { };
	const char *at = text;
	struct area area;
	bool valid = true;

	for (int i = 0; valid && i <= TOP && (*at || i != LEFT); i++) {
		fine[i] = read_length(&at, marks[i], i % 2 ? whole.height : whole.width);
		valid = fine[i] >= 0;
	}
	if (!valid || *at)
		fail(EXIT_USAGE, "--area takes WIDTHxHEIGHT+LEFT+TOP, as in 64x64+0+0 or 100%%x25%%+0+75%%, not '%s'",
		     text);

	area.left = fine[LEFT] / 100;
	area.top = fine[TOP] / 100;
	area.width = (fine[LEFT] + fine[WIDTH]) / 100 - area.left;
	area.height = (fine[TOP] + fine[HEIGHT]) / 100 - area.top;
	if (area.left + area.width > whole.width || area.top + area.height > whole.height)
		fail(EXIT_USAGE, "--area %s reaches outside the panel, which is %dx%d", text,
		     whole.width, whole.height);
	if (!area.width || !area.height)
		fail(EXIT_USAGE, "--area %s is empty on a panel of %dx%d", text, whole.width,
		     whole.height);
	return area;
}
