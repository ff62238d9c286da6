// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util.h"

/* Keeps a file name or a log line from acting on the terminal. */
void disarm(char *text)
{
	for (unsigned char *at = (unsigned char *)text; *at; at++) {
		if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] <= 0x9f)
			memset(at, '?', 2);
		else if (*at < ' ' || *at == 0x7f)
			*at = '?';
	}
}

static void report(const char *label, const char *cause, const char *format, va_list arguments)
{
	char message[1024];

	vsnprintf(message, sizeof(message), format, arguments);
	disarm(message);
	fflush(stdout);
	fprintf(stderr, "nhd-oled: %s%s%s%s\n", label, message, *cause ? ": " : "", cause);
}

void warning(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report("warning: ", "", format, arguments);
	va_end(arguments);
}

/* Leaves memory to the system, so it skips the exit handlers that would call that a leak. */
void fail(int status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report("", "", format, arguments);
	va_end(arguments);
	_exit(status);
}

void fail_errno(const char *format, ...)
{
	int cause = errno;
	va_list arguments;

	va_start(arguments, format);
	report("", strerror(cause), format, arguments);
	va_end(arguments);
	if (cause == EACCES || cause == EPERM)
		_exit(EXIT_NO_PERMISSION);
	_exit(cause == ENODEV ? EXIT_NO_DEVICE : EXIT_FAILURE);
}

static void *or_exit(void *memory)
{
	if (!memory)
		fail(EXIT_FAILURE, "out of memory");
	return memory;
}

/* Zeroed. */
void *allocate(size_t count, size_t size)
{
	return or_exit(calloc(MAX(count, 1), size));
}

/* Makes room for one more in an array that has grown by this function alone. */
void *make_room(void *array, size_t count, size_t size)
{
	if (array && !powerof2(count))
		return array;
	return or_exit(reallocarray(array, MAX(2 * count, 1), size));
}

char *formatted(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	if (vasprintf(&text, format, arguments) < 0)
		text = NULL;
	va_end(arguments);
	return or_exit(text);
}

bool starts_with(const char *text, const char *prefix)
{
	return !strncmp(text, prefix, strlen(prefix));
}

bool ends_with(const char *text, const char *suffix)
{
	size_t length = strlen(text), tail = strlen(suffix);

	return length >= tail && !strcasecmp(text + length - tail, suffix);
}

/* Decimal digits and nothing else. */
bool parse_integer(const char *text, int least, int most, int *value)
{
	long long number;
	char *end;

	number = strtoll(text, &end, 10);
	if (!isdigit((unsigned char)*text) || *end || number < least || number > most)
		return false;
	*value = (int)number;
	return true;
}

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

static _Noreturn void fail_oversized(const char *name, size_t limit)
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
	ssize_t got;

	if (fd < 0 || fstat(fd, &status))
		fail_to_read(name);
	if (status.st_size > (off_t)limit)
		fail_oversized(name, limit);

	/* Pages that are never read into cost nothing. */
	blob.data = or_exit(malloc(limit + 1));
	while ((got = read(fd, blob.data + blob.size, limit + 1 - blob.size))) {
		if (got < 0)
			fail_to_read(name);
		blob.size += got;
		if (blob.size > limit)
			fail_oversized(name, limit);
	}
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
		fail(EXIT_FAILURE, "out of memory");
	write_output(path, draft->data, draft->size);
	free(draft->data);
}
