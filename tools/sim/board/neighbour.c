// SPDX-License-Identifier: GPL-2.0-only
/*
 * Another driver on an SPI bus. While it is bound, each write to the GPIO expander is a spi_sync()
 * of its own, as on an MCP23S17. A number written to "ask" makes that many calls of spi_async(), a
 * millisecond apart, as a radio's driver does from its interrupt. "refused" counts those that fail.
 */

#include <linux/delay.h>
#include <linux/slab.h>

#include "board.h"

struct spi_device *sim_neighbour;
static unsigned int sim_refused;

static void sim_answered(void *done)
{
	complete(done);
}

static ssize_t ask_store(struct device *dev, struct device_attribute *attr, const char *text,
			 size_t length)
{
	u8 *byte __free(kfree) = kzalloc(1, GFP_KERNEL);
	unsigned int calls;

	if (!byte || kstrtouint(text, 10, &calls))
		return -EINVAL;
	for (sim_refused = 0; calls--; fsleep(USEC_PER_MSEC)) {
		struct spi_transfer transfer = { .tx_buf = byte, .len = 1 };
		DECLARE_COMPLETION_ONSTACK(done);
		struct spi_message message;

		spi_message_init_with_transfers(&message, &transfer, 1);
		message.complete = sim_answered;
		message.context = &done;
		if (spi_async(to_spi_device(dev), &message))
			sim_refused++;
		else
			wait_for_completion(&done);
	}
	return (ssize_t)length;
}
static DEVICE_ATTR_WO(ask);

static ssize_t refused_show(struct device *dev, struct device_attribute *attr, char *text)
{
	return sysfs_emit(text, "%u\n", sim_refused);
}
static DEVICE_ATTR_RO(refused);

static struct attribute *sim_neighbour_attrs[] = {
	&dev_attr_ask.attr, &dev_attr_refused.attr, NULL
};
ATTRIBUTE_GROUPS(sim_neighbour);

static int sim_neighbour_probe(struct spi_device *spi)
{
	sim_neighbour = spi;
	return 0;
}

static void sim_neighbour_remove(struct spi_device *spi)
{
	sim_neighbour = NULL;
}

static const struct spi_device_id sim_neighbour_ids[] = { { .name = "neighbour" }, { } };

struct spi_driver sim_neighbour_driver = {
	.driver = { .name = "nhd-sim-neighbour", .dev_groups = sim_neighbour_groups },
	.id_table = sim_neighbour_ids,
	.probe = sim_neighbour_probe,
	.remove = sim_neighbour_remove,
};
