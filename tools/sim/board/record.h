/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The record of the wires. The board writes it to guest memory that the host has mapped, so it
 * can be read at any time, even after power-off. nhdsim/boards/record.py reads the same layout.
 */
#ifndef SIM_RECORD_H
#define SIM_RECORD_H

#include <linux/types.h>

#define SIM_ROM_OFFSET		0x100000
#define SIM_ROM_SIZE		0x200000
#define SIM_RING_OFFSET		0x400000
#define SIM_EVENT_ALIGN		32

/* At offset 0. Both count bytes since boot. */
struct sim_ring {
	__u64 written;
	__u64 read;
	__u64 lost_events;
};

enum sim_event_type {
	SIM_PADDING,	/* fills the end of the ring */
	SIM_MARK,	/* payload: text from a guest program */
	SIM_REFUSAL,	/* payload: why a controller refused a transfer */
	SIM_GPIO,	/* port: the chip */
	SIM_SPI,	/* port: the controller; unit: the chip select; payload: MOSI */
	SIM_I2C,	/* port: the adapter; unit: the address; payload: what was written */
};

#define SIM_FIRST	0x01	/* chip select falls before this transfer */
#define SIM_LAST	0x02	/* and rises after it */
#define SIM_CUT		0x04	/* an injected fault ended it; the payload is what got through */
#define SIM_ARRAY	0x08	/* part of a GPIO array write, whose first part has SIM_FIRST */
#define SIM_FALSE_EDGE	0x10	/* the clock rose to its idle level after chip select fell */
#define SIM_POLLED	0x20	/* spi-bcm2835 would poll this transfer */
#define SIM_DMA		0x40	/* it would use DMA; with neither, interrupts */

struct sim_event {
	__u64 time_ns;
	__u32 length;
	__u8 type;
	__u8 port;
	__u8 unit;
	__u8 flags;
	union {
		struct {
			__u64 lines;
			__u64 levels;
		} gpio;
		struct {
			__u32 hz;
			__u8 mode;
			__u8 word_bits;
		} serial;
	};
	__u8 payload[];
};

static inline __u64 sim_event_size(__u64 length)
{
	return sizeof(struct sim_event) + (length + SIM_EVENT_ALIGN - 1) / SIM_EVENT_ALIGN *
	       SIM_EVENT_ALIGN;
}

#endif
