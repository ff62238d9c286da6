/* SPDX-License-Identifier: GPL-2.0-only */
/* Borrows a panel's screen. It is given back however the program ends, short of SIGKILL. */
#ifndef BENCH_LOAN_H
#define BENCH_LOAN_H

#include "bench/scenes.h"
#include "system/devices.h"

void loan_begin(const struct device *panel);
/* Ends the program, once the screen is given back, if a signal has asked for that. */
void loan_check_signals(void);
void loan_show(const struct scene *scene, int frame);
void loan_end(void);

#endif
