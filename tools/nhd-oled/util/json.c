// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>

#include "util/json.h"

/* A missing or empty value is null. */
void print_member(const char *before, const char *key, const char *value)
{
	printf("%s\"%s\": ", before, key);
	if (!value || !*value) {
		fputs("null", stdout);
		return;
	}
	putchar('"');
	for (const unsigned char *at = (const unsigned char *)value; *at; at++)
		printf(*at < ' ' || *at == '"' || *at == '\\' ? "\\u%04x" : "%c", *at);
	putchar('"');
}
