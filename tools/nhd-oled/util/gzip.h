/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef UTIL_GZIP_H
#define UTIL_GZIP_H

#include "util/file.h"

void gunzip_if_packed(struct blob *file, const char *name, size_t limit);

#endif
