/* SPDX-License-Identifier: GPL-2.0-only */
/* Single characters. */
#ifndef UTIL_UNICODE_H
#define UTIL_UNICODE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define REPLACEMENT_CHARACTER	0xfffd

bool is_mark(uint32_t code);
void print_utf8(FILE *stream, uint32_t code);
const char *printable(uint32_t code, char buffer[static 8]);

#endif
