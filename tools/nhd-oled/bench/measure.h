/* SPDX-License-Identifier: GPL-2.0-only */
/* Plays the scenes on a panel, and reads from debugfs what the driver made of them. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "bench/scenes.h"
#include "system/devices.h"

/* The last two are for each frame. All are 0 if not one frame was sent in the time. */
struct scene_result {
	const char *name;
	double frames_per_second;
	double bytes;
	double messages;
};

struct measurement {
	long byte_ns;
	long message_ns;
	long timed_message_ns;
	bool fixed;
	long bus_errors;
	int scene_count;
	struct scene_result scenes[SCENE_COUNT];
};

struct measurement measure_panel(const struct device *panel);

#endif
