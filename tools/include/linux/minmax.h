/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_MINMAX_H
#define NHD_TOOLS_MINMAX_H

/* Unlike the kernel's, these evaluate an argument more than once. */
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define clamp(value, low, high) min(max(value, low), high)

#endif
