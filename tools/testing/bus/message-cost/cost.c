// SPDX-License-Identifier: GPL-2.0-only
/*
 * Logs what sending costs, through the loaded drivers, to one SSD1325 on SPI and one on a parallel
 * bus. In virtual time a nanosecond is an instruction.
 */

#include <linux/jhash.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "../../../../drivers/core/panel.h"

#define DRIVER		"nhd-ssd1325"
#define SET_COLUMNS	0x15
#define SET_ROWS	0x75
#define NOP		0xe3

#define MESSAGE_BYTES	3
#define WINDOW_BYTES	64
#define UPDATES		8
#define TRIES		4

/* The drivers' exports are looked up at run time, so that this builds without their symbols. */
static typeof(nhd_bus_command) *command, *data;
static typeof(nhd_bus_flush) *flush;

static int set_window(struct nhd_panel *panel, u8 bytes)
{
	command(panel->bus, (u8[]){ SET_COLUMNS, 0, bytes - 1, SET_ROWS, 0, 0 }, 6);
	return flush(panel->bus);
}

/* Commands and pixels in turn, so that D/C changes every time. */
static int send_messages(struct nhd_panel *panel, unsigned int count)
{
	static const u8 columns[] = { SET_COLUMNS, 0, MESSAGE_BYTES - 1 }, pixels[MESSAGE_BYTES];

	for (unsigned int i = 0; i < count; i += 2) {
		data(panel->bus, pixels, sizeof(pixels));
		command(panel->bus, columns, sizeof(columns));
	}
	return flush(panel->bus);
}

static struct spi_message bare_message;

/* What no driver can avoid: the SPI core and the controller, with no D/C. */
static int send_bare_messages(struct nhd_panel *panel, unsigned int count)
{
	int err = 0;

	while (count-- && !err)
		err = spi_sync(to_spi_device(panel->dev), &bare_message);
	return err;
}

static u8 window[WINDOW_BYTES];

static int send_bytes(struct nhd_panel *panel, unsigned int count)
{
	data(panel->bus, window, count);
	return flush(panel->bus);
}

/* Logs the mean for one of @count. The best try is the one that no interrupt fell in. */
static int measure(const char *name, struct nhd_panel *panel,
		   int (*send)(struct nhd_panel *panel, unsigned int count), unsigned int count)
{
	u64 best = U64_MAX;
	int err = 0;

	for (int try = 0; try < TRIES; try++) {
		u64 start = ktime_get_ns();

		for (int update = 0; update < UPDATES && !err; update++)
			err = send(panel, count);
		best = min(best, ktime_get_ns() - start);
	}
	pr_info("message-cost: %s %llu\n", name, DIV_ROUND_CLOSEST_ULL(best, UPDATES * count));
	return err;
}

static int measure_bare(struct nhd_panel *panel)
{
	u8 *nops __free(kfree) = kmalloc(MESSAGE_BYTES, GFP_KERNEL);
	struct spi_transfer transfer = { .tx_buf = nops, .len = MESSAGE_BYTES };
	struct spi_device *spi = to_spi_device(panel->dev);
	int err;

	if (!nops)
		return -ENOMEM;
	memset(nops, NOP, MESSAGE_BYTES);
	spi_message_init_with_transfers(&bare_message, &transfer, 1);
	err = spi_optimize_message(spi, &bare_message);
	if (err)
		return err;
	err = measure("bare", panel, send_bare_messages, 32);
	spi_unoptimize_message(&bare_message);
	return err;
}

static int measure_spi(struct device *dev, void *unused)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);

	guard(mutex)(&panel->lock);
	return set_window(panel, MESSAGE_BYTES) ?: measure("ours", panel, send_messages, 32) ?:
	       measure_bare(panel);
}

static int measure_parallel(struct device *dev, void *unused)
{
	struct nhd_panel *panel = dev_get_drvdata(dev);
	int err;

	guard(mutex)(&panel->lock);
	err = set_window(panel, WINDOW_BYTES) ?: measure("flat", panel, send_bytes, WINDOW_BYTES);
	for (int i = 0; i < WINDOW_BYTES; i++)
		window[i] = jhash_1word(i, 0);
	return err ?: measure("noise", panel, send_bytes, WINDOW_BYTES);
}

static int __init message_cost_init(void)
{
	command = symbol_get(nhd_bus_command);
	data = symbol_get(nhd_bus_data);
	flush = symbol_get(nhd_bus_flush);
	if (!command || !data || !flush)
		return -ENODEV;
	return driver_for_each_device(driver_find(DRIVER, &spi_bus_type), NULL, NULL,
				      measure_spi) ?:
	       driver_for_each_device(driver_find(DRIVER, &platform_bus_type), NULL, NULL,
				      measure_parallel);
}
module_init(message_cost_init);

MODULE_DESCRIPTION("Measures what nhd-oled's buses cost the CPU");
MODULE_LICENSE("GPL");
