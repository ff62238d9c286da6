// SPDX-License-Identifier: GPL-2.0-only
/* Modules on the SSD1351: 128x128 colour. */

#include <linux/string.h>

#include "family.h"

#define SSD1351_COLUMN_ADDRESS		0x15
#define SSD1351_WRITE_RAM		0x5c
#define SSD1351_ROW_ADDRESS		0x75
#define SSD1351_STOP_SCROLL		0x9e
#define SSD1351_REMAP			0xa0
#define  SSD1351_RIGHT_TO_LEFT		0x02
#define  SSD1351_TOP_DOWN_RED_FIRST	0x14
#define  SSD1351_RGB565			0x40
#define  SSD1351_RGB666			0x80
#define SSD1351_NORMAL_DISPLAY		0xa6
#define SSD1351_FUNCTION_SELECT		0xab
#define SSD1351_PHASE_LENGTH		0xb1
#define SSD1351_ENHANCEMENT		0xb2
#define SSD1351_CLOCK			0xb3
#define SSD1351_SEGMENT_LOW_VOLTAGE	0xb4
#define SSD1351_GPIO			0xb5
#define SSD1351_SECOND_PRECHARGE	0xb6
#define SSD1351_PRECHARGE_VOLTAGE	0xbb
#define SSD1351_VCOMH			0xbe
#define SSD1351_CONTRAST_ABC		0xc1
#define SSD1351_MASTER_CONTRAST		0xc7
#define SSD1351_MUX_RATIO		0xca
#define SSD1351_COMMAND_LOCK		0xfd

/* After a scroll command, the chip may take 500 ns for each pixel of its RAM. */
#define SSD1351_SCROLL_US		8200

static void ssd1351_set_mapping(struct nhd_link *link, const struct nhd_module *module)
{
	/* With no reset line, an earlier program's may still run. */
	nhd_send(link, SSD1351_STOP_SCROLL);
	nhd_bus_pause(link->bus, SSD1351_SCROLL_US);
	/* Every maker scans all 128 lines, even where only 96 have glass. */
	nhd_send(link, SSD1351_MUX_RATIO, 0x7f);
	nhd_send(link, NHD_DISPLAY_OFFSET, module->row_offset);
	nhd_send(link, SSD1351_REMAP, module->com_wiring << 5 | SSD1351_TOP_DOWN_RED_FIRST |
		 (link->layout.format == NHD_RGB666 ? SSD1351_RGB666 : SSD1351_RGB565) |
		 (module->mirrored ? SSD1351_RIGHT_TO_LEFT : 0));
}

/* Rounded up, so that no colour goes out. */
static u8 ssd1351_current(const struct nhd_link *link, unsigned int channel)
{
	return link->balance[channel] - link->balance[channel] * link->dimming / 256;
}

/* The chip scales all three currents by (n + 1) / 16, so the colour balance stays. */
static void ssd1351_set_brightness(struct nhd_link *link, u8 level)
{
	/* Inferred: the currents are for segments A, B and C, and A is blue on this glass. */
	nhd_send(link, SSD1351_CONTRAST_ABC, ssd1351_current(link, 2), ssd1351_current(link, 1),
		 ssd1351_current(link, 0));
	nhd_send(link, SSD1351_MASTER_CONTRAST, level - 1);
}

static void ssd1351_set_colour(struct nhd_link *link, const u8 *balance)
{
	memcpy(link->balance, balance, sizeof(link->balance));
}

static const struct nhd_chip ssd1351 = {
	.bus = {
		.chip = "SSD1351",
		.kinds = NHD_ON(SPI) | NHD_ON(3WIRE) | NHD_BUS_PARALLEL,
		.spi_max_hz = 4500000,
		/* Unlike its NOP, this leaves the chip ready for more pixels. */
		.filler = SSD1351_WRITE_RAM,
		.cycle_ns = 300,
		/* The early datasheet that we have asks for 1 ms; this is the SSD1322's wait. */
		.power_up_ms = 300,
	},
	.data_parameters = true,
	.ram_columns = 128,
	.ram_rows = 128,
	.max_com_wiring = NHD_COM_ALTERNATE,
	.set_columns = SSD1351_COLUMN_ADDRESS,
	.set_rows = SSD1351_ROW_ADDRESS,
	.write_ram = SSD1351_WRITE_RAM,
	.max_brightness = 16,
	.default_brightness = 16,
	.has_dimming = true,
	.grey = {
		.levels = 63, .max_first = 180, .max_step = 180,
		.max_width = 180, .usual_width = 124,
	},
	.set_mapping = ssd1351_set_mapping,
	.set_start_line = nhd_link_send_start_line,
	.set_brightness = ssd1351_set_brightness,
	.set_grey_table = nhd_link_set_pulse_widths,
	.set_colour = ssd1351_set_colour,
};

/* What Newhaven, Waveshare and Adafruit all send. */
static const struct nhd_command ssd1351_init[] = {
	NHD_COMMAND(SSD1351_COMMAND_LOCK, 0x12),
	NHD_COMMAND(SSD1351_COMMAND_LOCK, 0xb1),
	NHD_COMMAND(NHD_DISPLAY_OFF),
	NHD_COMMAND(SSD1351_CLOCK, 0xf1),
	NHD_COMMAND(SSD1351_GPIO, 0x00),
	NHD_COMMAND(SSD1351_FUNCTION_SELECT, 0x01),
	NHD_COMMAND(SSD1351_SEGMENT_LOW_VOLTAGE, 0xa0, 0xb5, 0x55),
	NHD_COMMAND(SSD1351_PHASE_LENGTH, 0x32),
	NHD_COMMAND(SSD1351_SECOND_PRECHARGE, 0x01),
	NHD_COMMAND(SSD1351_NORMAL_DISPLAY),
	{ }
};

