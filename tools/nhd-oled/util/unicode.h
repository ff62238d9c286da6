/* SPDX-License-Identifier: GPL-2.0-only */
/* Single characters. */
#ifndef UTIL_UNICODE_H
#define UTIL_UNICODE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <unictype.h>

#define REPLACEMENT_CHARACTER	0xfffd
#define FULL_BLOCK		0x2588

bool is_mark(uint32_t code);
bool is_box_or_block(uint32_t code);
bool is_invisible(uint32_t code);
const uc_script_t *own_script(uint32_t code);
void print_utf8(FILE *stream, uint32_t code);
const char *printable(uint32_t code, char buffer[static 8]);

#endif
