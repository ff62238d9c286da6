/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SYSTEM_PYTHON_H
#define SYSTEM_PYTHON_H

char **python_heed_path(char **words);

#endif
