// SPDX-License-Identifier: GPL-2.0-only
/* /dev/multifontN: the SPI font ROM on Newhaven's Multi-Font modules. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/regulator/consumer.h>
#include <linux/sched/signal.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/uaccess.h>

#include "map.h"

/* The most data in a message, and so the longest that a panel on the same bus has to wait. */
#define MULTIFONT_CHUNK_SIZE		SZ_4K
#define MULTIFONT_DATA_TRANSFERS	32
#define MULTIFONT_DESELECT_NS		100
/* Inferred: the datasheets give no time from power to the first read. */
#define MULTIFONT_POWER_UP_US		1000

struct multifont {
	struct miscdevice misc;
	char name[24];
	int number;
	/* Open files keep this structure after the device has gone. */
	struct kref users;
	struct regulator *vdd;
	bool powered;
	size_t transfer_size;
	size_t chunk_size;

	/* Guards all below. Never held across an access to user memory. */
	struct mutex lock;
	/* NULL once unbound. */
	struct spi_device *spi;
	struct spi_transfer transfers[1 + MULTIFONT_DATA_TRANSFERS];
	u8 header[MULTIFONT_READ_HEADER_SIZE] __aligned(ARCH_DMA_MINALIGN);
};

/* These sizes hold for 32-bit and 64-bit programs alike. */
static_assert(sizeof(struct multifont_font) == 80);
static_assert(sizeof(struct multifont_glyph) == 56);
static_assert(sizeof(struct multifont_glyphs) == 16);

static DEFINE_IDA(multifont_numbers);

static int multifont_send_message(struct multifont *rom, u32 address, u8 *data, size_t size)
{
	struct spi_transfer *transfer = rom->transfers;

	multifont_read_header(rom->header, address);
	*transfer++ = (struct spi_transfer) { .tx_buf = rom->header, .len = sizeof(rom->header) };

	/* The ROM streams for as long as it is selected, so short transfers share one header. */
	for (size_t done = 0; done < size; done += rom->transfer_size)
		*transfer++ = (struct spi_transfer) {
			.rx_buf = data + done,
			.len = min(rom->transfer_size, size - done),
		};

	return spi_sync_transfer(rom->spi, rom->transfers, transfer - rom->transfers);
}

/* @data has to be fit for DMA. */
static int multifont_fetch(struct multifont *rom, u32 address, u8 *data, size_t size)
{
	int ret = 0;

	guard(mutex)(&rom->lock);
	if (!rom->spi)
		return -ENODEV;

	for (size_t done = 0; done < size && !ret; done += rom->chunk_size)
		ret = multifont_send_message(rom, address + done, data + done,
					     min(size - done, rom->chunk_size));
	return ret;
}

static struct multifont *multifont_of(struct file *file)
{
	return container_of(file->private_data, struct multifont, misc);
}

static bool multifont_is_gone(struct multifont *rom)
{
	guard(mutex)(&rom->lock);
	return !rom->spi;
}

static void multifont_free(struct kref *users)
{
	struct multifont *rom = container_of(users, struct multifont, users);

	mutex_destroy(&rom->lock);
	kfree(rom);
}

static void multifont_put(void *data)
{
	struct multifont *rom = data;

	kref_put(&rom->users, multifont_free);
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
	if (multifont_is_gone(multifont_of(file)))
		return -ENODEV;

	return fixed_size_llseek(file, offset, whence, MULTIFONT_ROM_SIZE);
}

static ssize_t multifont_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	struct multifont *rom = multifont_of(file);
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
static int multifont_answer(struct multifont *rom, struct multifont_glyph *glyph, u8 *slot)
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

static int multifont_get_glyphs(struct multifont *rom, struct multifont_glyphs __user *argument)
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
	struct multifont *rom = multifont_of(file);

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

/* Power: the ROM shares the module's supply, and must not keep it on through a suspend. */

static int multifont_power_on(struct multifont *rom)
{
	int ret;

	if (!rom->vdd || rom->powered)
		return 0;
	ret = regulator_enable(rom->vdd);
	if (ret)
		return ret;
	rom->powered = true;
	fsleep(MULTIFONT_POWER_UP_US);
	return 0;
}

static void multifont_power_off(void *data)
{
	struct multifont *rom = data;

	if (rom->powered && !regulator_disable(rom->vdd))
		rom->powered = false;
}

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

