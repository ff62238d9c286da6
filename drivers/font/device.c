// SPDX-License-Identifier: GPL-2.0-only
/* /dev/multifontN: the SPI font ROM on Newhaven's Multi-Font modules. */

#include <linux/cleanup.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "map.h"
#include "rom.h"

struct multifont {
	struct miscdevice misc;
	char name[24];
	int number;
	/* Open files keep this structure after the device has gone. */
	struct kref users;
	struct multifont_rom rom;
};

/* These sizes hold for 32-bit and 64-bit programs alike. */
static_assert(sizeof(struct multifont_font) == 80);
static_assert(sizeof(struct multifont_glyph) == 56);
static_assert(sizeof(struct multifont_glyphs) == 16);

static DEFINE_IDA(multifont_numbers);

static struct multifont *multifont_of(struct file *file)
{
	return container_of(file->private_data, struct multifont, misc);
}

static void multifont_free(struct kref *users)
{
	struct multifont *device = container_of(users, struct multifont, users);

	mutex_destroy(&device->rom.lock);
	kfree(device);
}

static void multifont_put(void *data)
{
	struct multifont *device = data;

	kref_put(&device->users, multifont_free);
}

/* File operations */

static int multifont_open(struct inode *inode, struct file *file)
{
	if (file->f_mode & FMODE_WRITE)
		return -EROFS;

	/* misc_deregister() waits for an open in progress, so the count is not yet zero. */
	kref_get(&multifont_of(file)->users);
	return 0;
}

static int multifont_release(struct inode *inode, struct file *file)
{
	multifont_put(multifont_of(file));
	return 0;
}

static loff_t multifont_llseek(struct file *file, loff_t offset, int whence)
{
	if (multifont_is_gone(&multifont_of(file)->rom))
		return -ENODEV;

	return fixed_size_llseek(file, offset, whence, MULTIFONT_ROM_SIZE);
}

static ssize_t multifont_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	struct multifont_rom *rom = &multifont_of(file)->rom;
	size_t done = 0;
	int ret = 0;

	if (multifont_is_gone(rom))
		return -ENODEV;
	if (!count || *position >= MULTIFONT_ROM_SIZE)
		return 0;
	count = min_t(size_t, count, MULTIFONT_ROM_SIZE - *position);

	u8 *data __free(kfree) = kmalloc(min(count, rom->chunk_size), GFP_KERNEL);
	if (!data)
		return -ENOMEM;

	do {
		size_t size = min(count - done, rom->chunk_size);

		ret = multifont_fetch(rom, *position + done, data, size);
		if (!ret && copy_to_user(to + done, data, size))
			ret = -EFAULT;
		if (ret)
			break;
		done += size;
	} while (done < count && !signal_pending(current));

	*position += done;
	return done ?: ret;
}

static int multifont_get_font(struct multifont_font __user *argument)
{
	const struct multifont_layout *layout;
	struct multifont_font font;

	if (copy_from_user(&font, argument, sizeof(font)))
		return -EFAULT;
	if (memchr_inv(font.reserved, 0, sizeof(font.reserved)))
		return -EINVAL;
	layout = multifont_layout(font.id);
	if (!layout)
		return -ENOENT;

	font.charset = layout->charset;
	font.flags = (layout->format->proportional ? MULTIFONT_FONT_PROPORTIONAL : 0) |
		     (layout->inferred ? MULTIFONT_FONT_INFERRED : 0);
	font.width = layout->format->width;
	font.height = layout->format->height;
	font.address = layout->address;
	font.slots = multifont_slots(layout);
	font.slot_size = layout->format->size;
	strscpy_pad(font.name, layout->name, sizeof(font.name));

	return copy_to_user(argument, &font, sizeof(font)) ? -EFAULT : 0;
}

/* A code that the font lacks is no failure here: it is noted in the glyph. */
static int multifont_answer(struct multifont_rom *rom, struct multifont_glyph *glyph, u8 *slot)
{
	const struct multifont_layout *layout = multifont_layout(glyph->font);
	int address, ret;

	if (!layout || memchr_inv(glyph->reserved, 0, sizeof(glyph->reserved)))
		return -EINVAL;
	*glyph = (struct multifont_glyph) { .font = glyph->font, .code = glyph->code };

	address = multifont_locate(layout, glyph->code);
	if (address < 0) {
		glyph->error = ENOENT;
		return 0;
	}

	ret = multifont_fetch(rom, address, slot, layout->format->size);
	if (ret)
		return ret;
	multifont_decode(layout, slot, glyph);
	return 0;
}

