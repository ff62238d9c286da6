// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/file.h"

const char *input_name(const char *path)
{
	return strcmp(path, "-") ? path : "standard input";
}

static _Noreturn void fail_to_read(const char *name)
{
	if (errno == ENOENT || errno == EISDIR)
		fail(EXIT_BAD_INPUT, "cannot read %s: %s", name, strerror(errno));
	fail_errno("cannot read %s", name);
}

void fail_oversized(const char *name, size_t limit)
{
	fail(EXIT_BAD_INPUT, "%s is too large: the limit is %zu %s", name,
	     limit / (limit < MIB ? KIB : MIB), limit < MIB ? "KiB" : "MiB");
}

/* A whole file, or standard input for "-". */
struct blob read_input(const char *path, size_t limit)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY) : dup(STDIN_FILENO);
	const char *name = input_name(path);
	struct blob blob = { };
	struct stat status;
	size_t room = 0;
	ssize_t got;

	if (fd < 0 || fstat(fd, &status))
		fail_to_read(name);
	if (status.st_size > (off_t)limit)
		fail_oversized(name, limit);

	do {
		if (blob.size == room) {
			/* The spare byte shows the end of a file, or that it is over the limit. */
			room = MIN(MAX(MAX((size_t)status.st_size, 2 * room), 4 * KIB), limit) + 1;
			blob.data = or_exit(realloc(blob.data, MAX(room, 1)));
		}
		got = read(fd, blob.data + blob.size, room - blob.size);
		if (got < 0)
			fail_to_read(name);
		blob.size += got;
		if (blob.size > limit)
			fail_oversized(name, limit);
	} while (got);
	close(fd);
	blob.data = or_exit(realloc(blob.data, MAX(blob.size, 1)));
	return blob;
}

bool write_all(int fd, const void *data, size_t size)
{
	for (size_t done = 0; done < size;) {
		ssize_t wrote = write(fd, (const uint8_t *)data + done, size - done);

		if (wrote < 0 && errno != EINTR)
			return false;
		done += MAX(wrote, 0);
	}
	return true;
}

static void replace_file(const char *path, mode_t mode, const void *data, size_t size)
{
	char *resolved = realpath(path, NULL);
	const char *target = resolved ?: path;
	char *scratch = formatted("%s.XXXXXX", target);
	int fd = mkstemp(scratch);

	if (fd < 0)
		fail_errno("cannot write %s", path);
	/* FAT has no modes to set. */
	(void)fchmod(fd, mode);
	if (!write_all(fd, data, size) || close(fd) || rename(scratch, target)) {
		int cause = errno;

		unlink(scratch);
		errno = cause;
		fail_errno("cannot write %s", path);
	}
	free(scratch);
	free(resolved);
}

/* To standard output for NULL or "-". A regular file is replaced whole or not at all. */
void write_output(const char *path, const void *data, size_t size)
{
	bool to_stdout = !path || !strcmp(path, "-");
	mode_t mask = umask(0);
	struct stat status;
	int fd;

	umask(mask);
	if (!to_stdout) {
		if (stat(path, &status))
			status.st_mode = S_IFREG | (0666 & ~mask);
		if (S_ISREG(status.st_mode)) {
			replace_file(path, status.st_mode & 0777, data, size);
			return;
		}
	}

	fd = to_stdout ? dup(STDOUT_FILENO) : open(path, O_WRONLY);
	if (fd >= 0 && isatty(fd) && memchr(data, 0, size))
		fail(EXIT_USAGE, "binary data would garble the terminal: give --output FILE");
	if (fd < 0 || !write_all(fd, data, size) || close(fd))
		fail_errno("cannot write %s", to_stdout ? "standard output" : path);
}

FILE *draft_open(struct draft *draft)
{
	draft->stream = or_exit(open_memstream(&draft->data, &draft->size));
	return draft->stream;
}

void draft_save(struct draft *draft, const char *path)
{
	if (ferror(draft->stream) || fclose(draft->stream))
		fail_out_of_memory();
	write_output(path, draft->data, draft->size);
	free(draft->data);
}
