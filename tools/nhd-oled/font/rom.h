/* SPDX-License-Identifier: GPL-2.0-only */
/* The font ROM's bytes, from the driver, a dump or spidev. */
#ifndef FONT_ROM_H
#define FONT_ROM_H

#include "drivers/font/map.h"
#include "options.h"

#define ROM_WIRING \
	"module pins 19 (MF_SCLK), 20 (MF_SI to MOSI), 21 (/MF_CS2) and 22 (MF_SO to MISO)"

struct rom;

struct rom *rom_open(const struct options *options);
struct rom *rom_open_if_any(const struct options *options);
void rom_read(struct rom *rom, uint32_t address, uint8_t *data, size_t size);
void rom_close(struct rom *rom);

#endif
