/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NHD_TOOLS_COMPILER_H
#define NHD_TOOLS_COMPILER_H

#define OPTIMIZER_HIDE_VAR(variable) ((void)(variable))

#endif
