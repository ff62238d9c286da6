/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_BSEARCH_H
#define NHD_TOOLS_BSEARCH_H

#include <stdlib.h>

#endif
