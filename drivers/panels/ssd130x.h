/* SPDX-License-Identifier: GPL-2.0-only */
/* What the SSD1305, SSD1306 and SSD1309 share: 64 mono rows, in pages of eight. */
#ifndef NHD_SSD130X_H
#define NHD_SSD130X_H

#include "family.h"

#define SSD130X_ADDRESSING_MODE		0x20
#define SSD130X_COLUMN_ADDRESS		0x21
#define SSD130X_PAGE_ADDRESS		0x22
#define SSD130X_STOP_SCROLL		0x2e
#define SSD130X_START_LINE		0x40
#define SSD130X_CONTRAST		0x81
#define SSD130X_SEGMENTS_FORWARD	0xa0
#define SSD130X_SEGMENTS_REVERSED	0xa1
#define SSD130X_SCROLL_AREA		0xa3
#define SSD130X_SHOW_RAM		0xa4
#define SSD130X_NOT_INVERTED		0xa6
#define SSD130X_MUX_RATIO		0xa8
#define SSD130X_SCAN_REVERSED		0xc8
#define SSD130X_DISPLAY_OFFSET		0xd3
#define SSD130X_CLOCK			0xd5
#define SSD130X_PRECHARGE_PERIOD	0xd9
#define SSD130X_COM_PINS		0xda
#define SSD130X_VCOMH			0xdb
#define SSD130X_NOP			0xe3

/*
 * How every init starts. With no reset line, an earlier program's scroll may still run. Only
 * horizontal addressing mode has windows.
 */
#define SSD130X_INIT					\
	NHD_COMMAND(NHD_DISPLAY_OFF),			\
	NHD_COMMAND(SSD130X_STOP_SCROLL),		\
	NHD_COMMAND(SSD130X_SCROLL_AREA, 0, 64),	\
	NHD_COMMAND(SSD130X_ADDRESSING_MODE, 0x00),	\
	NHD_COMMAND(SSD130X_SHOW_RAM),			\
	NHD_COMMAND(SSD130X_NOT_INVERTED)

static inline void ssd130x_set_mapping(struct nhd_link *link, const struct nhd_module *module)
{
	nhd_send(link, SSD130X_MUX_RATIO, module->height - 1);
	nhd_send(link, SSD130X_DISPLAY_OFFSET, module->row_offset);
	nhd_send(link, module->mirrored ? SSD130X_SEGMENTS_FORWARD : SSD130X_SEGMENTS_REVERSED);
	nhd_send(link, SSD130X_SCAN_REVERSED);
	nhd_send(link, SSD130X_COM_PINS, module->com_wiring << 4 | 0x02);
}

static inline void ssd130x_set_start_line(struct nhd_link *link, u8 line)
{
	nhd_send(link, SSD130X_START_LINE | line);
}

/* The members of &struct nhd_chip that are the same for all three. */
#define SSD130X_CHIP						\
	.ram_rows = 64,						\
	.max_com_wiring = NHD_COM_ALTERNATE | NHD_COM_SWAPPED,	\
	.set_columns = SSD130X_COLUMN_ADDRESS,			\
	.set_rows = SSD130X_PAGE_ADDRESS,			\
	.nop = SSD130X_NOP,					\
	.set_mapping = ssd130x_set_mapping,			\
	.set_start_line = ssd130x_set_start_line

#endif
