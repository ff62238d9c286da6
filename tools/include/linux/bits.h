/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_BITS_H
#define NHD_TOOLS_BITS_H

#define BIT(number) (1UL << (number))

#endif
