// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: starve-probe DRIVER_DIRECTORY DEVICE
 * Binds the device over and over, failing the first allocation, then the second, and so on until
 * a probe makes no more. Prints how many were failed, and how many of those stopped the probe.
 */

#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int open_file(const char *path, int flags)
{
	int file = open(path, flags);

	if (file < 0)
		err(1, "%s", path);
	return file;
}

static bool put(int file, const char *text)
{
	return write(file, text, strlen(text)) >= 0;
}

static void allow_failures(void)
{
	static const char *const settings[] = {
		"failslab/ignore-gfp-wait", "failslab/verbose", "fail_page_alloc/ignore-gfp-wait",
		"fail_page_alloc/ignore-gfp-highmem", "fail_page_alloc/min-order",
		"fail_page_alloc/verbose",
	};

	if (chdir("/sys/kernel/debug"))
		err(1, "debugfs");
	for (size_t i = 0; i < sizeof(settings) / sizeof(*settings); i++)
		if (!put(open_file(settings[i], O_WRONLY), "0"))
			err(1, "%s", settings[i]);
}

int main(int argc, char **argv)
{
	int countdown = open_file("/proc/thread-self/fail-nth", O_RDWR);
	int bind, unbind, tried = 0, refused = 0;

	allow_failures();
	if (argc != 3 || chdir(argv[1]))
		errx(2, "usage: starve-probe DRIVER_DIRECTORY DEVICE");
	bind = open_file("bind", O_WRONLY);
	unbind = open_file("unbind", O_WRONLY);
	for (;; tried++) {
		char text[16];
		bool bound;

		snprintf(text, sizeof(text), "%d", tried + 1);
		put(countdown, text);
		bound = put(bind, argv[2]);
		if (pread(countdown, text, sizeof(text), 0) < 1 || !put(countdown, "0"))
			err(1, "fail-nth");
		if (bound && !put(unbind, argv[2]))
			err(1, "unbind");
		if (text[0] != '0')
			break;
		refused += !bound;
	}
	printf("%d %d\n", tried, refused);
	return 0;
}
