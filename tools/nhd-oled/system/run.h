/* SPDX-License-Identifier: GPL-2.0-only */
/* Other programs. No shell sees the words. */
#ifndef SYSTEM_RUN_H
#define SYSTEM_RUN_H

_Noreturn void run_instead(char **words);
int run_and_wait(char **words);

#endif
