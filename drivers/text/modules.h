/* SPDX-License-Identifier: GPL-2.0-only */
/* The modules on the US2066 and its twin, the SSD1311. The nhd-oled command includes this too. */
#ifndef CHAROLED_MODULES_H
#define CHAROLED_MODULES_H

#include "../core/part.h"
#include "us2066.h"

static const struct nhd_bus_spec us2066_spec = {
	.chip = "US2066",
	.kinds = NHD_ON(SPI) | NHD_ON(I2C) | NHD_BUS_PARALLEL | NHD_BUS_PARALLEL_4BIT,
	.spi_max_hz = 1000000,
	.spi_min_hz = 50000,
	.spi_start_byte = true,
	.cycle_ns = 400,
	.power_up_ms = 2,
};

/* From the example in the NHD-0420CW-AR3's datasheet. */
#define US2066_NEWHAVEN .vsl_gpio = 0x00, .phases = 0xf1, .vcomh = 0x40, .contrast = 0x7f
/* For a maker whose example leaves them as a reset sets them. */
#define US2066_AS_RESET .seg_pins = 0x10, .vsl_gpio = 0x02, .phases = 0x78, .vcomh = 0x20
/* The chip's GPIO pin switches these boards' converters on. */
#define US2066_WIDEHK .seg_pins = 0x10, .vsl_gpio = 0x03, .phases = 0x78, .vcomh = 0x30

static const struct us2066_module nhd_0420 = {
	.size = { .columns = 20, .rows = 4 }, US2066_NEWHAVEN, .seg_pins = 0x10,
};

static const struct us2066_module nhd_0220 = {
	.size = { .columns = 20, .rows = 2 }, US2066_NEWHAVEN, .seg_pins = 0x10,
};

static const struct us2066_module nhd_0216 = {
	.size = { .columns = 16, .rows = 2 }, US2066_NEWHAVEN, .seg_pins = 0x10,
};

static const struct us2066_module nhd_0216_small = {
	.size = { .columns = 16, .rows = 2 }, US2066_NEWHAVEN, .seg_pins = 0x00,
};

static const struct us2066_module ea_204 = {
	.size = { .columns = 20, .rows = 4 }, US2066_AS_RESET, .contrast = 0x7f,
	.mirror = US2066_MIRROR_X | US2066_MIRROR_Y,
};

static const struct us2066_module sunlike_1602 = {
	.size = { .columns = 16, .rows = 2 }, US2066_AS_RESET, .contrast = 0xff,
};

static const struct us2066_module widehk_1602 = {
	.size = { .columns = 16, .rows = 2 }, US2066_WIDEHK, .contrast = 0xff,
};

static const struct us2066_module widehk_2004 = {
	.size = { .columns = 20, .rows = 4 }, US2066_WIDEHK, .contrast = 0x7f,
};

#define US2066_PARTS(row)								\
	row("nhd-0420cw-ar3", &nhd_0420, NHD_DATASHEET,					\
	    "Newhaven 20x4", .aliases = "nhd-0420cw-a?3")				\
	row("nhd-0220cw-ar3", &nhd_0220, NHD_MAKERS_CODE,				\
	    "Newhaven 20x2", .aliases = "nhd-0220cw-a?3")				\
	row("nhd-0216cw-ar3", &nhd_0216, NHD_MAKERS_CODE,				\
	    "Newhaven 16x2", .aliases = "nhd-0216cw-a?3")				\
	row("nhd-0216mw-ab3", &nhd_0216_small, NHD_MAKERS_CODE,				\
	    "Newhaven small 16x2", .aliases = "nhd-0216mw-a?3")				\
	row("nhd-0216aw-ib3", &nhd_0216_small, NHD_MAKERS_CODE,				\
	    "Newhaven small 16x2 for I2C", .aliases = "nhd-0216aw-i?3",			\
	    .buses = NHD_ON(I2C))							\
	row("nhd-0216aw-sb3", &nhd_0216_small, NHD_MAKERS_CODE,				\
	    "Newhaven small 16x2 for SPI", .aliases = "nhd-0216aw-s?3",			\
	    .buses = NHD_ON(SPI))							\
	row("ea-oledm204", &ea_204, NHD_OWNERS_CODE,					\
	    "Display Visions (Electronic Assembly) 20x4",				\
	    .aliases = "ea-oledm204-??a oledm204", .buses = NHD_ON(SPI) | NHD_ON(I2C))	\
	row("so1602a", &sunlike_1602, NHD_INFERRED,					\
	    "Sunlike 16x2, as Akizuki sells it",					\
	    .aliases = "so1602aw?b so1602aw?b-uc-wb-u",					\
	    .buses = NHD_ON(I2C), .no_reset = NHD_ON(I2C))				\
	row("widehk-16x2", &widehk_1602, NHD_OWNERS_CODE,				\
	    "Wide.HK 16x2", .aliases = "widehk-1602",					\
	    .buses = NHD_ON(I2C), .no_reset = NHD_ON(I2C))				\
	row("widehk-20x4", &widehk_2004, NHD_OWNERS_CODE,				\
	    "Wide.HK 20x4", .aliases = "widehk-2004",					\
	    .buses = NHD_ON(I2C), .no_reset = NHD_ON(I2C))				\
	row("us2066-20x4", &nhd_0420, NHD_INFERRED,					\
	    "Any 20x4 board", .aliases = "ssd1311-20x4")				\
	row("us2066-20x2", &nhd_0220, NHD_INFERRED,					\
	    "Any 20x2 board", .aliases = "ssd1311-20x2")				\
	row("us2066-16x2", &nhd_0216, NHD_INFERRED,					\
	    "Any 16x2 board", .aliases = "ssd1311-16x2")

#endif
