// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/simboard takes one command a write:
 *
 *   mark TEXT                              put TEXT in the record
 *   set PORT KEY VALUE                     a member of struct sim_port; PORT is like spi0 or i2c1
 *   fail PORT UNIT SKIP COUNT PERCENT      see struct sim_fault
 *   a compiled overlay                     apply it
 *   undo                                   remove every overlay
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

static struct sim_port *sim_find_port(const char *name)
{
	unsigned int number;

	if (strlen(name) < 4 || kstrtouint(name + 3, 10, &number) || number >= SIM_PORTS)
		return NULL;
	if (strstarts(name, "spi"))
		return &sim_spi_ports[number];
	return strstarts(name, "i2c") ? &sim_i2c_ports[number] : NULL;
}

static int sim_set(struct sim_port *port, const char *key, u32 value)
{
	if (!strcmp(key, "max_transfer"))
		port->max_transfer = value;
	else if (!strcmp(key, "timed"))
		port->timed = value;
	else if (!strcmp(key, "rom_selects"))
		port->rom_selects = value;
	else if (!strcmp(key, "nine_bit"))
		port->nine_bit = value;
	else if (!strcmp(key, "silent"))
		port->silent = value;
	else if (!strcmp(key, "mangling"))
		port->mangling = value;
	else
		return -EINVAL;

	port->quirks.max_write_len = port->max_transfer;
	if (port->spi)
		port->spi->bits_per_word_mask = SPI_BPW_RANGE_MASK(8, port->nine_bit ? 9 : 8);
	return 0;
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
