// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: charoled-client DEVICE fill LETTER COUNT   fills the screen, and reads it back
 *
 * Prints "open" when it starts. If the device goes away, it prints "gone" and succeeds.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

#define COLUMNS		20
#define ROWS		4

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

int main(int argc, char **argv)
{
	int fd;

	if (argc != 5 || strcmp(argv[2], "fill") != 0)
		errx(2, "see the top of charoled-client.c");
	fd = open(argv[1], O_RDWR);
	if (fd < 0)
		err(1, "cannot start");
	if (puts("open") < 0 || fflush(stdout))
		return 1;

	for (long left = strtol(argv[4], NULL, 10); left > 0; left--)
		fill(fd, argv[3][0]);
	return 0;
}