static const struct nhd_command nhd_changes[] = {
	NHD_COMMAND(SSD1351_PRECHARGE_VOLTAGE, 0x07),
	NHD_COMMAND(SSD1351_ENHANCEMENT, 0xa4, 0x00, 0x00),
	NHD_COMMAND(SSD1351_VCOMH, 0x07),
	{ }
};

static const struct nhd_command waveshare_changes[] = {
	NHD_COMMAND(SSD1351_PRECHARGE_VOLTAGE, 0x17),
	NHD_COMMAND(SSD1351_ENHANCEMENT, 0xa4, 0x00, 0x00),
	NHD_COMMAND(SSD1351_VCOMH, 0x05),
	{ }
};

static const struct nhd_command adafruit_changes[] = {
	NHD_COMMAND(SSD1351_VCOMH, 0x05),
	{ }
};

#define SSD1351_GLASS \
	.format = NHD_RGB565, .cell_width = 1, .com_wiring = NHD_COM_ALTERNATE, .init = ssd1351_init

/* The reversed scan starts with the 32 lines that have no glass, hence the line offset. */
static const struct nhd_module nhd_127_ug = {
	SSD1351_GLASS, .width = 128, .height = 96, .diagonal = 127, .line_offset = 96,
	.balance = { 0x8a, 0x51, 0x8a }, .changes = nhd_changes,
};

static const struct nhd_module nhd_127_as = {
	SSD1351_GLASS, .width = 128, .height = 96, .diagonal = 127, .line_offset = 96,
	.balance = { 0x8a, 0x70, 0x8a }, .changes = nhd_changes,
};

static const struct nhd_module nhd_15 = {
	SSD1351_GLASS, .width = 128, .height = 128, .diagonal = 150,
	.balance = { 0x8a, 0x70, 0x8a }, .changes = nhd_changes,
};

static const struct nhd_module waveshare_127 = {
	SSD1351_GLASS, .width = 128, .height = 96, .diagonal = 127, .line_offset = 96,
	.balance = { 0xc0, 0x80, 0xc8 }, .changes = waveshare_changes,
};

static const struct nhd_module waveshare_15 = {
	SSD1351_GLASS, .width = 128, .height = 128, .diagonal = 150,
	.balance = { 0xc0, 0x80, 0xc8 }, .changes = waveshare_changes,
};

static const struct nhd_module adafruit_127 = {
	SSD1351_GLASS, .width = 128, .height = 96, .diagonal = 127, .line_offset = 96,
	.balance = { 0xc8, 0x80, 0xc8 }, .changes = adafruit_changes,
};

static const struct nhd_module adafruit_15 = {
	SSD1351_GLASS, .width = 128, .height = 128, .diagonal = 150,
	.balance = { 0xc8, 0x80, 0xc8 }, .changes = adafruit_changes,
};

#define SSD1351_PARTS(row)								\
	row("nhd-1.27-12896ugc3", &nhd_127_ug, NHD_DATASHEET,				\
	    "Newhaven 1.27-inch", .aliases = "nhd-1.27-12896ug?3")			\
	row("nhd-1.27-12896asc3", &nhd_127_as, NHD_MAKERS_CODE,				\
	    "Newhaven 1.27-inch Arduino shield", .aliases = "nhd-1.27-12896as?3")	\
	row("nhd-1.27-12896g", &nhd_127_ug, NHD_INFERRED,				\
	    "Newhaven 1.27-inch bare glass, on a board of your own")			\
	row("nhd-1.5-128128ugc3", &nhd_15, NHD_MAKERS_CODE,				\
	    "Newhaven 1.5-inch", .aliases = "nhd-1.5-128128ug?3")			\
	row("nhd-1.5-128128asc3", &nhd_15, NHD_MAKERS_CODE,				\
	    "Newhaven 1.5-inch Arduino shield", .aliases = "nhd-1.5-128128as?3")	\
	row("waveshare-1.27-rgb", &waveshare_127, NHD_MAKERS_CODE,			\
	    "Waveshare 1.27-inch RGB OLED Module",					\
	    .aliases = "waveshare-1.27 waveshare-1.27inch-rgb-oled-module",		\
	    .buses = NHD_ON(SPI) | NHD_ON(3WIRE), .dc_pin = 25, .reset_pin = 27,	\
	    .spi_hz = 10000000)							\
	row("waveshare-1.5-rgb", &waveshare_15, NHD_MAKERS_CODE,			\
	    "Waveshare 1.5-inch RGB OLED Module",					\
	    .aliases = "waveshare-1.5inch-rgb-oled-module",				\
	    .buses = NHD_ON(SPI) | NHD_ON(3WIRE), .dc_pin = 25, .reset_pin = 27,	\
	    .spi_hz = 10000000)							\
	row("adafruit-1.27-rgb", &adafruit_127, NHD_MAKERS_CODE,			\
	    "Adafruit 1.27-inch colour breakout",					\
	    .aliases = "adafruit-1.27 adafruit-1673", .buses = NHD_ON(SPI),		\
	    .spi_hz = 8000000)								\
	row("adafruit-1.5-rgb", &adafruit_15, NHD_MAKERS_CODE,				\
	    "Adafruit 1.5-inch colour breakout", .aliases = "adafruit-1431",		\
	    .buses = NHD_ON(SPI), .spi_hz = 8000000)					\
	row("ssd1351-128x128", &adafruit_15, NHD_OWNERS_CODE, "Any 1.5-inch board")	\
	row("ssd1351-128x96", &adafruit_127, NHD_OWNERS_CODE, "Any 1.27-inch board")

module_nhd_family(ssd1351, SSD1351_PARTS);

MODULE_DESCRIPTION("OLED modules with an SSD1351");
MODULE_LICENSE("GPL");
