// SPDX-License-Identifier: GPL-2.0-only
/* Drawing through /dev/fbN. */

#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "draw.h"

static int device = -1;
static size_t size;
static struct fb_var_screeninfo screen;
static struct surface mapped;

static void close_device(const struct arguments *arguments)
{
	if (size)
		munmap(mapped.pixels, size);
	close(device);
	device = -1;
	size = 0;
}

static void open_device(const struct arguments *arguments)
{
	struct fb_fix_screeninfo fixed;

	close_device(arguments);
	device = open_matching(arguments->text, O_RDWR);
	check(ioctl(device, FBIOGET_VSCREENINFO, &screen), "FBIOGET_VSCREENINFO");
	check(ioctl(device, FBIOGET_FSCREENINFO, &fixed), "FBIOGET_FSCREENINFO");
	mapped.pitch = fixed.line_length;
	mapped.pixel_bytes = screen.bits_per_pixel / 8;
	mapped.pixels = mmap(NULL, fixed.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, device, 0);
	check(mapped.pixels == MAP_FAILED ? -1 : 0, "mmap");
	size = fixed.smem_len;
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

static void map_noise(const struct arguments *arguments)
{
	put_noise(mapped.pixels, size, arguments->numbers);
}

static void write_noise(const struct arguments *arguments)
{
	static uint8_t noise[1 << 17];
	const long *range = arguments->numbers;

	put_noise(noise, sizeof(noise), range);
	outcome = check(pwrite(device, noise + range[0], range[1], range[0]), "write");
}

static void grab(const struct arguments *arguments)
{
	for (size_t i = 0; i < size; i += 1024)
		(void)*(volatile uint8_t *)&mapped.pixels[i];
}

static void wait_for_vsync(const struct arguments *arguments)
{
	check(ioctl(device, FBIO_WAITFORVSYNC, &(uint32_t){ 0 }), "FBIO_WAITFORVSYNC");
}

static void change_screen(const struct arguments *arguments)
{
	const long *given = arguments->numbers;
	struct fb_var_screeninfo wanted = screen;

	wanted.xres = given[1];
	wanted.yres = given[2];
	wanted.xoffset = given[3];
	wanted.yoffset = given[4];
	wanted.bits_per_pixel = given[5];
	wanted.activate = FB_ACTIVATE_FORCE;
	check(ioctl(device, given[0] ? FBIOPAN_DISPLAY : FBIOPUT_VSCREENINFO, &wanted), "change");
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
	{ "fb-close", close_device },
	{ "fb-noise", map_noise },		/* OFFSET BYTES SEED: through mmap */
	{ "fb-write-noise", write_noise },	/* the same with write(): gives the count */
	{ "fb-grab", grab },			/* reads every page through mmap */
	{ "fb-vsync", wait_for_vsync },
	{ "fb-change", change_screen },		/* PAN WIDTH HEIGHT X Y BITS */
	{ "fb-blank", blank },			/* LEVEL */
	{ "fb-round-trip", round_trip },	/* prints size, depth and millimetres */
	{ "fb-console", bind_console },		/* CONSOLE FRAMEBUFFER */
	{ NULL, NULL }
};
