// SPDX-License-Identifier: GPL-2.0-only
/* The steps of probing that all transports share. */

#include <linux/bitops.h>
#include <linux/gpio/consumer.h>
#include <linux/seq_buf.h>
#include <linux/slab.h>

#include "transport.h"

static const struct {
	const char *name;
	const char *description;
} nhd_bus_kinds[NHD_BUS_KINDS] = {
	[NHD_BUS_SPI] = { "spi", "SPI" },
	[NHD_BUS_3WIRE] = { "3wire", "3-wire SPI" },
	[NHD_BUS_I2C] = { "i2c", "I2C" },
	[NHD_BUS_6800] = { "6800", "8-bit 6800" },
	[NHD_BUS_8080] = { "8080", "8-bit 8080" },
	[NHD_BUS_6800_4BIT] = { "6800-4bit", "4-bit 6800" },
	[NHD_BUS_8080_4BIT] = { "8080-4bit", "4-bit 8080" },
};

const char *nhd_bus_name(enum nhd_bus_kind kind)
{
	return nhd_bus_kinds[kind].name;
}

int nhd_bus_check_kind(struct device *dev, const struct nhd_bus_spec *spec, enum nhd_bus_kind kind)
{
	DECLARE_SEQ_BUF(choices, 96);
	unsigned long kinds = spec->kinds;
	unsigned int choice;

	if (kinds & BIT(kind))
		return 0;
	for_each_set_bit(choice, &kinds, NHD_BUS_KINDS)
		seq_buf_printf(&choices, "%s%s", seq_buf_used(&choices) ? ", " : "",
			       nhd_bus_kinds[choice].description);
	return dev_err_probe(dev, -EINVAL, "the %s has no %s interface; it has %s\n", spec->chip,
			     nhd_bus_kinds[kind].description, seq_buf_str(&choices));
}

/* Gets an output that starts inactive. */
struct gpio_desc *nhd_bus_gpio(struct device *dev, const char *name, bool required)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);

	if (IS_ERR(gpio))
		return dev_err_cast_probe(dev, gpio, "cannot get %s-gpios\n", name);
	if (!gpio && required)
		return dev_err_ptr_probe(dev, -EINVAL, "%s-gpios is missing\n", name);
	return gpio;
}

static void nhd_bus_free_queue(void *queue)
{
	kfree(queue);
}

int nhd_bus_init(struct nhd_bus *bus, struct device *dev, const struct nhd_bus_spec *spec,
		 enum nhd_bus_kind kind, size_t capacity)
{
	bus->dev = dev;
	bus->spec = spec;
	bus->kind = kind;
	bus->capacity = capacity;
	/* devm_kmalloc()'s header would double a queue whose size is a power of two. */
	bus->queue = kmalloc(ALIGN(capacity, ARCH_DMA_MINALIGN), GFP_KERNEL);
	if (!bus->queue)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, nhd_bus_free_queue, bus->queue) ?:
	       nhd_bus_get_power(bus);
}
