/* SPDX-License-Identifier: GPL-2.0-only */
/* Allocation that ends the program if it fails. */
#ifndef UTIL_MEMORY_H
#define UTIL_MEMORY_H

#include <stddef.h>
#include <sys/param.h>

#include <linux/array_size.h>

#include "util/report.h"

#define KIB		((size_t)1024)
#define MIB		(1024 * KIB)

_Noreturn void fail_out_of_memory(void);
void fail_if_out_of_memory(void);
__attribute__((returns_nonnull)) void *or_exit(void *memory);
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *make_room(void *array, size_t count, size_t size);
__attribute__((returns_nonnull)) PRINTF_LIKE(1) char *formatted(const char *format, ...);

#endif
