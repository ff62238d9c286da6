// SPDX-License-Identifier: GPL-2.0-only
/*
 * Uses /dev/multifontN in the guest, and prints what happened for the test to judge.
 *
 * usage: font-client DEVICE fonts | glyphs FONT:CODE... | rules | busy
 */

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../../../drivers/uapi/multifont.h"

#define ROM_SIZE (1 << 20)

static struct multifont_glyph glyphs[MULTIFONT_MAX_GLYPHS];
static unsigned char bytes[256];
static const char *path;
static int fd;

static void show(const char *name, long long result)
{
	if (result < 0)
		printf("%s=%s\n", name, strerrorname_np(errno));
	else
		printf("%s=%lld\n", name, result);
}

static int get_glyphs(const void *array, uint32_t count, uint32_t reserved)
{
	struct multifont_glyphs request = { (uintptr_t)array, count, reserved };

	return ioctl(fd, MULTIFONT_GET_GLYPHS, &request);
}

static int get_glyph(struct multifont_glyph glyph)
{
	return get_glyphs(&glyph, 1, 0);
}

static int get_font(struct multifont_font font)
{
	return ioctl(fd, MULTIFONT_GET_FONT, &font);
}

static void list_fonts(void)
{
	struct multifont_font font = { .id = 1 };

	for (; !ioctl(fd, MULTIFONT_GET_FONT, &font); font.id++)
		printf("%u %s %u %u %u %u %u %u %u\n", font.id, font.name, font.charset, font.flags,
		       font.width, font.height, font.address, font.slots, font.slot_size);
	show("end", -1);
}

static void fetch_glyphs(int count, char **requests)
{
	for (int i = 0; i < count; i++) {
		char *code;

		memset(&glyphs[i], 0xaa, offsetof(struct multifont_glyph, reserved));
		glyphs[i].font = strtoul(requests[i], &code, 10);
		glyphs[i].code = strtoul(code + 1, NULL, 16);
	}
	show("call", get_glyphs(glyphs, count, 0));
	for (int i = 0; i < count; i++) {
		printf("%u %u %u", glyphs[i].error, glyphs[i].width, glyphs[i].height);
		for (int y = 0; y < MULTIFONT_MAX_HEIGHT; y++)
			printf(" %u", glyphs[i].rows[y]);
		putchar('\n');
	}
}

static void try_rules(void)
{
	show("open for writing", open(path, O_RDWR));
	show("size", lseek(fd, 0, SEEK_END));
	show("read at the end", read(fd, bytes, 1));
	show("seek past the end", lseek(fd, 1, SEEK_END));
	show("seek before the start", lseek(fd, -1, SEEK_SET));
	show("read across the end", pread(fd, bytes, 100, ROM_SIZE - 7));
	show("read far past the end", pread(fd, bytes, 100, (off_t)1 << 32));
	show("seek", lseek(fd, 264, SEEK_SET));
	show("byte", read(fd, bytes, 1) == 1 ? bytes[0] : -1);
	show("position", lseek(fd, 0, SEEK_CUR));
	show("read into constants", read(fd, (void *)"constant", 1));

	show("unknown ioctl", ioctl(fd, _IO(MULTIFONT_IOCTL_TYPE, 0)));
	show("font 0", get_font((struct multifont_font) { .id = 0 }));
	show("font reserved", get_font((struct multifont_font) { .id = 1, .reserved[3] = 1 }));
	show("font at null", ioctl(fd, MULTIFONT_GET_FONT, NULL));
	show("glyph", get_glyph((struct multifont_glyph) { 1, 'A' }));
	show("glyph of font 27", get_glyph((struct multifont_glyph) { 27, 'A' }));
	show("glyph reserved", get_glyph((struct multifont_glyph) { 1, 'A', .reserved[1] = 1 }));
	show("glyphs reserved", get_glyphs(glyphs, 0, 1));
	show("no glyphs", get_glyphs(NULL, 0, 0));
	show("glyphs at null", get_glyphs(NULL, 1, 0));
	for (int i = 0; i < MULTIFONT_MAX_GLYPHS; i++)
		glyphs[i] = (struct multifont_glyph) { 1, 0 };
	show("most glyphs, all lacking", get_glyphs(glyphs, MULTIFONT_MAX_GLYPHS, 0));
	show("too many glyphs", get_glyphs(glyphs, MULTIFONT_MAX_GLYPHS + 1, 0));
}

/* Until the device goes away. */
static void keep_busy(void)
{
	const struct multifont_glyph glyph = { 1, 'A' };

	show("before", pread(fd, bytes, 1, 0));
	fflush(stdout);
	while (pread(fd, bytes, 256, 0) > 0 && !get_glyph(glyph))
		;
	show("stopped by", -1);
	show("read", pread(fd, bytes, 1, 0));
	show("read at the end", pread(fd, bytes, 1, ROM_SIZE));
	show("seek", lseek(fd, 0, SEEK_SET));
	show("font", get_font((struct multifont_font) { .id = 1 }));
	show("glyph", get_glyph(glyph));
	show("close", close(fd));
}

int main(int argc, char **argv)
{
	const char *task = argc > 2 ? argv[2] : "";

	path = argc > 1 ? argv[1] : "";
	fd = open(path, O_RDONLY);
	if (fd < 0) {
		perror(path);
		return EXIT_FAILURE;
	}

	if (!strcmp(task, "fonts"))
		list_fonts();
	else if (!strcmp(task, "glyphs") && argc - 3 <= MULTIFONT_MAX_GLYPHS)
		fetch_glyphs(argc - 3, argv + 3);
	else if (!strcmp(task, "rules"))
		try_rules();
	else if (!strcmp(task, "busy"))
		keep_busy();
	else
		return EXIT_FAILURE;
	return EXIT_SUCCESS;
}
