// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <zlib.h>

#include "util/gzip.h"

#define GZIP_WINDOW_BITS	(16 + MAX_WBITS)
#define FIRST_ROOM		(32 * KIB)

void gunzip_if_packed(struct blob *file, const char *name, size_t limit)
{
	z_stream stream = { .next_in = file->data, .avail_in = file->size };
	uint8_t *data = NULL;
	int result;

	if (file->size < 2 || file->data[0] != 0x1f || file->data[1] != 0x8b)
		return;
	if (inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK)
		fail_out_of_memory();
	do {
		size_t room = MIN(MAX(2 * stream.total_out, FIRST_ROOM), limit + 1);

		data = or_exit(realloc(data, room));
		stream.next_out = data + stream.total_out;
		stream.avail_out = room - stream.total_out;
		result = inflate(&stream, Z_FINISH);
		if (stream.total_out > limit)
			fail(EXIT_BAD_INPUT, "%s is too large unpacked: the limit is %zu MiB", name,
			     limit / MIB);
	} while (result == Z_BUF_ERROR && !stream.avail_out);
	if (result == Z_MEM_ERROR)
		fail_out_of_memory();
	if (result != Z_STREAM_END)
		fail(EXIT_BAD_INPUT, "%s is truncated or damaged", name);
	inflateEnd(&stream);
	free(file->data);
	*file = (struct blob) { data, stream.total_out };
}
