/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_BITOPS_H
#define NHD_TOOLS_BITOPS_H

/* Unlike the kernel's fls64(), none of these finds a bit in 0. */
#define __ffs(word) __builtin_ctzl(word)
#define __ffs64(word) __builtin_ctzll(word)
#define fls64(word) (64 - __builtin_clzll(word))

#define hweight64(word) __builtin_popcountll(word)

#endif
