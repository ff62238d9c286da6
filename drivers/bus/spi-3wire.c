// SPDX-License-Identifier: GPL-2.0-only
/*
 * 3-wire SPI: nine bits a word, D/C first. Commands and data share a message.
 *
 * A controller without 9-bit words gets eight words packed into nine bytes. No datasheet says
 * what becomes of a partial word, so the last group is completed with the chip's filler command.
 */

#include "spi-message.h"
#include "transport.h"

#define NHD_3WIRE_DATA		BIT(8)
#define NHD_3WIRE_GROUP_WORDS	8
#define NHD_3WIRE_GROUP_BYTES	9
#define NHD_3WIRE_MAX_WORDS	3840
#define NHD_3WIRE_QUEUE		256

struct nhd_3wire {
	struct nhd_bus bus;
	bool native;
	u16 *words;
	size_t count;
	size_t capacity;
};

/* Works in place, since bytes are written more slowly than words are read. */
static size_t nhd_3wire_pack(u16 *words, size_t count)
{
	u8 *bytes = (u8 *)words;
	unsigned int held = 0;
	size_t length = 0;
	u32 bits = 0;

	for (size_t i = 0; i < count; i++) {
		bits = bits << 9 | words[i];
		for (held += 9; held >= 8; held -= 8)
			bytes[length++] = bits >> (held - 8);
	}
	return length;
}

static int nhd_3wire_finish(struct nhd_bus *bus, bool discard)
{
	struct nhd_3wire *wires = container_of(bus, struct nhd_3wire, bus);
	size_t count = wires->count;
	struct spi_transfer transfer = {
		.tx_buf = wires->words, .len = count * sizeof(u16), .bits_per_word = 9,
	};
	ktime_t start;
	int err;

	wires->count = 0;
	if (discard || !count)
		return 0;
	if (!wires->native) {
		while (count % NHD_3WIRE_GROUP_WORDS)
			wires->words[count++] = bus->spec->filler;
		transfer.len = nhd_3wire_pack(wires->words, count);
		transfer.bits_per_word = 8;
	}
	bus->bytes += wires->native ? count : transfer.len;
	bus->messages++;
	start = ktime_get();
	err = spi_sync_transfer(to_spi_device(bus->dev), &transfer, 1);
	return nhd_meter_record(&bus->meter, count, start, err);
}

static int nhd_3wire_write(struct nhd_bus *bus, bool is_data, size_t count)
{
	struct nhd_3wire *wires = container_of(bus, struct nhd_3wire, bus);
	int err = 0;

	for (size_t i = 0; i < count && !err; i++) {
		wires->words[wires->count++] = bus->queue[i] | (is_data ? NHD_3WIRE_DATA : 0);
		/* A full buffer is whole groups, so no filler lands inside a command. */
		if (wires->count == wires->capacity)
			err = nhd_3wire_finish(bus, false);
	}
	return err;
}

static const struct nhd_transport nhd_3wire_transport = {
	.write = nhd_3wire_write,
	.finish = nhd_3wire_finish,
};

struct nhd_bus *nhd_bus_attach_3wire(struct spi_device *spi, const struct nhd_bus_spec *spec)
{
	struct nhd_3wire *wires = devm_kzalloc(&spi->dev, sizeof(*wires), GFP_KERNEL);
	size_t longest = nhd_spi_longest(spi);
	int err;

	if (!wires)
		return ERR_PTR(-ENOMEM);
	wires->native = spi_is_bpw_supported(spi, 9);
	if (wires->native)
		wires->capacity = longest / sizeof(u16);
	else
		wires->capacity = longest / NHD_3WIRE_GROUP_BYTES * NHD_3WIRE_GROUP_WORDS;
	wires->capacity = min_t(size_t, wires->capacity, NHD_3WIRE_MAX_WORDS);
	if (!wires->capacity)
		return dev_err_ptr_probe(&spi->dev, -EINVAL,
					 "3-wire SPI needs transfers of 10 bytes; add dc-gpios\n");
	wires->words = devm_kcalloc(&spi->dev, wires->capacity, sizeof(u16), GFP_KERNEL);
	if (!wires->words)
		return ERR_PTR(-ENOMEM);

	wires->bus.transport = &nhd_3wire_transport;
	err = nhd_bus_init(&wires->bus, &spi->dev, spec, NHD_BUS_3WIRE, NHD_3WIRE_QUEUE);
	if (err)
		return ERR_PTR(err);
	nhd_spi_init_meter(&wires->bus, 9);
	return &wires->bus;
}
