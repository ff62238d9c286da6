// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "font/selection.h"

#define LAST_CODE	0x10ffff
/* The ROM has nothing beyond. */
#define BASIC_PLANE	"0-ffff"

/* Past any "U+" or "0x". More than LAST_CODE if there is no number. */
static unsigned long parse_code(const char **at)
{
	unsigned long code;
	char *end;

	if (!strncasecmp(*at, "U+", 2))
		*at += 2;
	if (!isxdigit((unsigned char)**at))
		return LAST_CODE + 1;
	code = strtoul(*at, &end, 16);
	*at = end;
	return code;
}

static bool *parse_ranges(const char *ranges)
{
	bool *wanted = allocate(LAST_CODE + 1, sizeof(*wanted));
	const char *at = ranges;

	do {
		unsigned long first = parse_code(&at), last = first;

		if (*at == '-') {
			at++;
			last = parse_code(&at);
		}
		if (first > last || last > LAST_CODE || (*at && *at != ','))
			fail(EXIT_USAGE, "--range takes hexadecimal code points, as in 20-7e,20ac, not '%s'",
			     ranges);
		memset(wanted + first, true, last - first + 1);
	} while (*at++);
	return wanted;
}

/* @ranges may be NULL. The caller frees the characters. */
struct selection select_glyphs(const struct font_list *list, const char *ranges)
{
	bool *wanted = parse_ranges(ranges ?: BASIC_PLANE);
	struct selection selection = { };
	struct character found;

	for (found.code = 0; found.code <= LAST_CODE; found.code++) {
		if (!wanted[found.code])
			continue;
		found.font = font_list_find(list, found.code, &found.bitmap);
		if (!found.font)
			continue;
		selection.characters = make_room(selection.characters, selection.count,
						 sizeof(found));
		selection.characters[selection.count++] = found;
	}
	free(wanted);
	if (!selection.count)
		fail(EXIT_FAILURE, "the font has no glyphs%s", ranges ? " in that range" : "");
	return selection;
}
