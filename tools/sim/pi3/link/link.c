// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/simboard on the emulated Raspberry Pi. Mapping it gives the memory that ../relay.c shares
 * with the host. "mark TEXT" is spelt out to registers that QEMU ignores, which puts it in the
 * trace of register writes, in order with the wires. nhdsim/boards/registers.py reads it there.
 */

#include <linux/io.h>
#include <linux/miscdevice.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/of_address.h>
#include <linux/slab.h>

#define LINK_MARK_REGISTERS	0x3f600000	/* the Secondary Memory Interface's */
#define LINK_MARK_CHARACTER	0x0
#define LINK_MARK_TIME_HIGH	0x4
#define LINK_MARK_TIME_LOW	0x8		/* ends the mark */

static DEFINE_MUTEX(link_mark_lock);
static void __iomem *link_marks;
static struct resource link_memory;

static void link_mark(const char *text)
{
	u64 now = ktime_get_ns();

	guard(mutex)(&link_mark_lock);
	while (*text)
		writel((u8)*text++, link_marks + LINK_MARK_CHARACTER);
	writel(upper_32_bits(now), link_marks + LINK_MARK_TIME_HIGH);
	writel(lower_32_bits(now), link_marks + LINK_MARK_TIME_LOW);
}

static ssize_t link_write(struct file *file, const char __user *from, size_t length,
			  loff_t *position)
{
	char *text __free(kfree) = memdup_user_nul(from, min_t(size_t, length, PAGE_SIZE));

	if (IS_ERR(text))
		return PTR_ERR(text);
	if (!strstarts(text, "mark "))
		return -EOPNOTSUPP;
	link_mark(strim(text + strlen("mark ")));
	return length;
}

static int link_mmap(struct file *file, struct vm_area_struct *vma)
{
	return vm_iomap_memory(vma, link_memory.start, resource_size(&link_memory));
}

static const struct file_operations link_fops = {
	.owner = THIS_MODULE,
	.write = link_write,
	.mmap = link_mmap,
};

static struct miscdevice link_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "simboard",
	.fops = &link_fops,
};

/* There is no exit: the guest's files come through here. */
static int __init link_init(void)
{
	struct device_node *node __free(device_node) =
		of_find_compatible_node(NULL, NULL, "nhd-sim,link");

	if (!node || of_address_to_resource(node, 0, &link_memory))
		return -ENODEV;
	link_marks = ioremap(LINK_MARK_REGISTERS, PAGE_SIZE);
	return link_marks ? misc_register(&link_device) : -ENOMEM;
}
module_init(link_init);

MODULE_DESCRIPTION("The link to the host for nhd-oled's emulated Raspberry Pi");
MODULE_LICENSE("GPL");
