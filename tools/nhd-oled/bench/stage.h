/* SPDX-License-Identifier: GPL-2.0-only */
/* Borrows a panel's screen. It is given back however the program ends, short of SIGKILL. */
#ifndef BENCH_STAGE_H
#define BENCH_STAGE_H

#include "bench/scenes.h"
#include "system/devices.h"

void stage_borrow(const struct device *panel);
/* Ends the program, once the screen is given back, if a signal has asked for that. */
void stage_check_signals(void);
void stage_show(const struct scene *scene, int frame);
void stage_give_back(void);

#endif
