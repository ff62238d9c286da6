// SPDX-License-Identifier: GPL-2.0-only
/* Modules on the SSD1309: 128x64 mono. */

#include "ssd130x.h"

#define SSD1309_COMMAND_LOCK 0xfd

static const struct nhd_chip ssd1309 = {
	.bus = {
		.chip = "SSD1309",
		.kinds = NHD_ON(SPI) | NHD_ON(3WIRE) | NHD_ON(I2C) | NHD_BUS_PARALLEL,
		.spi_max_hz = 10000000,
		.filler = SSD130X_NOP,
		.cycle_ns = 300,
		.power_up_ms = 10,
	},
	SSD130X_CHIP,
	.ram_columns = 128,
	/* A few boards that are sold under this name start at column 2. */
	.spare_columns = 4,
	.max_brightness = 0xff,
	.default_brightness = 0x6f,
	.set_brightness = nhd_link_set_contrast,
};

/* The values that u8g2 uses. */
static const struct nhd_command ssd1309_init[] = {
	NHD_COMMAND(SSD1309_COMMAND_LOCK, 0x12),
	SSD130X_INIT,
	NHD_COMMAND(SSD130X_CLOCK, 0xa0),
	NHD_COMMAND(SSD130X_PRECHARGE_PERIOD, 0xd3),
	NHD_COMMAND(SSD130X_VCOMH, 0x20),
	{ }
};

static const struct nhd_module plain_242 = {
	.width = 128, .height = 64, .diagonal = 242,
	.format = NHD_MONO, .cell_width = 1, .com_wiring = NHD_COM_ALTERNATE,
	.init = ssd1309_init,
};

#define SSD1309_PARTS(row)								\
	row("ssd1309-128x64", &plain_242, NHD_OWNERS_CODE, "Any 2.42-inch or 1.54-inch board")

module_nhd_family(ssd1309, SSD1309_PARTS);

MODULE_DESCRIPTION("OLED modules with an SSD1309");
MODULE_LICENSE("GPL");
