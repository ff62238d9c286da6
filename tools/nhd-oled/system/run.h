/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SYSTEM_RUN_H
#define SYSTEM_RUN_H

_Noreturn void run_instead(char **words);

#endif
