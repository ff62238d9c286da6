/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The row that makes a module known. Each chip's file ends with a list of them, which the driver,
 * the command and scripts/catalogue all read. The last takes only strings, numbers and these names.
 */
#ifndef NHD_PART_H
#define NHD_PART_H

#include "../bus/bus.h"

/* The best source that we have for a module's mapping and set-up. */
enum nhd_evidence {
	NHD_DATASHEET,
	NHD_MAKERS_CODE,
	NHD_OWNERS_CODE,
	NHD_INFERRED,
};

#define NHD_ON(bus) BIT(NHD_BUS_##bus)

/**
 * struct nhd_part - a module, as it is sold
 * @name: in lower case; at most 19 characters, which is all that an I2C device's name holds
 * @module: its glass and set-up, of the type that the chip's driver takes
 * @evidence: how sure we are of @module
 * @about: for people
 * @aliases: its other names, apart by spaces; ? stands for any letter
 * @buses: those that it brings out, if not all of the chip's
 * @no_reset: the buses on which it has no reset pin
 * @dc_pin: the Raspberry Pi GPIO that its maker uses, if not our usual one
 * @reset_pin: likewise
 * @spi_hz: its maker's clock, if not the top one in the chip's datasheet
 */
struct nhd_part {
	const char *name;
	const void *module;
	enum nhd_evidence evidence;
	const char *about;
	const char *aliases;
	u8 buses;
	u8 no_reset;
	u8 dc_pin;
	u8 reset_pin;
	u32 spi_hz;
};

/* A row gives the first four members in order, and any others by name. */
#define NHD_PART(number, glass, source, ...) \
	{ .name = (number), .module = (glass), .evidence = (source), .about = __VA_ARGS__ }

#endif
