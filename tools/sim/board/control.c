// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/simboard takes one command a write:
 *
 *   mark TEXT                              put TEXT in the record
 *   set PORT KEY VALUE                     a member of struct sim_port; PORT is like spi0, i2c1
 *                                          or gpio0
 *   fail PORT UNIT SKIP COUNT PERCENT      see struct sim_fault
 *   a compiled overlay                     apply it
 *   undo                                   remove every overlay, then every setting and fault
 */

#include <linux/miscdevice.h>
#include <linux/of.h>
#include <linux/of_fdt.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/unaligned.h>

#include "board.h"

static int sim_overlays[32];
static unsigned int sim_overlay_count;

#define SIM_KEY(member) { #member, offsetof(struct sim_port, member) }

static const struct {
	const char *name;
	size_t offset;
} sim_keys[] = {
	SIM_KEY(max_transfer), SIM_KEY(timed), SIM_KEY(message_ns), SIM_KEY(clock_percent),
	SIM_KEY(stall_us), SIM_KEY(stall_skip), SIM_KEY(rom_selects), SIM_KEY(nine_bit),
	SIM_KEY(silent), SIM_KEY(mangling), SIM_KEY(no_mangling), SIM_KEY(floats),
	SIM_KEY(interrupt_ns), SIM_KEY(dma_ns), SIM_KEY(timeout_ms), SIM_KEY(loud),
	SIM_KEY(max_message),
};

static const struct {
	const char *name;
	struct sim_port *ports;
} sim_kinds[] = { { "gpio", sim_gpio_ports }, { "spi", sim_spi_ports }, { "i2c", sim_i2c_ports } };

static struct sim_port *sim_find_port(const char *name)
{
	unsigned int number;

	for (int i = 0; i < ARRAY_SIZE(sim_kinds); i++) {
		size_t length = str_has_prefix(name, sim_kinds[i].name);

		if (length && !kstrtouint(name + length, 10, &number) && number < SIM_PORTS)
			return &sim_kinds[i].ports[number];
	}
	return NULL;
}

static void sim_publish_limits(struct sim_port *port)
{
	port->quirks.max_write_len = port->max_transfer;
	if (port->i2c)
		port->i2c->timeout = (int)msecs_to_jiffies(port->timeout_ms ?: MSEC_PER_SEC);
	if (port->spi)
		port->spi->bits_per_word_mask = SPI_BPW_RANGE_MASK(8, port->nine_bit ? 9 : 8);
}

static int sim_set(struct sim_port *port, const char *key, u32 value)
{
	for (int i = 0; i < ARRAY_SIZE(sim_keys); i++) {
		if (!strcmp(key, sim_keys[i].name)) {
			*(u32 *)((void *)port + sim_keys[i].offset) = value;
			sim_publish_limits(port);
			return 0;
		}
	}
	return -EINVAL;
}

static void sim_clear_settings(void)
{
	for (int i = 0; i < ARRAY_SIZE(sim_kinds) * SIM_PORTS; i++) {
		struct sim_port *port = &sim_kinds[i / SIM_PORTS].ports[i % SIM_PORTS];

		*port = (struct sim_port){ .spi = port->spi, .i2c = port->i2c };
		sim_publish_limits(port);
	}
}

static int sim_apply(const void *blob, size_t length)
{
	if (sim_overlay_count == ARRAY_SIZE(sim_overlays))
		return -ENOSPC;
	return of_overlay_fdt_apply(blob, length, &sim_overlays[sim_overlay_count++], NULL);
}

/* Not of_overlay_remove_all(), which leaves freed overlays on the kernel's list. */
static int sim_undo(void)
{
	int err = 0;

	while (sim_overlay_count && !err)
		err = of_overlay_remove(&sim_overlays[--sim_overlay_count]);
	sim_clear_settings();
	return err;
}

static int sim_command(char *text, size_t length)
{
	char name[8], key[16];
	struct sim_fault fault;
	u32 value;

	if (length > sizeof(u32) && get_unaligned_be32(text) == OF_DT_HEADER)
		return sim_apply(text, length);
	if (sysfs_streq(text, "undo"))
		return sim_undo();
	if (strstarts(text, "mark ")) {
		sim_record_text(SIM_MARK, strim(text + strlen("mark ")));
		return 0;
	}
	if (sscanf(text, "set %7s %15s %u", name, key, &value) == 3 && sim_find_port(name))
		return sim_set(sim_find_port(name), key, value);
	if (sscanf(text, "fail %7s %u %u %u %u", name, &fault.unit, &fault.skip, &fault.count,
		   &fault.percent) == 5 && sim_find_port(name) && fault.percent <= 100) {
		sim_find_port(name)->fault = fault;
		return 0;
	}
	return -EINVAL;
}

static ssize_t sim_control_write(struct file *file, const char __user *from, size_t length,
				 loff_t *position)
{
	char *text __free(kfree) = memdup_user_nul(from, min_t(size_t, length, SZ_64K));

	if (IS_ERR(text))
		return PTR_ERR(text);
	return length > SZ_64K ? -E2BIG : sim_command(text, length) ?: (ssize_t)length;
}

static const struct file_operations sim_control_fops = {
	.owner = THIS_MODULE,
	.write = sim_control_write,
};

struct miscdevice sim_control = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "simboard",
	.fops = &sim_control_fops,
};
