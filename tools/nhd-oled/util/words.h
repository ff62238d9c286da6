/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef UTIL_WORDS_H
#define UTIL_WORDS_H

#include <stdbool.h>

bool starts_with(const char *text, const char *prefix);
bool ends_with(const char *text, const char *suffix);
bool parse_integer(const char *text, int least, int most, int *value);

#endif
