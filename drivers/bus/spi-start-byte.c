// SPDX-License-Identifier: GPL-2.0-only
/*
 * The US2066's SPI: a start byte that carries D/C, then the value's low and high nibbles, each
 * least significant bit first and followed by four zeros. The bits are mirrored here, because a
 * Raspberry Pi cannot shift LSB first.
 */

#include <linux/bitrev.h>

#include "spi-message.h"
#include "transport.h"

#define NHD_START_COMMAND	0xf8
#define NHD_START_DATA		0xfa
#define NHD_START_FRAME		3
#define NHD_START_QUEUE		32

struct nhd_start_byte {
	struct nhd_bus bus;
	struct nhd_spi_prepared prepared;
	u8 frame[NHD_START_FRAME] __aligned(ARCH_DMA_MINALIGN);
};

static int nhd_start_byte_write(struct nhd_bus *bus, bool is_data, size_t count)
{
	struct nhd_start_byte *wires = container_of(bus, struct nhd_start_byte, bus);
	int err = 0;

	for (size_t i = 0; i < count && !err; i++) {
		ktime_t start = ktime_get();

		wires->frame[0] = is_data ? NHD_START_DATA : NHD_START_COMMAND;
		wires->frame[1] = bitrev8(bus->queue[i] & 0x0f);
		wires->frame[2] = bitrev8(bus->queue[i] >> 4);
		bus->bytes += NHD_START_FRAME;
		bus->messages++;
		err = nhd_spi_send(&wires->prepared);
		nhd_meter_record(&bus->meter, NHD_START_FRAME, start, err);
	}
	return err;
}

static const struct nhd_transport nhd_start_byte_transport = {
	.write = nhd_start_byte_write,
};

struct nhd_bus *nhd_bus_attach_start_byte(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	struct nhd_start_byte *wires = devm_kzalloc(&spi->dev, sizeof(*wires), GFP_KERNEL);
	int err;

	if (!wires)
		return ERR_PTR(-ENOMEM);
	wires->bus.transport = &nhd_start_byte_transport;
	err = nhd_bus_init(&wires->bus, &spi->dev, spec, NHD_BUS_SPI, NHD_START_QUEUE) ?:
	      devm_nhd_spi_prepare(spi, &wires->prepared, wires->frame, NHD_START_FRAME);
	if (err)
		return ERR_PTR(err);
	nhd_spi_init_meter(&wires->bus, 8);
	return &wires->bus;
}
