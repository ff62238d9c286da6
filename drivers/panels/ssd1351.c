// SPDX-License-Identifier: GPL-2.0-only
/* Newhaven modules on the SSD1351: 128x128 colour. */

#include <linux/string.h>

#include "family.h"

#define SSD1351_COLUMN_ADDRESS		0x15
#define SSD1351_WRITE_RAM		0x5c
#define SSD1351_ROW_ADDRESS		0x75
#define SSD1351_STOP_SCROLL		0x9e
#define SSD1351_REMAP			0xa0
#define SSD1351_START_LINE		0xa1
#define SSD1351_DISPLAY_OFFSET		0xa2
#define SSD1351_NORMAL_DISPLAY		0xa6
#define SSD1351_FUNCTION_SELECT		0xab
#define SSD1351_PHASE_LENGTH		0xb1
#define SSD1351_ENHANCEMENT		0xb2
#define SSD1351_CLOCK			0xb3
#define SSD1351_SEGMENT_LOW_VOLTAGE	0xb4
#define SSD1351_GPIO			0xb5
#define SSD1351_SECOND_PRECHARGE	0xb6
#define SSD1351_GREY_TABLE		0xb8
#define SSD1351_LINEAR_GREY_TABLE	0xb9
#define SSD1351_PRECHARGE_VOLTAGE	0xbb
#define SSD1351_VCOMH			0xbe
#define SSD1351_CONTRAST_ABC		0xc1
#define SSD1351_MASTER_CONTRAST		0xc7
#define SSD1351_MUX_RATIO		0xca
#define SSD1351_COMMAND_LOCK		0xfd

/* Newhaven's example is bottom-up and blue first. These are top-down and red first. */
#define SSD1351_REMAP_RGB565		0x74
#define SSD1351_REMAP_RGB666		0xb4

#define SSD1351_GREY_LEVELS		63

static void ssd1351_set_start_line(struct nhd_link *link, u8 line)
{
	nhd_send(link, SSD1351_START_LINE, line);
}

/* The chip scales all three currents by (n + 1) / 16, so the colour balance stays. */
static void ssd1351_set_brightness(struct nhd_link *link, u8 level)
{
	nhd_send(link, SSD1351_MASTER_CONTRAST, level - 1);
}

static void ssd1351_set_grey_table(struct nhd_link *link, const u8 *widths)
{
	u8 command[1 + SSD1351_GREY_LEVELS] = { SSD1351_GREY_TABLE };

	if (!widths) {
		nhd_send(link, SSD1351_LINEAR_GREY_TABLE);
		return;
	}
	memcpy(command + 1, widths, SSD1351_GREY_LEVELS);
	nhd_link_command(link, command, sizeof(command));
}

static void ssd1351_set_colour(struct nhd_link *link, const u8 *balance)
{
	nhd_send(link, SSD1351_REMAP,
		 link->layout.format == NHD_RGB666 ? SSD1351_REMAP_RGB666 : SSD1351_REMAP_RGB565);
	/* Inferred: the currents are for segments A, B and C, and A is blue on this glass. */
	nhd_send(link, SSD1351_CONTRAST_ABC, balance[2], balance[1], balance[0]);
}

static const struct nhd_chip ssd1351 = {
	.bus = {
		.chip = "SSD1351",
		.kinds = BIT(NHD_BUS_SPI) | BIT(NHD_BUS_3WIRE) | NHD_BUS_PARALLEL,
		.spi_max_hz = 4500000,
		/* Unlike its NOP, this leaves the chip ready for more pixels. */
		.filler = SSD1351_WRITE_RAM,
		.cycle_ns = 300,
		/* The early datasheet that we have asks for 1 ms; this is the SSD1322's wait. */
		.power_up_ms = 300,
	},
	.data_parameters = true,
	.ram_rows = 128,
	.set_columns = SSD1351_COLUMN_ADDRESS,
	.set_rows = SSD1351_ROW_ADDRESS,
	.write_ram = SSD1351_WRITE_RAM,
	.max_brightness = 16,
	.default_brightness = 16,
	.grey = {
		.levels = SSD1351_GREY_LEVELS, .max_first = 180, .max_step = 180,
		.max_width = 180, .usual_width = 124,
	},
	.set_start_line = ssd1351_set_start_line,
	.set_brightness = ssd1351_set_brightness,
	.set_grey_table = ssd1351_set_grey_table,
	.set_colour = ssd1351_set_colour,
};

/* From Newhaven's datasheet. It scans all 128 lines even where only 96 have glass. */
static const struct nhd_command nhd_colour_init[] = {
	NHD_COMMAND(SSD1351_COMMAND_LOCK, 0x12),
	NHD_COMMAND(SSD1351_COMMAND_LOCK, 0xb1),
	NHD_COMMAND(NHD_DISPLAY_OFF),
	/* With no reset line, an earlier program's may still run. */
	NHD_COMMAND(SSD1351_STOP_SCROLL),
	NHD_COMMAND(SSD1351_CLOCK, 0xf1),
	NHD_COMMAND(SSD1351_MUX_RATIO, 0x7f),
	NHD_COMMAND(SSD1351_DISPLAY_OFFSET, 0x00),
	NHD_COMMAND(SSD1351_GPIO, 0x00),
	NHD_COMMAND(SSD1351_FUNCTION_SELECT, 0x01),
	NHD_COMMAND(SSD1351_SEGMENT_LOW_VOLTAGE, 0xa0, 0xb5, 0x55),
	NHD_COMMAND(SSD1351_PHASE_LENGTH, 0x32),
	NHD_COMMAND(SSD1351_PRECHARGE_VOLTAGE, 0x07),
	NHD_COMMAND(SSD1351_ENHANCEMENT, 0xa4, 0x00, 0x00),
	NHD_COMMAND(SSD1351_SECOND_PRECHARGE, 0x01),
	NHD_COMMAND(SSD1351_VCOMH, 0x07),
	NHD_COMMAND(SSD1351_NORMAL_DISPLAY),
	{ }
};

/* The reversed scan starts with the 32 lines that have no glass, hence the line offset. */
static const struct nhd_module nhd_127_ug = {
	.width = 128, .height = 96, .diagonal = 127,
	.format = NHD_RGB565, .cell_width = 1, .line_offset = 96,
	.balance = { 0x8a, 0x51, 0x8a }, .init = nhd_colour_init,
};

static const struct nhd_module nhd_127_as = {
	.width = 128, .height = 96, .diagonal = 127,
	.format = NHD_RGB565, .cell_width = 1, .line_offset = 96,
	.balance = { 0x8a, 0x70, 0x8a }, .init = nhd_colour_init,
};

static const struct nhd_module nhd_15 = {
	.width = 128, .height = 128, .diagonal = 150,
	.format = NHD_RGB565, .cell_width = 1,
	.balance = { 0x8a, 0x70, 0x8a }, .init = nhd_colour_init,
};

#define SSD1351_PARTS(row)			\
	row("nhd-1.27-12896ugc3", &nhd_127_ug)	\
	row("nhd-1.27-12896asc3", &nhd_127_as)	\
	row("nhd-1.5-128128ugc3", &nhd_15)	\
	row("nhd-1.5-128128asc3", &nhd_15)

module_nhd_family(ssd1351, SSD1351_PARTS);

MODULE_DESCRIPTION("Newhaven OLED modules with an SSD1351");
MODULE_LICENSE("GPL");
