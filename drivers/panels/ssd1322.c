// SPDX-License-Identifier: GPL-2.0-only
/* Newhaven modules on the SSD1322: 480x128, 16 greys, four segments a column address. */

#include <linux/string.h>

#include "family.h"

#define SSD1322_ENABLE_GREY_TABLE	0x00
#define SSD1322_COLUMN_ADDRESS		0x15
#define SSD1322_WRITE_RAM		0x5c
#define SSD1322_ROW_ADDRESS		0x75
#define SSD1322_REMAP			0xa0
#define SSD1322_START_LINE		0xa1
#define SSD1322_DISPLAY_OFFSET		0xa2
#define SSD1322_NORMAL_DISPLAY		0xa6
#define SSD1322_EXIT_PARTIAL_DISPLAY	0xa9
#define SSD1322_FUNCTION_SELECT		0xab
#define SSD1322_PHASE_LENGTH		0xb1
#define SSD1322_CLOCK			0xb3
#define SSD1322_ENHANCEMENT_A		0xb4
#define SSD1322_GPIO			0xb5
#define SSD1322_SECOND_PRECHARGE	0xb6
#define SSD1322_GREY_TABLE		0xb8
#define SSD1322_LINEAR_GREY_TABLE	0xb9
#define SSD1322_PRECHARGE_VOLTAGE	0xbb
#define SSD1322_VCOMH			0xbe
#define SSD1322_CONTRAST		0xc1
#define SSD1322_MASTER_CURRENT		0xc7
#define SSD1322_MUX_RATIO		0xca
#define SSD1322_ENHANCEMENT_B		0xd1
#define SSD1322_COMMAND_LOCK		0xfd

#define SSD1322_GREY_LEVELS		15

static void ssd1322_set_start_line(struct nhd_link *link, u8 line)
{
	nhd_send(link, SSD1322_START_LINE, line);
}

static void ssd1322_set_brightness(struct nhd_link *link, u8 level)
{
	nhd_send(link, SSD1322_CONTRAST, level);
}

static void ssd1322_set_grey_table(struct nhd_link *link, const u8 *widths)
{
	u8 command[1 + SSD1322_GREY_LEVELS] = { SSD1322_GREY_TABLE };

	if (!widths) {
		nhd_send(link, SSD1322_LINEAR_GREY_TABLE);
		return;
	}
	memcpy(command + 1, widths, SSD1322_GREY_LEVELS);
	nhd_link_command(link, command, sizeof(command));
	nhd_send(link, SSD1322_ENABLE_GREY_TABLE);
}

static const struct nhd_chip ssd1322 = {
	.bus = {
		.chip = "SSD1322",
		.kinds = BIT(NHD_BUS_SPI) | BIT(NHD_BUS_3WIRE) | NHD_BUS_PARALLEL,
		.spi_max_hz = 10000000,
		/* It has no NOP, and this leaves the chip ready for more pixels. */
		.filler = SSD1322_WRITE_RAM,
		.cycle_ns = 300,
		.power_up_ms = 300,
	},
	.data_parameters = true,
	.ram_rows = 128,
	.set_columns = SSD1322_COLUMN_ADDRESS,
	.set_rows = SSD1322_ROW_ADDRESS,
	.write_ram = SSD1322_WRITE_RAM,
	.max_brightness = 0xff,
	.default_brightness = 0x9f,
	.grey = {
		.levels = SSD1322_GREY_LEVELS, .max_first = 180, .max_step = 180,
		.max_width = 180, .usual_width = 112,
	},
	.set_start_line = ssd1322_set_start_line,
	.set_brightness = ssd1322_set_brightness,
	.set_grey_table = ssd1322_set_grey_table,
};

