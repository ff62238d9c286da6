/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a chip's code sees of its bus: a queue of command and data bytes.
 *
 * Queueing cannot fail. After a transfer fails, the bus drops all that follows until
 * nhd_bus_flush() reports the error, so no parameter ever goes out without its command.
 */
#ifndef NHD_BUS_H
#define NHD_BUS_H

#include <linux/bits.h>
#include <linux/types.h>

struct nhd_bus;

enum nhd_bus_kind {
	NHD_BUS_SPI,
	NHD_BUS_3WIRE,
	NHD_BUS_I2C,
	NHD_BUS_6800,
	NHD_BUS_8080,
	NHD_BUS_6800_4BIT,
	NHD_BUS_8080_4BIT,
	NHD_BUS_KINDS
};

#define NHD_BUS_PARALLEL	(BIT(NHD_BUS_6800) | BIT(NHD_BUS_8080))
#define NHD_BUS_PARALLEL_4BIT	(BIT(NHD_BUS_6800_4BIT) | BIT(NHD_BUS_8080_4BIT))

/**
 * struct nhd_bus_spec - a chip's electrical interface, from its datasheet
 * @chip: the chip's name, for messages
 * @kinds: a bit for each &enum nhd_bus_kind that the chip has
 * @spi_max_hz: top serial clock
 * @spi_min_hz: optional; lowest serial clock
 * @spi_start_byte: SPI carries D/C in a start byte, not on a pin
 * @filler: a command that is harmless between any two others; it pads 3-wire messages
 * @cycle_ns: shortest parallel write cycle
 * @power_up_ms: from a stable supply to the first reset or command
 */
struct nhd_bus_spec {
	const char *chip;
	unsigned int kinds;
	u32 spi_max_hz;
	u32 spi_min_hz;
	bool spi_start_byte;
	u8 filler;
	u16 cycle_ns;
	u16 power_up_ms;
};

/**
 * struct nhd_bus_cost - what sending takes, for the planner
 * @byte_ns: each byte
 * @message_ns: each message, which is each change between command and data bytes
 */
struct nhd_bus_cost {
	u32 byte_ns;
	u32 message_ns;
};

void nhd_bus_command(struct nhd_bus *bus, const u8 *bytes, size_t count);
void nhd_bus_data(struct nhd_bus *bus, const u8 *bytes, size_t count);
/* Sends what is queued, then gives the chip time to carry it out. */
void nhd_bus_pause(struct nhd_bus *bus, unsigned int microseconds);
int __must_check nhd_bus_flush(struct nhd_bus *bus);

#endif
