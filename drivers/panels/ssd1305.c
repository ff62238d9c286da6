// SPDX-License-Identifier: GPL-2.0-only
/* Newhaven modules on the SSD1305: 132x64 mono, in pages of eight rows. */

#include "family.h"

#define SSD1305_ADDRESSING_MODE		0x20
#define SSD1305_COLUMN_ADDRESS		0x21
#define SSD1305_PAGE_ADDRESS		0x22
#define SSD1305_STOP_SCROLL		0x2e
#define SSD1305_START_LINE		0x40
#define SSD1305_CONTRAST		0x81
#define SSD1305_AREA_BRIGHTNESS		0x82
#define SSD1305_LOOKUP_TABLE		0x91
#define SSD1305_SEGMENTS_REVERSED	0xa1
#define SSD1305_SCROLL_AREA		0xa3
#define SSD1305_SHOW_RAM		0xa4
#define SSD1305_NOT_INVERTED		0xa6
#define SSD1305_MUX_RATIO		0xa8
#define SSD1305_MASTER_CONFIG		0xad
#define SSD1305_SCAN_REVERSED		0xc8
#define SSD1305_DISPLAY_OFFSET		0xd3
#define SSD1305_CLOCK			0xd5
#define SSD1305_AREA_COLOUR_MODE	0xd8
#define SSD1305_PRECHARGE_PERIOD	0xd9
#define SSD1305_COM_PINS		0xda
#define SSD1305_VCOMH			0xdb
#define SSD1305_NOP			0xe3

static void ssd1305_set_start_line(struct nhd_link *link, u8 line)
{
	nhd_send(link, SSD1305_START_LINE | line);
}

static void ssd1305_set_brightness(struct nhd_link *link, u8 level)
{
	nhd_send(link, SSD1305_CONTRAST, level);
	nhd_send(link, SSD1305_AREA_BRIGHTNESS, level);
}

static const struct nhd_chip ssd1305 = {
	.bus = {
		.chip = "SSD1305",
		.kinds = BIT(NHD_BUS_SPI) | BIT(NHD_BUS_I2C) | NHD_BUS_PARALLEL,
		.spi_max_hz = 4000000,
		.cycle_ns = 300,
		.power_up_ms = 10,
	},
	.ram_rows = 64,
	.set_columns = SSD1305_COLUMN_ADDRESS,
	.set_rows = SSD1305_PAGE_ADDRESS,
	.nop = SSD1305_NOP,
	.max_brightness = 0xff,
	.default_brightness = 0xbf,
	.set_start_line = ssd1305_set_start_line,
	.set_brightness = ssd1305_set_brightness,
};

/* Newhaven's example, but in horizontal addressing mode, which has windows. */
static const struct nhd_command nhd_223_init[] = {
	NHD_COMMAND(NHD_DISPLAY_OFF),
	/* With no reset line, an earlier program's may still run. */
	NHD_COMMAND(SSD1305_STOP_SCROLL),
	NHD_COMMAND(SSD1305_SCROLL_AREA, 0, 64),
	NHD_COMMAND(SSD1305_CLOCK, 0x10),
	NHD_COMMAND(SSD1305_MUX_RATIO, 0x1f),
	NHD_COMMAND(SSD1305_DISPLAY_OFFSET, 0x00),
	NHD_COMMAND(SSD1305_MASTER_CONFIG, 0x8e),
	NHD_COMMAND(SSD1305_AREA_COLOUR_MODE, 0x05),
	NHD_COMMAND(SSD1305_ADDRESSING_MODE, 0x00),
	NHD_COMMAND(SSD1305_SEGMENTS_REVERSED),
	NHD_COMMAND(SSD1305_SCAN_REVERSED),
	NHD_COMMAND(SSD1305_COM_PINS, 0x12),
	NHD_COMMAND(SSD1305_LOOKUP_TABLE, 0x3f, 0x3f, 0x3f, 0x3f),
	NHD_COMMAND(SSD1305_PRECHARGE_PERIOD, 0xd2),
	NHD_COMMAND(SSD1305_VCOMH, 0x08),
	NHD_COMMAND(SSD1305_SHOW_RAM),
	NHD_COMMAND(SSD1305_NOT_INVERTED),
	{ }
};

static const struct nhd_module nhd_223 = {
	.width = 128, .height = 32, .diagonal = 223,
	.format = NHD_MONO, .cell_width = 1, .first_column = 4,
	.init = nhd_223_init,
};

#define SSD1305_PARTS(row)			\
	row("nhd-2.23-12832umy3", &nhd_223)	\
	row("nhd-2.23-12832ucy3", &nhd_223)

module_nhd_family(ssd1305, SSD1305_PARTS);

MODULE_DESCRIPTION("Newhaven OLED modules with an SSD1305");
MODULE_LICENSE("GPL");
