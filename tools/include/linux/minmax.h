/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_MINMAX_H
#define NHD_TOOLS_MINMAX_H

/* Unlike the kernel's, these evaluate an argument more than once. */
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define clamp(value, low, high) min(max(value, low), high)
#define min_t(type, a, b) min((type)(a), (type)(b))
#define max_t(type, a, b) max((type)(a), (type)(b))
#define swap(a, b) do { __typeof__(a) swapped = (a); (a) = (b); (b) = swapped; } while (0)

#endif
