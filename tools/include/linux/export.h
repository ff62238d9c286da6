/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_EXPORT_H
#define NHD_TOOLS_EXPORT_H

#define EXPORT_SYMBOL_GPL(symbol) _Static_assert(1, #symbol)

#endif
