// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: charoled-client DEVICE random SEED COUNT   random writes, reads, seeks and ioctls
 *        charoled-client DEVICE fill LETTER COUNT   fills the screen, and reads it back
 *
 * Prints "open" when it starts. If the device goes away, it prints "gone" and succeeds.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

#define COLUMNS		20
#define ROWS		4
#define PAGE		4096L

static void expect(long result, long wanted, const char *what)
{
	if (result < 0 && errno == ENODEV) {
		puts("gone");
		exit(0);
	}
	if ((result < 0 ? -errno : result) != wanted)
		err(1, "%s gave %ld, not %ld", what, result, wanted);
}

static void fill(int fd, char letter)
{
	char home[] = "\033[H", row[COLUMNS + 1], text[ROWS * sizeof(row)];
	struct iovec pieces[1 + ROWS] = { { home, strlen(home) } };

	memset(row, letter, COLUMNS);
	row[COLUMNS] = '\n';
	for (int i = 1; i <= ROWS; i++)
		pieces[i] = (struct iovec) { row, sizeof(row) };
	expect(writev(fd, pieces, 1 + ROWS), (long)(strlen(home) + sizeof(text)), "writev");

	/* In two parts, between which another writer can change the screen. */
	expect(pread(fd, text, COLUMNS, 0), COLUMNS, "read");
	expect(pread(fd, text + COLUMNS, sizeof(text) - COLUMNS, COLUMNS), sizeof(text) - COLUMNS,
	       "read");
	for (size_t i = 0; i < sizeof(text); i++)
		if (text[i] != text[0] && text[i] != '\n')
			errx(1, "two writes are mixed:\n%.*s", (int)sizeof(text), text);
}

static void write_noise(int fd, char *buffer, long length)
{
	static const char likely[] = "xyGHOP0123;;;DCBVSsuUlrLRkI*\n\b";

	for (long i = 0; i < length; i++) {
		buffer[i] = (char)(random() % 3 ? likely[random() % strlen(likely)] : random());
		if (i >= 3 && random() % 6 == 0)
			memcpy(buffer + i - 3, (char[]) { '\033', '[', 'L' }, 3);
	}
	expect(write(fd, buffer, length), length, "write");
}

/* The page after @buffer cannot be touched. */
static void act_at_random(int fd, char *buffer)
{
	long result;

	switch (random() % 8) {
	case 0:
		/* The types that are left out are answered for every file by the kernel itself. */
		expect(ioctl(fd, (random() & ~0xff00L) | ('a' + random() % 5) << 8, buffer),
		       -ENOTTY, "ioctl");
		break;
	case 1:
		expect(write(fd, buffer + PAGE - 10, 20), -EFAULT, "a write from a bad buffer");
		expect(pread(fd, buffer + PAGE, 20, 0), -EFAULT, "a read to a bad buffer");
		break;
	case 2:
		lseek(fd, random() % 400 - 50, (int)(random() % 5));
		result = read(fd, buffer, random() % 400);
		expect(result < 0 ? result : 0, 0, "read");
		break;
	default:
		write_noise(fd, buffer, random() % 100);
	}
}

int main(int argc, char **argv)
{
	char *buffer = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	int fd;

	if (argc != 5)
		errx(2, "see the top of charoled-client.c");
	fd = open(argv[1], O_RDWR);
	if (fd < 0 || buffer == MAP_FAILED || mprotect(buffer + PAGE, PAGE, PROT_NONE))
		err(1, "cannot start");
	if (puts("open") < 0 || fflush(stdout))
		return 1;

	srandom(strtoul(argv[3], NULL, 10));
	for (long left = strtol(argv[4], NULL, 10); left > 0; left--) {
		if (strcmp(argv[2], "fill") == 0)
			fill(fd, argv[3][0]);
		else
			act_at_random(fd, buffer);
	}
	return 0;
}
