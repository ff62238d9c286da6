// SPDX-License-Identifier: GPL-2.0-only
/* Drawing through /dev/fbN. */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "draw.h"

static int device;
static struct fb_var_screeninfo screen;
static struct surface mapped;

static void open_device(const struct arguments *arguments)
{
	struct fb_fix_screeninfo fixed;

	device = (int)check(open(arguments->text, O_RDWR), arguments->text);
	check(ioctl(device, FBIOGET_VSCREENINFO, &screen), "FBIOGET_VSCREENINFO");
	check(ioctl(device, FBIOGET_FSCREENINFO, &fixed), "FBIOGET_FSCREENINFO");
	mapped.pitch = fixed.line_length;
	mapped.pixel_bytes = screen.bits_per_pixel / 8;
	mapped.pixels = mmap(NULL, fixed.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, device, 0);
	if (mapped.pixels == MAP_FAILED)
		err(1, "mmap");
}

static void write_frame(const struct arguments *arguments)
{
	size_t length = mapped.pitch * screen.yres;

	check(pwrite(device, take_data(length), length, 0), "write");
}

static void put(const struct arguments *arguments)
{
	put_box(&mapped, arguments->numbers);
}

static void fill(const struct arguments *arguments)
{
	fill_box(&mapped, arguments->numbers, arguments->numbers[4]);
}

static void blank(const struct arguments *arguments)
{
	check(ioctl(device, FBIOBLANK, arguments->numbers[0]), "FBIOBLANK");
}

static void round_trip(const struct arguments *arguments)
{
	check(ioctl(device, FBIOPUT_VSCREENINFO, &screen), "FBIOPUT_VSCREENINFO");
	printf("%u %u %u %u %u\n", screen.xres, screen.yres, screen.bits_per_pixel, screen.width,
	       screen.height);
}

static void bind_console(const struct arguments *arguments)
{
	struct fb_con2fbmap map = { arguments->numbers[0], arguments->numbers[1] };

	check(ioctl(device, FBIOPUT_CON2FBMAP, &map), "FBIOPUT_CON2FBMAP");
}

const struct command fbdev_commands[] = {
	{ "fb", open_device },			/* DEVICE */
	{ "fb-write", write_frame },		/* a whole frame of data, with write() */
	{ "fb-put", put },			/* X Y WIDTH HEIGHT: data, through mmap */
	{ "fb-fill", fill },			/* X Y WIDTH HEIGHT COLOUR: through mmap */
	{ "fb-blank", blank },			/* LEVEL */
	{ "fb-round-trip", round_trip },	/* prints size, depth and millimetres */
	{ "fb-console", bind_console },		/* CONSOLE FRAMEBUFFER */
	{ NULL, NULL }
};
