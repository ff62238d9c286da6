/* SPDX-License-Identifier: GPL-2.0-only */
/* Whole files, in and out. */
#ifndef UTIL_FILE_H
#define UTIL_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "util/memory.h"

struct blob {
	uint8_t *data;
	size_t size;
};

const char *input_name(const char *path);
_Noreturn void fail_oversized(const char *name, size_t limit);
struct blob read_input(const char *path, size_t limit);
bool write_all(int fd, const void *data, size_t size);
void write_output(const char *path, const void *data, size_t size);

/* Collects a file in memory, so that a failure half-way leaves nothing behind. */
struct draft {
	FILE *stream;
	char *data;
	size_t size;
};

FILE *draft_open(struct draft *draft);
void draft_save(struct draft *draft, const char *path);

#endif
