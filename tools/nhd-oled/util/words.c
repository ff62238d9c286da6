// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "util/words.h"

bool starts_with(const char *text, const char *prefix)
{
	return !strncmp(text, prefix, strlen(prefix));
}

bool ends_with(const char *text, const char *suffix)
{
	size_t length = strlen(text), tail = strlen(suffix);

	return length >= tail && !strcasecmp(text + length - tail, suffix);
}

/* Decimal digits and nothing else. */
bool parse_integer(const char *text, int least, int most, int *value)
{
	long long number;
	char *end;

	number = strtoll(text, &end, 10);
	if (!isdigit((unsigned char)*text) || *end || number < least || number > most)
		return false;
	*value = (int)number;
	return true;
}