static int multifont_get_glyphs(struct multifont_rom *rom, struct multifont_glyphs __user *argument)
{
	struct multifont_glyph __user *glyphs;
	struct multifont_glyphs request;
	bool lacking = false;

	if (copy_from_user(&request, argument, sizeof(request)))
		return -EFAULT;
	if (request.reserved)
		return -EINVAL;
	if (request.count > MULTIFONT_MAX_GLYPHS)
		return -E2BIG;
	glyphs = u64_to_user_ptr(request.glyphs);

	u8 *slot __free(kfree) = kmalloc(MULTIFONT_MAX_SLOT_SIZE, GFP_KERNEL);
	if (!slot)
		return -ENOMEM;

	for (u32 i = 0; i < request.count; i++) {
		struct multifont_glyph glyph;
		int ret;

		if (fatal_signal_pending(current))
			return -EINTR;
		if (copy_from_user(&glyph, &glyphs[i], sizeof(glyph)))
			return -EFAULT;
		ret = multifont_answer(rom, &glyph, slot);
		if (ret)
			return ret;
		if (copy_to_user(&glyphs[i], &glyph, sizeof(glyph)))
			return -EFAULT;
		lacking |= glyph.error;
	}
	return lacking ? -ENOENT : 0;
}

static long multifont_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct multifont_rom *rom = &multifont_of(file)->rom;

	if (multifont_is_gone(rom))
		return -ENODEV;

	switch (command) {
	case MULTIFONT_GET_FONT:
		return multifont_get_font((void __user *)argument);
	case MULTIFONT_GET_GLYPHS:
		return multifont_get_glyphs(rom, (void __user *)argument);
	default:
		return -ENOTTY;
	}
}

static const struct file_operations multifont_fops = {
	.owner = THIS_MODULE,
	.open = multifont_open,
	.release = multifont_release,
	.llseek = multifont_llseek,
	.read = multifont_read,
	.unlocked_ioctl = multifont_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

/* Power */

static int multifont_suspend(struct device *dev)
{
	multifont_power_off(dev_get_drvdata(dev));
	return 0;
}

static int multifont_resume(struct device *dev)
{
	return multifont_power_on(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(multifont_pm_ops, multifont_suspend, multifont_resume);

/* Binding */

static void multifont_unregister(void *data)
{
	struct multifont *device = data;

	misc_deregister(&device->misc);
	ida_free(&multifont_numbers, device->number);
}

static int multifont_register(struct multifont *device, struct device *dev)
{
	int ret;

	device->number = ida_alloc(&multifont_numbers, GFP_KERNEL);
	if (device->number < 0)
		return device->number;

	snprintf(device->name, sizeof(device->name), "multifont%d", device->number);
	device->misc.minor = MISC_DYNAMIC_MINOR;
	device->misc.name = device->name;
	device->misc.fops = &multifont_fops;
	device->misc.parent = dev;
	ret = misc_register(&device->misc);
	if (ret) {
		ida_free(&multifont_numbers, device->number);
		return dev_err_probe(dev, ret, "cannot register /dev/%s\n", device->name);
	}
	return devm_add_action_or_reset(dev, multifont_unregister, device);
}

static int multifont_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct multifont *device;
	int ret;

	device = kzalloc(sizeof(*device), GFP_KERNEL);
	if (!device)
		return -ENOMEM;
	kref_init(&device->users);
	mutex_init(&device->rom.lock);
	ret = devm_add_action_or_reset(dev, multifont_put, device);
	if (ret)
		return ret;
	spi_set_drvdata(spi, &device->rom);

	return devm_multifont_connect(&device->rom, spi) ?: multifont_register(device, dev);
}

static const struct of_device_id multifont_of_ids[] = {
	{ .compatible = "newhaven,multi-font" },
	{ }
};
MODULE_DEVICE_TABLE(of, multifont_of_ids);

/* The SPI core announces a device by this name, so autoloading needs it. */
static const struct spi_device_id multifont_spi_ids[] = {
	{ "multi-font" },
	{ }
};
MODULE_DEVICE_TABLE(spi, multifont_spi_ids);

static struct spi_driver multifont_driver = {
	.driver = {
		.name = "nhd-multifont",
		.of_match_table = multifont_of_ids,
		.pm = pm_sleep_ptr(&multifont_pm_ops),
	},
	.id_table = multifont_spi_ids,
	.probe = multifont_probe,
};
module_spi_driver(multifont_driver);

MODULE_DESCRIPTION("Font ROM of Newhaven Multi-Font OLED modules");
MODULE_LICENSE("GPL");
