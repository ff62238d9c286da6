// SPDX-License-Identifier: GPL-2.0-only
/* Modules on the SSD1322: 480x128, 16 greys, four segments a column address. */

#include "family.h"

#define SSD1322_ENABLE_GREY_TABLE	0x00
#define SSD1322_COLUMN_ADDRESS		0x15
#define SSD1322_WRITE_RAM		0x5c
#define SSD1322_ROW_ADDRESS		0x75
#define SSD1322_REMAP			0xa0
#define  SSD1322_RIGHT_TO_LEFT		0x02
#define  SSD1322_UPRIGHT		0x14
#define  SSD1322_DUAL_COM		0x11
#define SSD1322_NORMAL_DISPLAY		0xa6
#define SSD1322_EXIT_PARTIAL_DISPLAY	0xa9
#define SSD1322_FUNCTION_SELECT		0xab
#define SSD1322_PHASE_LENGTH		0xb1
#define SSD1322_CLOCK			0xb3
#define SSD1322_ENHANCEMENT_A		0xb4
#define SSD1322_GPIO			0xb5
#define SSD1322_SECOND_PRECHARGE	0xb6
#define SSD1322_PRECHARGE_VOLTAGE	0xbb
#define SSD1322_VCOMH			0xbe
#define SSD1322_CONTRAST		0xc1
#define SSD1322_MASTER_CURRENT		0xc7
#define SSD1322_MUX_RATIO		0xca
#define SSD1322_ENHANCEMENT_B		0xd1
#define SSD1322_COMMAND_LOCK		0xfd

static void ssd1322_set_mapping(struct nhd_link *link, const struct nhd_module *module)
{
	nhd_send(link, SSD1322_MUX_RATIO, module->height - 1);
	nhd_send(link, NHD_DISPLAY_OFFSET, module->row_offset);
	nhd_send(link, SSD1322_REMAP, module->com_wiring << 5 | SSD1322_UPRIGHT |
		 (module->mirrored ? SSD1322_RIGHT_TO_LEFT : 0), SSD1322_DUAL_COM);
}

static void ssd1322_set_brightness(struct nhd_link *link, u8 level)
{
	nhd_send(link, SSD1322_CONTRAST, level);
	nhd_send(link, SSD1322_MASTER_CURRENT, 15 - link->dimming / 16);
}

static void ssd1322_set_grey_table(struct nhd_link *link, const u8 *widths)
{
	nhd_link_set_pulse_widths(link, widths);
	if (widths)
		nhd_send(link, SSD1322_ENABLE_GREY_TABLE);
}

static const struct nhd_chip ssd1322 = {
	.bus = {
		.chip = "SSD1322",
		.kinds = NHD_ON(SPI) | NHD_ON(3WIRE) | NHD_BUS_PARALLEL,
		.spi_max_hz = 10000000,
		/* It has no NOP, and this leaves the chip ready for more pixels. */
		.filler = SSD1322_WRITE_RAM,
		.cycle_ns = 300,
		.power_up_ms = 300,
	},
	.data_parameters = true,
	.ram_columns = 120,
	.ram_rows = 128,
	.max_com_wiring = NHD_COM_ALTERNATE,
	.set_columns = SSD1322_COLUMN_ADDRESS,
	.set_rows = SSD1322_ROW_ADDRESS,
	.write_ram = SSD1322_WRITE_RAM,
	.max_brightness = 0xff,
	.default_brightness = 0x9f,
	.has_dimming = true,
	.grey = {
		.levels = 15, .max_first = 180, .max_step = 180,
		.max_width = 180, .usual_width = 112,
	},
	.set_mapping = ssd1322_set_mapping,
	.set_start_line = nhd_link_send_start_line,
	.set_brightness = ssd1322_set_brightness,
	.set_grey_table = ssd1322_set_grey_table,
};

/* From Newhaven's datasheet. */
static const struct nhd_command nhd_25664_init[] = {
	NHD_COMMAND(SSD1322_COMMAND_LOCK, 0x12),
	NHD_COMMAND(NHD_DISPLAY_OFF),
	NHD_COMMAND(SSD1322_CLOCK, 0x91),
	NHD_COMMAND(SSD1322_GPIO, 0x00),
	NHD_COMMAND(SSD1322_FUNCTION_SELECT, 0x01),
	NHD_COMMAND(SSD1322_ENHANCEMENT_A, 0xa0, 0xfd),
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
	NHD_COMMAND(SSD1322_FUNCTION_SELECT, 0x01),
	NHD_COMMAND(SSD1322_PHASE_LENGTH, 0xf2),
	NHD_COMMAND(SSD1322_PRECHARGE_VOLTAGE, 0x1f),
	NHD_COMMAND(SSD1322_ENHANCEMENT_A, 0xa0, 0xfd),
	NHD_COMMAND(SSD1322_VCOMH, 0x04),
	NHD_COMMAND(SSD1322_NORMAL_DISPLAY),
	NHD_COMMAND(SSD1322_EXIT_PARTIAL_DISPLAY),
	{ }
};

