// SPDX-License-Identifier: GPL-2.0-only
/* Makes a port take its time. Nothing tells the drivers how much. */

#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "board.h"

/* Waking takes up to this long, so the end of a wait is polled. */
#define SIM_WAKE_NS 4000

void sim_wait_until(ktime_t end, bool may_sleep)
{
	ktime_t wake = ktime_sub_ns(end, SIM_WAKE_NS);

	while (may_sleep && ktime_before(ktime_get(), wake)) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}
	while (ktime_before(ktime_get(), end))
		cpu_relax();
}

u64 sim_duration_ns(struct sim_port *port, const struct sim_event *event)
{
	u64 words = event->length / (event->serial.word_bits > 8 ? 2 : 1);
	u64 clocks = words * event->serial.word_bits;
	u64 hz = (u64)event->serial.hz * (port->clock_percent ?: 100) / 100;
	u64 ns = event->flags & SIM_FIRST ? port->message_ns : 0;

	/* Each acknowledge, then the start, the address and the stop. */
	if (event->type == SIM_I2C)
		clocks += words + 11;
	if (port->stall_us && !port->stall_skip--) {
		ns += (u64)port->stall_us * NSEC_PER_USEC;
		port->stall_us = 0;
		port->stall_skip = 0;
	}
	return ns + clocks * NSEC_PER_SEC / hz;
}