/* From Newhaven's datasheet, with the remap's second byte, which selects dual COM lines. */
static const struct nhd_command nhd_25664_init[] = {
	NHD_COMMAND(SSD1322_COMMAND_LOCK, 0x12),
	NHD_COMMAND(NHD_DISPLAY_OFF),
	NHD_COMMAND(SSD1322_CLOCK, 0x91),
	NHD_COMMAND(SSD1322_MUX_RATIO, 0x3f),
	NHD_COMMAND(SSD1322_DISPLAY_OFFSET, 0x00),
	NHD_COMMAND(SSD1322_REMAP, 0x14, 0x11),
	NHD_COMMAND(SSD1322_GPIO, 0x00),
	NHD_COMMAND(SSD1322_FUNCTION_SELECT, 0x01),
	NHD_COMMAND(SSD1322_ENHANCEMENT_A, 0xa0, 0xfd),
	NHD_COMMAND(SSD1322_MASTER_CURRENT, 0x0f),
	NHD_COMMAND(SSD1322_PHASE_LENGTH, 0xe2),
	NHD_COMMAND(SSD1322_ENHANCEMENT_B, 0xa2, 0x20),
	NHD_COMMAND(SSD1322_PRECHARGE_VOLTAGE, 0x1f),
	NHD_COMMAND(SSD1322_SECOND_PRECHARGE, 0x08),
	NHD_COMMAND(SSD1322_VCOMH, 0x07),
	NHD_COMMAND(SSD1322_NORMAL_DISPLAY),
	NHD_COMMAND(SSD1322_EXIT_PARTIAL_DISPLAY),
	{ }
};

/* The values on which two libraries for this module agree. */
static const struct nhd_command nhd_12864wd_init[] = {
	NHD_COMMAND(SSD1322_COMMAND_LOCK, 0x12),
	NHD_COMMAND(NHD_DISPLAY_OFF),
	NHD_COMMAND(SSD1322_CLOCK, 0x91),
	NHD_COMMAND(SSD1322_MUX_RATIO, 0x3f),
	NHD_COMMAND(SSD1322_DISPLAY_OFFSET, 0x00),
	NHD_COMMAND(SSD1322_FUNCTION_SELECT, 0x01),
	NHD_COMMAND(SSD1322_REMAP, 0x16, 0x11),
	NHD_COMMAND(SSD1322_MASTER_CURRENT, 0x0f),
	NHD_COMMAND(SSD1322_PHASE_LENGTH, 0xf2),
	NHD_COMMAND(SSD1322_PRECHARGE_VOLTAGE, 0x1f),
	NHD_COMMAND(SSD1322_ENHANCEMENT_A, 0xa0, 0xfd),
	NHD_COMMAND(SSD1322_VCOMH, 0x04),
	NHD_COMMAND(SSD1322_NORMAL_DISPLAY),
	NHD_COMMAND(SSD1322_EXIT_PARTIAL_DISPLAY),
	{ }
};

static const struct nhd_module nhd_312 = {
	.width = 256, .height = 64, .diagonal = 312,
	.format = NHD_GREY, .cell_width = 4, .first_column = 0x1c,
	.init = nhd_25664_init,
};

static const struct nhd_module nhd_28 = {
	.width = 256, .height = 64, .diagonal = 280,
	.format = NHD_GREY, .cell_width = 4, .first_column = 0x1c,
	.init = nhd_25664_init,
};

/* A pixel spans two segments. Sources differ on whether both are wired, so both are driven. */
static const struct nhd_module nhd_27_wd = {
	.width = 128, .height = 64, .diagonal = 270,
	.format = NHD_GREY_DOUBLED, .cell_width = 2, .first_column = 0x1c,
	.init = nhd_12864wd_init,
};

#define SSD1322_PARTS(row)			\
	row("nhd-3.12-25664umy3", &nhd_312)	\
	row("nhd-3.12-25664ucy2", &nhd_312)	\
	row("nhd-2.8-25664ucy2", &nhd_28)	\
	row("nhd-2.7-12864wdy3", &nhd_27_wd)

module_nhd_family(ssd1322, SSD1322_PARTS);

MODULE_DESCRIPTION("Newhaven OLED modules with an SSD1322");
MODULE_LICENSE("GPL");
