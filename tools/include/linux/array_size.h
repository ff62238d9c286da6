/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_ARRAY_SIZE_H
#define NHD_TOOLS_ARRAY_SIZE_H

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))

#endif