/* From one project that runs this module. Newhaven's own values are not known to us. */
static const struct nhd_command nhd_55_changes[] = {
	NHD_COMMAND(SSD1322_CLOCK, 0xd1),
	NHD_COMMAND(SSD1322_ENHANCEMENT_A, 0xa0, 0xb5),
	NHD_COMMAND(SSD1322_PHASE_LENGTH, 0x74),
	NHD_COMMAND(SSD1322_PRECHARGE_VOLTAGE, 0x17),
	{ }
};

static const struct nhd_command eastrising_changes[] = {
	NHD_COMMAND(SSD1322_ENHANCEMENT_B, 0x82, 0x20),
	{ }
};

#define SSD1322_GLASS .format = NHD_GREY, .cell_width = 4, .init = nhd_25664_init

static const struct nhd_module nhd_312 = {
	SSD1322_GLASS, .width = 256, .height = 64, .diagonal = 312, .first_column = 0x1c,
};

static const struct nhd_module nhd_28 = {
	SSD1322_GLASS, .width = 256, .height = 64, .diagonal = 280, .first_column = 0x1c,
};

static const struct nhd_module nhd_55 = {
	SSD1322_GLASS, .width = 256, .height = 64, .diagonal = 550, .first_column = 0x1c,
	.changes = nhd_55_changes,
};

static const struct nhd_module eastrising_32 = {
	SSD1322_GLASS, .width = 256, .height = 64, .diagonal = 312, .first_column = 0x1c,
	.brightness = 0x80, .changes = eastrising_changes,
};

static const struct nhd_module zjy_27 = {
	SSD1322_GLASS, .width = 256, .height = 64, .diagonal = 270, .first_column = 0x18,
	.mirrored = true,
};

/* A pixel spans two segments. Sources differ on whether both are wired, so both are driven. */
static const struct nhd_module nhd_27_wd = {
	.width = 128, .height = 64, .diagonal = 270,
	.format = NHD_GREY_DOUBLED, .cell_width = 2, .first_column = 0x1c, .mirrored = true,
	.init = nhd_12864wd_init,
};

#define SSD1322_PARTS(row)								\
	row("nhd-3.12-25664umy3", &nhd_312, NHD_DATASHEET,				\
	    "Newhaven 3.12-inch Multi-Font", .aliases = "nhd-3.12-25664um?3")		\
	row("nhd-3.12-25664ucy2", &nhd_312, NHD_OWNERS_CODE,				\
	    "Newhaven 3.12-inch", .aliases = "nhd-3.12-25664uc?2")			\
	row("nhd-2.8-25664ucy2", &nhd_28, NHD_OWNERS_CODE,				\
	    "Newhaven 2.8-inch", .aliases = "nhd-2.8-25664uc?2")			\
	row("nhd-5.5-25664ucg3", &nhd_55, NHD_OWNERS_CODE,				\
	    "Newhaven 5.5-inch", .aliases = "nhd-5.5-25664uc?3")			\
	row("nhd-2.7-12864wdy3", &nhd_27_wd, NHD_MAKERS_CODE,				\
	    "Newhaven 2.7-inch WD, with any connector; its touch panel is not driven",	\
	    .aliases = "nhd-2.7-12864wd?3 nhd-2.7-12864wd?3-m "				\
		       "nhd-2.7-12864wd?3-ctp nhd-2.7-12864wd?3m-ctp")			\
	row("er-oledm032-1", &eastrising_32, NHD_MAKERS_CODE,				\
	    "EastRising (BuyDisplay) 3.2-inch",						\
	    .aliases = "er-oledm032-1? er-oledm3.2-1 eastrising-3.2 buydisplay-3.2")	\
	row("zjy-256x64", &zjy_27, NHD_OWNERS_CODE,					\
	    "ZJY (Zhongjingyuan) 2.7-inch", .aliases = "zjy-ssd1322 ssd1322-zjy",	\
	    .buses = NHD_ON(SPI))							\
	row("ssd1322-256x64", &nhd_312, NHD_OWNERS_CODE, "Any 3.12-inch board")

module_nhd_family(ssd1322, SSD1322_PARTS);

MODULE_DESCRIPTION("OLED modules with an SSD1322");
MODULE_LICENSE("GPL");
