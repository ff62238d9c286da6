// SPDX-License-Identifier: GPL-2.0-only
/* Modules on the SSD1325: 128x80, 16 greys, two pixels a column address. */

#include "family.h"

#define SSD1325_COLUMN_ADDRESS		0x15
#define SSD1325_STOP_SCROLL		0x2e
#define SSD1325_ROW_ADDRESS		0x75
#define SSD1325_FULL_CURRENT_RANGE	0x86
#define SSD1325_REMAP			0xa0
#define  SSD1325_RIGHT_TO_LEFT		0x01
#define  SSD1325_HIGH_NIBBLE_FIRST	0x02
#define  SSD1325_SCAN_REVERSED		0x10
#define SSD1325_NORMAL_DISPLAY		0xa4
#define SSD1325_MUX_RATIO		0xa8
#define SSD1325_MASTER_CONFIG		0xad
#define SSD1325_COMPENSATION_ENABLE	0xb0
#define SSD1325_PHASE_LENGTH		0xb1
#define SSD1325_ROW_PERIOD		0xb2
#define SSD1325_CLOCK			0xb3
#define SSD1325_COMPENSATION_LEVEL	0xb4
#define SSD1325_GREY_TABLE		0xb8
#define SSD1325_PRECHARGE_VOLTAGE	0xbc
#define SSD1325_VCOMH			0xbe
#define SSD1325_SEGMENT_LOW_VOLTAGE	0xbf
#define SSD1325_NOP			0xe3

#define SSD1325_GREY_LEVELS		15
/* In display clocks. A row must hold both phases and the widest pulse. */
#define SSD1325_ROW_CLOCKS		0x51
#define SSD1325_PHASE_CLOCKS		5

/* Either way round, the left pixel is in the high nibble. */
static void ssd1325_set_mapping(struct nhd_link *link, const struct nhd_module *module)
{
	nhd_send(link, SSD1325_MUX_RATIO, module->height - 1);
	nhd_send(link, NHD_DISPLAY_OFFSET, module->row_offset);
	nhd_send(link, SSD1325_REMAP, module->com_wiring << 6 | SSD1325_SCAN_REVERSED |
		 (module->mirrored ? SSD1325_RIGHT_TO_LEFT : SSD1325_HIGH_NIBBLE_FIRST));
}

/* The chip takes the first width, then each step less one, two steps to a byte. */
static void ssd1325_set_grey_table(struct nhd_link *link, const u8 *widths)
{
	static const u8 newhaven_widths[SSD1325_GREY_LEVELS] = {
		1, 3, 5, 8, 11, 14, 18, 22, 27, 32, 38, 44, 51, 58, 66,
	};
	u8 command[2 + SSD1325_GREY_LEVELS / 2] = { SSD1325_GREY_TABLE };

	if (!widths)
		widths = newhaven_widths;
	command[1] = widths[0];
	for (int i = 1; i < SSD1325_GREY_LEVELS; i++)
		command[2 + (i - 1) / 2] |= (widths[i] - widths[i - 1] - 1) << (i % 2 ? 0 : 4);
	nhd_link_command(link, command, sizeof(command));
}

static const struct nhd_chip ssd1325 = {
	.bus = {
		.chip = "SSD1325",
		.kinds = NHD_ON(SPI) | NHD_BUS_PARALLEL,
		.spi_max_hz = 4000000,
		.cycle_ns = 300,
		.power_up_ms = 10,
	},
	.ram_columns = 64,
	.ram_rows = 80,
	.max_com_wiring = NHD_COM_ALTERNATE,
	.set_columns = SSD1325_COLUMN_ADDRESS,
	.set_rows = SSD1325_ROW_ADDRESS,
	.nop = SSD1325_NOP,
	/* One library reports the need; others do without. It costs a byte. */
	.nop_after_pixels = true,
	.max_brightness = 0x7f,
	.default_brightness = 0x40,
	.grey = {
		.levels = SSD1325_GREY_LEVELS, .max_first = 7, .max_step = 8,
		.max_width = SSD1325_ROW_CLOCKS - 2 * SSD1325_PHASE_CLOCKS, .usual_width = 66,
	},
	.set_mapping = ssd1325_set_mapping,
	.set_start_line = nhd_link_send_start_line,
	.set_brightness = nhd_link_set_contrast,
	.set_grey_table = ssd1325_set_grey_table,
};

/* What Newhaven's example and Adafruit's library share. */
static const struct nhd_command ssd1325_init[] = {
	NHD_COMMAND(NHD_DISPLAY_OFF),
	/* With no reset line, an earlier program's may still run. */
	NHD_COMMAND(SSD1325_STOP_SCROLL),
	NHD_COMMAND(SSD1325_MASTER_CONFIG, 0x02),
	NHD_COMMAND(SSD1325_FULL_CURRENT_RANGE),
	NHD_COMMAND(SSD1325_ROW_PERIOD, SSD1325_ROW_CLOCKS),
	NHD_COMMAND(SSD1325_PHASE_LENGTH, SSD1325_PHASE_CLOCKS << 4 | SSD1325_PHASE_CLOCKS),
	NHD_COMMAND(SSD1325_COMPENSATION_LEVEL, 0x02),
	NHD_COMMAND(SSD1325_COMPENSATION_ENABLE, 0x28),
	NHD_COMMAND(SSD1325_VCOMH, 0x1c),
	NHD_COMMAND(SSD1325_SEGMENT_LOW_VOLTAGE, 0x0f),
	NHD_COMMAND(SSD1325_NORMAL_DISPLAY),
	{ }
};

static const struct nhd_command nhd_changes[] = {
	NHD_COMMAND(SSD1325_CLOCK, 0x91),
	NHD_COMMAND(SSD1325_PRECHARGE_VOLTAGE, 0x10),
	{ }
};

static const struct nhd_command adafruit_changes[] = {
	NHD_COMMAND(SSD1325_CLOCK, 0xf1),
	{ }
};

#define SSD1325_GLASS \
	.format = NHD_GREY, .cell_width = 2, .com_wiring = NHD_COM_ALTERNATE, .init = ssd1325_init

static const struct nhd_module nhd_27 = {
	SSD1325_GLASS, .width = 128, .height = 64, .diagonal = 270, .row_offset = 0x4c,
	.changes = nhd_changes,
};

static const struct nhd_module adafruit_27 = {
	SSD1325_GLASS, .width = 128, .height = 64, .diagonal = 270, .row_offset = 0x4c,
	.brightness = 0x7f, .changes = adafruit_changes,
};

#define SSD1325_PARTS(row)								\
	row("nhd-2.7-12864umy3", &nhd_27, NHD_DATASHEET,				\
	    "Newhaven 2.7-inch Multi-Font", .aliases = "nhd-2.7-12864um?3")		\
	row("nhd-2.7-12864ucy3", &nhd_27, NHD_OWNERS_CODE,				\
	    "Newhaven 2.7-inch UC", .aliases = "nhd-2.7-12864uc?3")			\
	row("adafruit-2.7", &adafruit_27, NHD_MAKERS_CODE,				\
	    "Adafruit 2.7-inch", .aliases = "adafruit-2674")				\
	row("ssd1325-128x64", &nhd_27, NHD_OWNERS_CODE, "Any 2.7-inch board")

module_nhd_family(ssd1325, SSD1325_PARTS);

MODULE_DESCRIPTION("OLED modules with an SSD1325");
MODULE_LICENSE("GPL");
