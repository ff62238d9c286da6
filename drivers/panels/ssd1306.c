// SPDX-License-Identifier: GPL-2.0-only
/* Modules on the SSD1306: 128x64 mono, with a charge pump. */

#include "ssd130x.h"

#define SSD1306_CHARGE_PUMP 0x8d

static const struct nhd_chip ssd1306 = {
	.bus = {
		.chip = "SSD1306",
		.kinds = NHD_ON(SPI) | NHD_ON(3WIRE) | NHD_ON(I2C) | NHD_BUS_PARALLEL,
		.spi_max_hz = 10000000,
		.filler = SSD130X_NOP,
		.cycle_ns = 300,
		.power_up_ms = 10,
	},
	SSD130X_CHIP,
	.ram_columns = 128,
	.max_brightness = 0xff,
	.default_brightness = 0xcf,
	.set_brightness = nhd_link_set_contrast,
};

/* The values on which the common libraries agree, for a board that uses the charge pump. */
static const struct nhd_command ssd1306_init[] = {
	SSD130X_INIT,
	NHD_COMMAND(SSD130X_CLOCK, 0x80),
	NHD_COMMAND(SSD1306_CHARGE_PUMP, 0x14),
	NHD_COMMAND(SSD130X_PRECHARGE_PERIOD, 0xf1),
	NHD_COMMAND(SSD130X_VCOMH, 0x40),
	{ }
};

#define SSD1306_GLASS .format = NHD_MONO, .cell_width = 1, .init = ssd1306_init

static const struct nhd_module plain_096 = {
	SSD1306_GLASS, .width = 128, .height = 64, .diagonal = 96, .com_wiring = NHD_COM_ALTERNATE,
};

static const struct nhd_module plain_091 = {
	SSD1306_GLASS, .width = 128, .height = 32, .diagonal = 91,
};

static const struct nhd_module plain_066 = {
	SSD1306_GLASS, .width = 64, .height = 48, .diagonal = 66, .first_column = 32,
	.com_wiring = NHD_COM_ALTERNATE,
};

static const struct nhd_module plain_049 = {
	SSD1306_GLASS, .width = 64, .height = 32, .diagonal = 49, .first_column = 32,
	.com_wiring = NHD_COM_ALTERNATE,
};

#define SSD1306_PARTS(row)								\
	row("ssd1306-128x64", &plain_096, NHD_OWNERS_CODE,				\
	    "Any 0.96-inch board", .no_reset = NHD_ON(I2C))				\
	row("ssd1306-128x32", &plain_091, NHD_OWNERS_CODE,				\
	    "Any 0.91-inch board", .no_reset = NHD_ON(I2C))				\
	row("ssd1306-64x48", &plain_066, NHD_OWNERS_CODE,				\
	    "Any 0.66-inch board", .no_reset = NHD_ON(I2C))				\
	row("ssd1306-64x32", &plain_049, NHD_OWNERS_CODE,				\
	    "Any 0.49-inch board", .no_reset = NHD_ON(I2C))

module_nhd_family(ssd1306, SSD1306_PARTS);

MODULE_DESCRIPTION("OLED modules with an SSD1306");
MODULE_LICENSE("GPL");
