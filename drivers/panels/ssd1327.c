// SPDX-License-Identifier: GPL-2.0-only
/* Modules on the SSD1327: 128x128, 16 greys, two pixels a column address. */

#include "family.h"

#define SSD1327_COLUMN_ADDRESS		0x15
#define SSD1327_STOP_SCROLL		0x2e
#define SSD1327_ROW_ADDRESS		0x75
#define SSD1327_REMAP			0xa0
#define  SSD1327_RIGHT_TO_LEFT		0x01
#define  SSD1327_HIGH_NIBBLE_FIRST	0x02
#define  SSD1327_SCAN_REVERSED		0x10
#define SSD1327_NORMAL_DISPLAY		0xa4
#define SSD1327_MUX_RATIO		0xa8
#define SSD1327_FUNCTION_SELECT_A	0xab
#define SSD1327_PHASE_LENGTH		0xb1
#define SSD1327_CLOCK			0xb3
#define SSD1327_SECOND_PRECHARGE	0xb6
/* Of its NOPs, this one as a stray parameter neither locks the chip nor stops its regulator. */
#define SSD1327_NOP			0xbb
#define SSD1327_PRECHARGE_VOLTAGE	0xbc
#define SSD1327_VCOMH			0xbe
#define SSD1327_FUNCTION_SELECT_B	0xd5
#define SSD1327_COMMAND_LOCK		0xfd

/* Either way round, the left pixel is in the high nibble. */
static void ssd1327_set_mapping(struct nhd_link *link, const struct nhd_module *module)
{
	nhd_send(link, SSD1327_MUX_RATIO, module->height - 1);
	nhd_send(link, NHD_DISPLAY_OFFSET, module->row_offset);
	nhd_send(link, SSD1327_REMAP, module->com_wiring << 6 | SSD1327_SCAN_REVERSED |
		 (module->mirrored ? SSD1327_HIGH_NIBBLE_FIRST : SSD1327_RIGHT_TO_LEFT));
}

static const struct nhd_chip ssd1327 = {
	.bus = {
		.chip = "SSD1327",
		.kinds = NHD_ON(SPI) | NHD_ON(3WIRE) | NHD_ON(I2C) | NHD_BUS_PARALLEL,
		.spi_max_hz = 6250000,
		.filler = SSD1327_NOP,
		.cycle_ns = 300,
		.power_up_ms = 300,
	},
	.ram_columns = 64,
	.ram_rows = 128,
	.max_com_wiring = NHD_COM_ALTERNATE,
	.set_columns = SSD1327_COLUMN_ADDRESS,
	.set_rows = SSD1327_ROW_ADDRESS,
	.nop = SSD1327_NOP,
	.max_brightness = 0xff,
	.default_brightness = 0x53,
	.grey = {
		.levels = 15, .max_first = 63, .max_step = 63, .max_width = 63, .usual_width = 28,
	},
	.set_mapping = ssd1327_set_mapping,
	.set_start_line = nhd_link_send_start_line,
	.set_brightness = nhd_link_set_contrast,
	.set_grey_table = nhd_link_set_pulse_widths,
};

/* The values that u8g2 uses. */
static const struct nhd_command ssd1327_init[] = {
	NHD_COMMAND(SSD1327_COMMAND_LOCK, 0x12),
	NHD_COMMAND(NHD_DISPLAY_OFF),
	/* With no reset line, an earlier program's may still run. */
	NHD_COMMAND(SSD1327_STOP_SCROLL),
	NHD_COMMAND(SSD1327_FUNCTION_SELECT_A, 0x01),
	NHD_COMMAND(SSD1327_PHASE_LENGTH, 0x51),
	NHD_COMMAND(SSD1327_CLOCK, 0x01),
	NHD_COMMAND(SSD1327_PRECHARGE_VOLTAGE, 0x08),
	NHD_COMMAND(SSD1327_VCOMH, 0x07),
	NHD_COMMAND(SSD1327_SECOND_PRECHARGE, 0x01),
	NHD_COMMAND(SSD1327_FUNCTION_SELECT_B, 0x62),
	NHD_COMMAND(SSD1327_NORMAL_DISPLAY),
	{ }
};

static const struct nhd_module plain_15 = {
	.width = 128, .height = 128, .diagonal = 150,
	.format = NHD_GREY, .cell_width = 2, .com_wiring = NHD_COM_ALTERNATE,
	.init = ssd1327_init,
};

#define SSD1327_PARTS(row)								\
	row("ssd1327-128x128", &plain_15, NHD_OWNERS_CODE,				\
	    "Any 1.5-inch board", .no_reset = NHD_ON(I2C))

module_nhd_family(ssd1327, SSD1327_PARTS);

MODULE_DESCRIPTION("OLED modules with an SSD1327");
MODULE_LICENSE("GPL");
