/* SPDX-License-Identifier: GPL-2.0-only */
/* Borrows a panel's screen. It is given back however the program ends, short of SIGKILL. */
#ifndef BENCH_TAKEOVER_H
#define BENCH_TAKEOVER_H

#include "bench/scenes.h"
#include "system/devices.h"

void takeover_begin(const struct device *panel);
/* Ends the program, once the screen is given back, if a signal has asked for that. */
void takeover_check_signals(void);
void takeover_show(const struct scene *scene, int frame);
void takeover_end(void);

#endif
