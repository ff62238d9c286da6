/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_BUILD_BUG_H
#define NHD_TOOLS_BUILD_BUG_H

/* Unlike the kernel's, this static_assert() needs its message. */
#include <assert.h>

#endif
