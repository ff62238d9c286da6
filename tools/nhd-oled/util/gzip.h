/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef UTIL_GZIP_H
#define UTIL_GZIP_H

#include "util/file.h"

bool is_gzipped(const struct blob *file);
struct blob gunzip(const struct blob *packed, const char *name, size_t limit);

#endif
