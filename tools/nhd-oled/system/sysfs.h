/* SPDX-License-Identifier: GPL-2.0-only */
/* Small system files. Each function takes its path as a format. */
#ifndef SYSTEM_SYSFS_H
#define SYSTEM_SYSFS_H

#include <glob.h>

#include "util/file.h"
#include "util/words.h"

#define ATTRIBUTE_SIZE 128

const char *system_root(void);
PRINTF_LIKE(1) bool path_exists(const char *format, ...);
PRINTF_LIKE(1) char *resolve_path(const char *format, ...);
PRINTF_LIKE(1) glob_t find_paths(const char *format, ...);
PRINTF_LIKE(2) bool read_attribute(char value[static ATTRIBUTE_SIZE], const char *format, ...);
PRINTF_LIKE(1) long read_number(const char *format, ...);
PRINTF_LIKE(2) void write_number(int value, const char *format, ...);
char *make_folder(const char *name);

#endif
