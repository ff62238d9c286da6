// SPDX-License-Identifier: GPL-2.0-only
/* Gathers bytes of one kind into a DMA-safe buffer, so that each run is a single transfer. */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "transport.h"

static void nhd_bus_send_run(struct nhd_bus *bus)
{
	if (bus->queued && !bus->error) {
		bus->error = bus->transport->write(bus, bus->queued_data, bus->queued);
		/* Short messages and parallel bytes never sleep, and others may want this CPU. */
		if (need_resched())
			cond_resched();
	}
	bus->queued = 0;
}

static void nhd_bus_send_all(struct nhd_bus *bus)
{
	int err;

	nhd_bus_send_run(bus);
	if (!bus->transport->finish)
		return;
	err = bus->transport->finish(bus, bus->error);
	if (err)
		bus->error = err;
}

static noinline void nhd_bus_queue_in_pieces(struct nhd_bus *bus, const u8 *bytes, size_t count)
{
	while (count) {
		size_t piece;

		if (bus->queued == bus->capacity)
			nhd_bus_send_run(bus);
		piece = min(count, bus->capacity - bus->queued);
		memcpy(bus->queue + bus->queued, bytes, piece);
		bus->queued += piece;
		bytes += piece;
		count -= piece;
	}
}

static __always_inline void nhd_bus_queue(struct nhd_bus *bus, bool is_data, const u8 *bytes,
					  size_t count)
{
	size_t queued;

	if (!count)
		return;
	if (bus->queued_data != is_data) {
		nhd_bus_send_run(bus);
		bus->queued_data = is_data;
	}
	queued = bus->queued;
	if (count > bus->capacity - queued) {
		nhd_bus_queue_in_pieces(bus, bytes, count);
		return;
	}
	bus->queued = queued + count;
	memcpy(bus->queue + queued, bytes, count);
}

void nhd_bus_command(struct nhd_bus *bus, const u8 *bytes, size_t count)
{
	nhd_bus_queue(bus, false, bytes, count);
}
EXPORT_SYMBOL_GPL(nhd_bus_command);

void nhd_bus_data(struct nhd_bus *bus, const u8 *bytes, size_t count)
{
	nhd_bus_queue(bus, true, bytes, count);
}
EXPORT_SYMBOL_GPL(nhd_bus_data);

void nhd_bus_pause(struct nhd_bus *bus, unsigned int microseconds)
{
	if (bus->error)
		return;
	nhd_bus_send_all(bus);
	fsleep(microseconds);
}
EXPORT_SYMBOL_GPL(nhd_bus_pause);

int nhd_bus_flush(struct nhd_bus *bus)
{
	int err;

	nhd_bus_send_all(bus);
	nhd_meter_end_update(bus);
	err = bus->error;
	bus->error = 0;
	return err;
}
EXPORT_SYMBOL_GPL(nhd_bus_flush);
