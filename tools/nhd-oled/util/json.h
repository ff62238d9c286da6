/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef UTIL_JSON_H
#define UTIL_JSON_H

void print_member(const char *before, const char *key, const char *value);

#endif
