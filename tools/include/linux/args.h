/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_ARGS_H
#define NHD_TOOLS_ARGS_H

/* The drivers count only bytes. */
#define COUNT_ARGS(...) sizeof((const unsigned char[]){ __VA_ARGS__ })

#endif
