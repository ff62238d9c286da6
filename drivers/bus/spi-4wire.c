// SPDX-License-Identifier: GPL-2.0-only
/*
 * 4-wire SPI: D/C is a pin, so each run of commands or of data is a message. Most are a few bytes
 * long. Those are prepared at probe, and the bus is locked once for a burst of them.
 */

#include <linux/sched.h>
#include <linux/sizes.h>

#include "../compat.h"
#include "spi-message.h"
#include "transport.h"

/* Holds any grey frame whole. */
#define NHD_4WIRE_QUEUE		SZ_8K
/* Enough for any window's commands. */
#define NHD_4WIRE_PREPARED	8
/* A burst is one long message, or this many bytes with each message counted as some more. */
#define NHD_BURST_BYTES		512
#define NHD_BURST_MESSAGE_BYTES	24
#define NHD_DC_UNKNOWN		2

struct nhd_4wire {
	struct nhd_bus bus;
	struct gpio_desc *dc;
	unsigned int dc_level;
	bool locked;
	size_t burst_left;
	struct nhd_spi_prepared prepared[NHD_4WIRE_PREPARED];
};

static int nhd_4wire_finish(struct nhd_bus *bus, bool discard)
{
	struct nhd_4wire *wires = container_of(bus, struct nhd_4wire, bus);

	if (wires->locked)
		spi_bus_unlock(to_spi_device(bus->dev)->controller);
	wires->locked = false;
	wires->burst_left = 0;
	return 0;
}

static noinline void nhd_4wire_start_burst(struct nhd_4wire *wires, size_t first)
{
	nhd_4wire_finish(&wires->bus, false);
	/* Short messages are polled, so a task that waits for the bus may also want this CPU. */
	cond_resched();
	spi_bus_lock(to_spi_device(wires->bus.dev)->controller);
	wires->locked = true;
	wires->burst_left = max_t(size_t, first, NHD_BURST_BYTES);
}

static noinline int nhd_4wire_send_long(struct nhd_bus *bus, size_t count)
{
	struct spi_device *spi = to_spi_device(bus->dev);

	return mipi_dbi_spi_transfer(spi, spi->max_speed_hz, 8, bus->queue, count);
}

static __always_inline int nhd_4wire_send(struct nhd_4wire *wires, bool is_data, size_t count)
{
	struct nhd_bus *bus = &wires->bus;

	if (wires->dc_level != is_data) {
		int err = nhd_gpio_set(wires->dc, is_data);

		wires->dc_level = err ? NHD_DC_UNKNOWN : is_data;
		if (err)
			return err;
	}
	bus->bytes += count;
	bus->messages++;
	if (count > NHD_4WIRE_PREPARED)
		return nhd_4wire_send_long(bus, count);
	return spi_sync_locked(to_spi_device(bus->dev), &wires->prepared[count - 1].message);
}

static noinline int nhd_4wire_send_timed(struct nhd_4wire *wires, bool is_data, size_t count)
{
	ktime_t start = ktime_get();

	/* The price is for a change of D/C, which on an expander is most of it. */
	wires->dc_level = NHD_DC_UNKNOWN;
	return nhd_meter_record(&wires->bus.meter, count, start,
				nhd_4wire_send(wires, is_data, count));
}

static int nhd_4wire_write(struct nhd_bus *bus, bool is_data, size_t count)
{
	struct nhd_4wire *wires = container_of(bus, struct nhd_4wire, bus);
	size_t share = count + NHD_BURST_MESSAGE_BYTES;

	if (share > wires->burst_left)
		nhd_4wire_start_burst(wires, share);
	wires->burst_left -= share;
	if (nhd_meter_wants(&bus->meter, count))
		return nhd_4wire_send_timed(wires, is_data, count);
	return nhd_4wire_send(wires, is_data, count);
}

static const struct nhd_transport nhd_4wire_transport = {
	.write = nhd_4wire_write,
	.finish = nhd_4wire_finish,
};

struct nhd_bus *nhd_bus_attach_4wire(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	struct nhd_4wire *wires = devm_kzalloc(&spi->dev, sizeof(*wires), GFP_KERNEL);
	size_t capacity = min_t(size_t, nhd_spi_longest(spi), NHD_4WIRE_QUEUE);
	int err;

	if (!wires)
		return ERR_PTR(-ENOMEM);
	wires->dc = nhd_bus_gpio(&spi->dev, "dc", true);
	if (IS_ERR(wires->dc))
		return ERR_CAST(wires->dc);

	wires->bus.transport = &nhd_4wire_transport;
	err = nhd_bus_init(&wires->bus, &spi->dev, spec, NHD_BUS_SPI, capacity);
	for (size_t i = 0; i < NHD_4WIRE_PREPARED && i < capacity && !err; i++)
		err = devm_nhd_spi_prepare(spi, &wires->prepared[i], wires->bus.queue, i + 1);
	if (err)
		return ERR_PTR(err);
	nhd_spi_init_meter(&wires->bus, 8);
	return &wires->bus;
}
