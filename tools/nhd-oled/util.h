/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages, memory and files. What cannot go on reports why and exits. */
#ifndef UTIL_H
#define UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/param.h>

#include <linux/array_size.h>

#define PRINTF_LIKE(at)	__attribute__((format(printf, (at), (at) + 1)))
#define KIB		((size_t)1024)
#define MIB		(1024 * KIB)

enum exit_status {
	EXIT_USAGE = 2,
	EXIT_NO_DEVICE = 3,
	EXIT_NO_PERMISSION = 4,
	EXIT_BAD_INPUT = 5,
	EXIT_PROBLEM_FOUND = 6,
};

struct blob {
	uint8_t *data;
	size_t size;
};

PRINTF_LIKE(1) void warning(const char *format, ...);
PRINTF_LIKE(2) _Noreturn void fail(int status, const char *format, ...);
PRINTF_LIKE(1) _Noreturn void fail_errno(const char *format, ...);
void disarm(char *text);

__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *make_room(void *array, size_t count, size_t size);
__attribute__((returns_nonnull)) PRINTF_LIKE(1) char *formatted(const char *format, ...);

bool starts_with(const char *text, const char *prefix);
bool ends_with(const char *text, const char *suffix);
bool parse_integer(const char *text, int least, int most, int *value);

const char *input_name(const char *path);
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
