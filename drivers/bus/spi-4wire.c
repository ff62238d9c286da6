// SPDX-License-Identifier: GPL-2.0-only
/*
 * 4-wire SPI: D/C is a pin, so each run of commands or of data is a message. Most are a few bytes
 * long, and those are prepared at probe.
 *
 * The pin is this panel's alone, and the chip ignores it while it is not selected. So it is set
 * with the bus unlocked, and may be on an expander that needs the same bus.
 */

#include <linux/sizes.h>

#include "../compat.h"
#include "spi-message.h"
#include "transport.h"

/* Holds any grey frame whole. */
#define NHD_4WIRE_QUEUE		SZ_8K
/* Enough for any window's commands. */
#define NHD_4WIRE_PREPARED	8

struct nhd_4wire {
	struct nhd_bus bus;
	struct gpio_desc *dc;
	struct nhd_spi_prepared prepared[NHD_4WIRE_PREPARED];
};

static int nhd_4wire_send_long(struct nhd_bus *bus, size_t count)
{
	struct spi_device *spi = to_spi_device(bus->dev);
	int err;

	if (!bus->dbi_transfer)
		return spi_write(spi, bus->queue, count);
	spi_bus_lock(spi->controller);
	err = bus->dbi_transfer(spi, spi->max_speed_hz, 8, bus->queue, count);
	spi_bus_unlock(spi->controller);
	return err;
}

static int nhd_4wire_write(struct nhd_bus *bus, bool is_data, size_t count)
{
	struct nhd_4wire *wires = container_of(bus, struct nhd_4wire, bus);
	/* The price of a message includes D/C, which on an expander is most of it. */
	ktime_t start = ktime_get();
	int err = nhd_gpio_set(wires->dc, is_data);

	if (err)
		return err;
	bus->bytes += count;
	bus->messages++;
	if (count > NHD_4WIRE_PREPARED)
		err = nhd_4wire_send_long(bus, count);
	else
		err = nhd_spi_send(&wires->prepared[count - 1]);
	return nhd_meter_record(&bus->meter, count, start, err);
}

static const struct nhd_transport nhd_4wire_transport = {
	.write = nhd_4wire_write,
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
