// SPDX-License-Identifier: GPL-2.0-only
/* Modules on the SSD1305: 132x64 mono. */

#include "ssd130x.h"

#define SSD1305_AREA_BRIGHTNESS		0x82
#define SSD1305_LOOKUP_TABLE		0x91
#define SSD1305_MASTER_CONFIG		0xad
#define SSD1305_AREA_COLOUR_MODE	0xd8

static void ssd1305_set_brightness(struct nhd_link *link, u8 level)
{
	nhd_send(link, SSD130X_CONTRAST, level);
	nhd_send(link, SSD1305_AREA_BRIGHTNESS, level);
}

static const struct nhd_chip ssd1305 = {
	.bus = {
		.chip = "SSD1305",
		.kinds = NHD_ON(SPI) | NHD_ON(I2C) | NHD_BUS_PARALLEL,
		.spi_max_hz = 4000000,
		.cycle_ns = 300,
		.power_up_ms = 10,
	},
	SSD130X_CHIP,
	.ram_columns = 132,
	.max_brightness = 0xff,
	.default_brightness = 0xbf,
	.set_brightness = ssd1305_set_brightness,
};

/* Newhaven's example. */
static const struct nhd_command ssd1305_init[] = {
	SSD130X_INIT,
	NHD_COMMAND(SSD130X_CLOCK, 0x10),
	NHD_COMMAND(SSD1305_MASTER_CONFIG, 0x8e),
	NHD_COMMAND(SSD1305_AREA_COLOUR_MODE, 0x05),
	NHD_COMMAND(SSD1305_LOOKUP_TABLE, 0x3f, 0x3f, 0x3f, 0x3f),
	NHD_COMMAND(SSD130X_PRECHARGE_PERIOD, 0xd2),
	NHD_COMMAND(SSD130X_VCOMH, 0x08),
	{ }
};

static const struct nhd_command waveshare_changes[] = {
	NHD_COMMAND(SSD130X_CLOCK, 0xf0),
	NHD_COMMAND(SSD130X_PRECHARGE_PERIOD, 0xc2),
	{ }
};

static const struct nhd_command adafruit_changes[] = {
	NHD_COMMAND(SSD130X_CLOCK, 0x80),
	NHD_COMMAND(SSD130X_VCOMH, 0x34),
	{ }
};

#define SSD1305_GLASS \
	.format = NHD_MONO, .cell_width = 1, .com_wiring = NHD_COM_ALTERNATE, .init = ssd1305_init

static const struct nhd_module nhd_223 = {
	SSD1305_GLASS, .width = 128, .height = 32, .diagonal = 223, .first_column = 4,
};

static const struct nhd_module waveshare_223 = {
	SSD1305_GLASS, .width = 128, .height = 32, .diagonal = 223, .first_column = 4,
	.brightness = 0x80, .changes = waveshare_changes,
};

static const struct nhd_module adafruit_223 = {
	SSD1305_GLASS, .width = 128, .height = 32, .diagonal = 223, .first_column = 4,
	.brightness = 0xff, .changes = adafruit_changes,
};

static const struct nhd_module adafruit_23_2025 = {
	SSD1305_GLASS, .width = 128, .height = 32, .diagonal = 223,
	.brightness = 0xff, .changes = adafruit_changes,
};

/* Newhaven's slow clock is for half as many rows. */
static const struct nhd_module plain_242 = {
	SSD1305_GLASS, .width = 128, .height = 64, .diagonal = 242, .changes = adafruit_changes,
};

#define SSD1305_PARTS(row)								\
	row("nhd-2.23-12832umy3", &nhd_223, NHD_DATASHEET,				\
	    "Newhaven 2.23-inch Multi-Font", .aliases = "nhd-2.23-12832um?3")		\
	row("nhd-2.23-12832ucy3", &nhd_223, NHD_MAKERS_CODE,				\
	    "Newhaven 2.23-inch", .aliases = "nhd-2.23-12832uc?3")			\
	row("waveshare-2.23-hat", &waveshare_223, NHD_MAKERS_CODE,			\
	    "Waveshare 2.23-inch OLED HAT",						\
	    .aliases = "waveshare-2.23 waveshare-2.23inch-oled-hat",			\
	    .buses = NHD_ON(SPI) | NHD_ON(I2C), .spi_hz = 1000000)			\
	row("adafruit-2.23", &adafruit_223, NHD_MAKERS_CODE,				\
	    "Adafruit 2.23-inch bonnet",						\
	    .aliases = "adafruit-2.23-bonnet adafruit-4567",				\
	    .buses = NHD_ON(I2C), .reset_pin = 4)					\
	row("adafruit-2.3", &adafruit_223, NHD_MAKERS_CODE,				\
	    "Adafruit 2.3-inch breakout", .aliases = "adafruit-2675")			\
	row("adafruit-2.3-2025", &adafruit_23_2025, NHD_MAKERS_CODE,			\
	    "Adafruit 2.3-inch breakout, the white one of 2025",			\
	    .aliases = "adafruit-2.3-white")						\
	row("ssd1305-128x32", &nhd_223, NHD_OWNERS_CODE, "Any 2.23-inch board")		\
	row("ssd1305-128x64", &plain_242, NHD_OWNERS_CODE,				\
	    "Any 2.42-inch board; its first column is 0, 2 or 4")

module_nhd_family(ssd1305, SSD1305_PARTS);

MODULE_DESCRIPTION("OLED modules with an SSD1305");
MODULE_LICENSE("GPL");
