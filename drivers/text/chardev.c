// SPDX-License-Identifier: GPL-2.0-only
/* /dev/charoledN */

#include <linux/cleanup.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "chardev.h"
#include "parser.h"

/* A longer write is cut short. This bounds both the copy and the time under the lock. */
#define CHAROLED_LONGEST_WRITE SZ_256K

/* Each file has its own parser, so that no writer's text can end another's escape code. */
struct charoled_file {
	struct charoled *display;
	struct charoled_parser parser;
	size_t length;
	u8 text[CHAROLED_TEXT_SIZE];
};

static DEFINE_IDA(charoled_numbers);

static int charoled_open(struct inode *inode, struct file *file)
{
	struct charoled *display = container_of(file->private_data, struct charoled, misc);
	struct charoled_file *client = kzalloc(sizeof(*client), GFP_KERNEL_ACCOUNT);

	if (!client)
		return -ENOMEM;
	/* The misc core holds off deregistration until this returns. */
	kref_get(&display->users);
	client->display = display;
	file->private_data = client;
	return 0;
}

static int charoled_release(struct inode *inode, struct file *file)
{
	struct charoled_file *client = file->private_data;

	charoled_put(client->display);
	kfree(client);
	return 0;
}

/* Returns the parser's requests, or an error. */
static int charoled_apply(struct charoled_file *client, const u8 *bytes, size_t count)
{
	struct charoled *display = client->display;
	unsigned int requests;

	guard(mutex)(&display->panel.lock);
	if (display->panel.phase == NHD_STOPPED)
		return -ENODEV;
	requests = charoled_parse(&client->parser, &display->screen, bytes, count);
	charoled_commit(display);
	return requests;
}

/* The bytes are copied first, so that a bad buffer changes nothing and a slow one blocks no one. */
static ssize_t charoled_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	size_t count = min_t(size_t, iov_iter_count(from), CHAROLED_LONGEST_WRITE);
	struct charoled_file *client = iocb->ki_filp->private_data;
	struct nhd_panel *panel = &client->display->panel;
	int requests;

	u8 *bytes __free(kvfree) = kvmalloc(count, GFP_KERNEL_ACCOUNT);

	if (!bytes)
		return -ENOMEM;
	if (!copy_from_iter_full(bytes, count, from))
		return -EFAULT;
	requests = charoled_apply(client, bytes, count);
	if (requests < 0)
		return requests;

	/* The text is taken even if the bus fails, because the core will send it later. */
	if (requests & CHAROLED_WAKE)
		nhd_panel_touch(panel);
	if (requests & CHAROLED_RESEND)
		nhd_panel_restore(panel, NHD_CHIP_DOUBTED);
	else
		nhd_panel_update(panel);
	return count;
}

/* Reading from the start takes a copy of the text, so that short reads add up to one picture. */
static ssize_t charoled_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	struct charoled_file *client = file->private_data;
	struct charoled *display = client->display;
	u8 text[CHAROLED_TEXT_SIZE];
	size_t length = 0;

	scoped_guard(mutex, &display->panel.lock) {
		if (display->panel.phase == NHD_STOPPED)
			return -ENODEV;
		if (!*position || !client->length)
			client->length = charoled_frame_text(&display->frame, client->text);
		length = client->length;
		memcpy(text, client->text, length);
	}
	return simple_read_from_buffer(to, count, position, text, length);
}

static const struct file_operations charoled_fops = {
	.owner = THIS_MODULE,
	.open = charoled_open,
	.release = charoled_release,
	.read = charoled_read,
	.write_iter = charoled_write_iter,
	.llseek = no_seek_end_llseek,
};

static void charoled_unregister(void *data)
{
	struct charoled *display = data;

	misc_deregister(&display->misc);
	ida_free(&charoled_numbers, display->number);
}

int devm_charoled_register(struct charoled *display)
{
	struct device *dev = display->panel.dev;
	int err;

	display->number = ida_alloc(&charoled_numbers, GFP_KERNEL);
	if (display->number < 0)
		return display->number;

	snprintf(display->name, sizeof(display->name), "charoled%d", display->number);
	display->misc = (struct miscdevice) {
		.minor = MISC_DYNAMIC_MINOR,
		.name = display->name,
		.fops = &charoled_fops,
		.parent = dev,
	};
	err = misc_register(&display->misc);
	if (err) {
		ida_free(&charoled_numbers, display->number);
		return dev_err_probe(dev, err, "cannot register /dev/%s\n", display->name);
	}
	return devm_add_action_or_reset(dev, charoled_unregister, display);
}