static int multifont_init_supply(struct multifont *rom, struct device *dev)
{
	struct regulator *vdd = devm_regulator_get_optional(dev, "vdd");
	int ret;

	if (PTR_ERR(vdd) == -ENODEV)
		return 0;
	if (IS_ERR(vdd))
		return dev_err_probe(dev, PTR_ERR(vdd), "cannot get the vdd supply\n");

	rom->vdd = vdd;
	ret = multifont_power_on(rom);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable the vdd supply\n");
	return devm_add_action_or_reset(dev, multifont_power_off, rom);
}

static int multifont_init_bus(struct multifont *rom, struct spi_device *spi)
{
	size_t transfer_size = min_t(size_t, spi_max_transfer_size(spi), MULTIFONT_CHUNK_SIZE);
	size_t message_size = spi_max_message_size(spi);
	int ret;

	if (transfer_size < sizeof(rom->header) || message_size <= sizeof(rom->header))
		return dev_err_probe(&spi->dev, -EINVAL,
				     "the SPI controller's messages are too short for a read\n");
	rom->transfer_size = transfer_size;
	rom->chunk_size = min3(transfer_size * MULTIFONT_DATA_TRANSFERS,
			       message_size - sizeof(rom->header), (size_t)MULTIFONT_CHUNK_SIZE);

	spi->bits_per_word = 8;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)MULTIFONT_MAX_SPEED_HZ);
	if (!spi->cs_inactive.value) {
		spi->cs_inactive.value = MULTIFONT_DESELECT_NS;
		spi->cs_inactive.unit = SPI_DELAY_UNIT_NSECS;
	}
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "cannot set up the SPI bus\n");

	rom->spi = spi;
	return 0;
}

/* A silent ROM still gets its device, so that the wiring can be mended and tried at once. */
static int multifont_check_wiring(struct multifont *rom, struct device *dev)
{
	u8 *sample __free(kfree) = kmalloc(MULTIFONT_SAMPLE_SIZE, GFP_KERNEL);
	int ret;

	if (!sample)
		return -ENOMEM;
	ret = multifont_fetch(rom, MULTIFONT_SAMPLE_ADDRESS, sample, MULTIFONT_SAMPLE_SIZE);
	if (ret)
		return dev_err_probe(dev, ret, "cannot read the font ROM\n");

	if (multifont_sample_is_silent(sample))
		dev_warn(dev, "the font ROM answers all %02X: check module pins 19 (MF_SCLK), 20 (MF_SI to MOSI), 21 (/MF_CS2) and 22 (MF_SO to MISO)\n",
			 sample[0]);
	return 0;
}

static void multifont_unregister(void *data)
{
	struct multifont *rom = data;

	misc_deregister(&rom->misc);
	ida_free(&multifont_numbers, rom->number);

	guard(mutex)(&rom->lock);
	rom->spi = NULL;
}

static int multifont_register(struct multifont *rom, struct device *dev)
{
	int ret;

	rom->number = ida_alloc(&multifont_numbers, GFP_KERNEL);
	if (rom->number < 0)
		return rom->number;

	snprintf(rom->name, sizeof(rom->name), "multifont%d", rom->number);
	rom->misc.minor = MISC_DYNAMIC_MINOR;
	rom->misc.name = rom->name;
	rom->misc.fops = &multifont_fops;
	rom->misc.parent = dev;
	ret = misc_register(&rom->misc);
	if (ret) {
		ida_free(&multifont_numbers, rom->number);
		return dev_err_probe(dev, ret, "cannot register /dev/%s\n", rom->name);
	}
	return devm_add_action_or_reset(dev, multifont_unregister, rom);
}

static int multifont_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct multifont *rom;
	int ret;

	rom = kzalloc(sizeof(*rom), GFP_KERNEL);
	if (!rom)
		return -ENOMEM;
	kref_init(&rom->users);
	mutex_init(&rom->lock);
	ret = devm_add_action_or_reset(dev, multifont_put, rom);
	if (ret)
		return ret;
	spi_set_drvdata(spi, rom);

	ret = multifont_init_supply(rom, dev);
	if (ret)
		return ret;
	ret = multifont_init_bus(rom, spi);
	if (ret)
		return ret;
	ret = multifont_check_wiring(rom, dev);
	if (ret)
		return ret;
	return multifont_register(rom, dev);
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
