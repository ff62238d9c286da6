/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_MATH_H
#define NHD_TOOLS_MATH_H

/* For abs(). */
#include <stdlib.h>

#endif
