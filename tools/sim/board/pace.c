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

static u32 sim_message_ns(const struct sim_port *port, const struct sim_event *event)
{
	if (event->flags & SIM_POLLED)
		return port->message_ns;
	return (event->flags & SIM_DMA ? port->dma_ns : port->interrupt_ns) ?: port->message_ns;
}

bool sim_take_time(struct sim_port *port, const struct sim_event *event)
{
	u64 words = event->length / (event->serial.word_bits > 8 ? 2 : 1);
	/* On I2C, each acknowledge, then the start, the address and the stop. */
	u64 clocks = words * event->serial.word_bits + (event->type == SIM_I2C ? words + 11 : 0);
	u64 asked_ns = clocks * NSEC_PER_SEC / event->serial.hz;
	u64 wire_ns = asked_ns * 100 / (port->clock_percent ?: 100);
	u64 ns = wire_ns + (event->flags & SIM_FIRST ? sim_message_ns(port, event) : 0);

	if (port->stall_us && !port->stall_skip--) {
		ns += (u64)port->stall_us * NSEC_PER_USEC;
		port->stall_us = 0;
		port->stall_skip = 0;
	}
	sim_wait_until(ktime_add_ns(ktime_get(), ns), true);
	/* The SPI core's time-out, and the I2C adapter's. */
	if (event->type == SIM_SPI)
		return wire_ns < 2 * asked_ns + 200 * NSEC_PER_MSEC;
	return wire_ns < jiffies_to_nsecs(port->i2c->timeout);
}
