/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_LIMITS_H
#define NHD_TOOLS_LIMITS_H

#include_next <linux/limits.h>
#include <limits.h>
#include <stdint.h>

#define U32_MAX UINT32_MAX

#endif
