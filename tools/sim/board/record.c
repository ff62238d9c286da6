// SPDX-License-Identifier: GPL-2.0-only
/* Writes the record, and starts the board. */

#include <linux/io.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/of_address.h>
#include <linux/of_platform.h>
#include <linux/property.h>

#include "board.h"

static DEFINE_SPINLOCK(sim_lock);
static struct sim_ring *sim_ring;
static u32 sim_ring_size;
const u8 *sim_rom;

static struct sim_event *sim_slot(u64 position)
{
	return (void *)sim_ring + SIM_RING_OFFSET + position % sim_ring_size;
}

static void sim_append(const struct sim_event *event, const void *payload)
{
	u64 size = sim_event_size(event->length), position, to_end;
	struct sim_event *slot;

	position = sim_ring->written;
	to_end = sim_ring_size - position % sim_ring_size;
	if (position + 2 * size - READ_ONCE(sim_ring->read) > sim_ring_size) {
		sim_ring->lost_events++;
		return;
	}
	if (size > to_end) {
		*sim_slot(position) = (struct sim_event){ .length = to_end - sizeof(*event) };
		position += to_end;
	}
	slot = sim_slot(position);
	*slot = *event;
	slot->time_ns = ktime_get_ns();
	if (payload)
		memcpy(slot->payload, payload, event->length);
	else
		memset(slot->payload, 0, event->length);
	/* The host reads up to here. */
	smp_store_release(&sim_ring->written, position + size);
}

void sim_record(const struct sim_event *event, const void *payload)
{
	unsigned long flags;

	spin_lock_irqsave(&sim_lock, flags);
	sim_append(event, payload);
	spin_unlock_irqrestore(&sim_lock, flags);
}

void sim_record_text(enum sim_event_type type, const char *text)
{
	sim_record(&(struct sim_event){ .type = type, .length = strlen(text) }, text);
}

bool sim_transfer(struct sim_port *port, struct sim_event *event, const void *payload)
{
	unsigned int word = event->serial.word_bits > 8 ? 2 : 1;
	struct sim_fault *fault = &port->fault;

	if (fault->count && fault->unit == event->unit) {
		if (fault->skip) {
			fault->skip--;
		} else {
			fault->count--;
			event->length = round_down(event->length * fault->percent / 100, word);
			event->flags |= SIM_CUT | SIM_LAST;
		}
	}
	if (port->timed && !sim_take_time(port, event))
		event->flags |= SIM_CUT | SIM_LAST;
	sim_record(event, payload);
	return event->flags & SIM_CUT;
}

int sim_port_number(struct device *dev, u8 *number)
{
	u32 port;

	if (device_property_read_u32(dev, "port", &port) || port >= SIM_PORTS)
		return dev_err_probe(dev, -EINVAL, "port must be below %d\n", SIM_PORTS);
	*number = port;
	return 0;
}

static struct platform_driver *const sim_drivers[] = {
	&sim_gpio_driver, &sim_spi_driver, &sim_i2c_driver,
};

/* 9p does not survive its device's suspend, and the guest's root is on it. */
static void sim_keep_virtio_awake(void)
{
	struct device_node *node;

	for_each_compatible_node(node, NULL, "virtio,mmio") {
		struct platform_device *transport = of_find_device_by_node(node);

		if (transport)
			dev_pm_syscore_device(&transport->dev, true);
		platform_device_put(transport);
	}
}

/* There is no exit: the board lasts as long as the machine. */
static int __init sim_init(void)
{
	struct device_node *node __free(device_node) =
		of_find_compatible_node(NULL, NULL, "nhd-sim,record");
	struct resource memory;

	if (!node || of_address_to_resource(node, 0, &memory))
		return -ENODEV;
	sim_ring = memremap(memory.start, resource_size(&memory), MEMREMAP_WB);
	if (!sim_ring)
		return -ENOMEM;
	sim_ring_size = resource_size(&memory) - SIM_RING_OFFSET;
	sim_rom = (u8 *)sim_ring + SIM_ROM_OFFSET;

	sim_keep_virtio_awake();
	return misc_register(&sim_control) ?: spi_register_driver(&sim_neighbour_driver) ?:
	       platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_init(sim_init);

MODULE_DESCRIPTION("Recording GPIO, SPI and I2C controllers for nhd-oled's simulator");
MODULE_LICENSE("GPL");
