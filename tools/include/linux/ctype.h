/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_CTYPE_H
#define NHD_TOOLS_CTYPE_H

/* The kernel's classes also cover Latin-1 letters; the C locale's do not. */
#include <ctype.h>

#endif
