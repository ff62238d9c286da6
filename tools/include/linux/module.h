/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_MODULE_H
#define NHD_TOOLS_MODULE_H

/* A program that compiles a file from drivers/panels/ defines module_nhd_family() itself. */
#define MODULE_DESCRIPTION(text) _Static_assert(1, text)
#define MODULE_LICENSE(text) _Static_assert(1, text)

#endif
