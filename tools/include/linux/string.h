/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_STRING_H
#define NHD_TOOLS_STRING_H

#include <string.h>

#endif
