// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <string.h>

#include "system/parts.h"
#include "util/file.h"

static const struct part character_parts[] = {
	{ "nhd-0420cw-ar3", NULL, 20, 4 },
	{ "nhd-0220cw-ar3", NULL, 20, 2 },
	{ "nhd-0216cw-ar3", NULL, 16, 2 },
	{ }
};

static struct family character_family = { "nhd-us2066", NULL, character_parts };
static struct family *families = &character_family;

void parts_add_family(struct family *family)
{
	family->next = families;
	families = family;
}

/* In any letter case, and with any letter for the colour of a one-colour module. */
bool part_matches(const char *number, const char *given)
{
	size_t length = strlen(number), colour = length - 2;

	if (!strcasecmp(number, given))
		return true;
	return strlen(given) == length && length >= 2 && strchr("yr", number[colour]) &&
	       isalpha((unsigned char)given[colour]) && given[length - 1] == number[length - 1] &&
	       !strncasecmp(number, given, colour);
}

/* NULL if it is none of ours. */
const struct part *part_find(const char *number, const struct family **family)
{
	for (*family = families; *family; *family = (*family)->next)
		for (const struct part *part = (*family)->parts; part->number; part++)
			if (part_matches(part->number, number))
				return part;
	return NULL;
}

const struct part *part_from_user(const char *number, const struct family **family)
{
	const struct part *part = part_find(number, family);
	struct draft choices;

	if (part)
		return part;
	draft_open(&choices);
	for (const struct family *each = families; each; each = each->next)
		for (part = each->parts; part->number; part++)
			fprintf(choices.stream, " %s", part->number);
	fflush(choices.stream);
	fail(EXIT_USAGE, "no part '%s'; choose from%s", number, choices.data);
}
