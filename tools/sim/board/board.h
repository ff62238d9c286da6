/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated board: stand-ins for a Raspberry Pi's GPIO, SPI and I2C. For tests only. */
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "record.h"

#define SIM_PORTS 4

/* After @skip good transfers to @unit, @count fail, each once @percent of its bytes are out. */
struct sim_fault {
	u32 unit;
	u32 skip;
	u32 count;
	u32 percent;
};

/* An SPI controller, I2C adapter or GPIO chip. Limits apply to devices that probe afterwards. */
struct sim_port {
	struct spi_controller *spi;
	struct i2c_adapter *i2c;
	struct i2c_adapter_quirks quirks;
	struct sim_fault fault;
	u32 max_transfer;	/* bytes; 0 for no limit */
	u32 max_message;	/* SPI: likewise, for a whole message */
	u32 timed;		/* transfers take as long as on the wire, and the next six apply */
	u32 message_ns;		/* added to each message; GPIO: what a write takes */
	u32 interrupt_ns;	/* SPI: in place of that, unless 0, if spi-bcm2835 would not poll */
	u32 dma_ns;		/* SPI: likewise, if it would use DMA */
	u32 clock_percent;	/* the real clock, as a share of that asked for; 0 is 100 */
	u32 stall_us;		/* added to one transfer, as if its sender were pre-empted */
	u32 stall_skip;		/* transfers before that one */
	u32 rom_selects;	/* SPI: a bit for each chip select that has a font ROM */
	u32 nine_bit;		/* SPI: has 9-bit words, like the Pi 5 */
	u32 loud;		/* SPI: a failure goes through the core, which logs it */
	u32 silent;		/* I2C: no device acknowledges */
	u32 mangling;		/* I2C: really writes on with no acknowledge, like i2c-gpio */
	u32 no_mangling;	/* I2C: does not claim to, like mainline's and the Pi 5's */
	u32 timeout_ms;		/* I2C: for a message; 0 is a second */
	u32 floats;		/* GPIO: a freed line goes to its pull, as on mainline */
};

extern struct sim_port sim_gpio_ports[SIM_PORTS];
extern struct sim_port sim_spi_ports[SIM_PORTS];
extern struct sim_port sim_i2c_ports[SIM_PORTS];
extern struct platform_driver sim_gpio_driver;
extern struct platform_driver sim_spi_driver;
extern struct platform_driver sim_i2c_driver;
extern struct spi_driver sim_neighbour_driver;
extern struct spi_device *sim_neighbour;
extern struct miscdevice sim_control;
extern const u8 *sim_rom;

/* A NULL @payload is recorded as zeros. */
void sim_record(const struct sim_event *event, const void *payload);
void sim_record_text(enum sim_event_type type, const char *text);
/* Applies the port's fault and pace to a transfer, and records it. Returns whether it failed. */
bool sim_transfer(struct sim_port *port, struct sim_event *event, const void *payload);
/* Returns false if Linux would have given up waiting for the transfer. */
bool sim_take_time(struct sim_port *port, const struct sim_event *event);
void sim_wait_until(ktime_t end, bool may_sleep);
int sim_port_number(struct device *dev, u8 *number);

#endif
