// SPDX-License-Identifier: GPL-2.0-only
/* An X bitmap is C source. A set bit is black, as it is in a PBM and for most tools. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"

static void blank_out_comments(char *source)
{
	for (char *at = source; (at = strchr(at, '/')); at++) {
		char *last = at;

		if (at[1] == '/') {
			last = strchrnul(at, '\n') - 1;
		} else if (at[1] == '*') {
			last = strstr(at + 2, "*/");
			if (!last)
				return;
			last++;
		}
		memset(at, ' ', last - at + 1);
	}
}

/* The value of the first macro whose name ends so. */
static long find_macro(const struct decoder *decoder, const char *source, const char *ending)
{
	for (const char *at = source; (at = strstr(at, "#define")); at++) {
		const char *name = at + strlen("#define"), *end;

		name += strspn(name, " \t");
		for (end = name; isalnum((unsigned char)*end) || (*end && strchr("_-.", *end));)
			end++;
		if ((size_t)(end - name) >= strlen(ending) &&
		    !strncasecmp(end - strlen(ending), ending, strlen(ending)))
			return strtol(end, NULL, 10);
	}
	decoder_damaged(decoder, "as an XBM file, it has to define a width and a height");
}

static unsigned long next_number(const struct decoder *decoder, char **at)
{
	*at += strspn(*at, ", \t\r\n");
	if (!**at)
		decoder_truncated(decoder);
	if (!isdigit((unsigned char)**at))
		decoder_damaged(decoder, "it has too few numbers for its size");
	return strtoul(*at, at, 0);
}

void decode_xbm(struct decoder *decoder)
{
	char *source = or_exit(strndup((const char *)decoder->file.data, decoder->file.size)), *at;
	struct picture picture;
	unsigned long bits = 0;
	uint8_t *pixel;
	int word_bits;

	blank_out_comments(source);
	picture = decoder_new_picture(decoder, find_macro(decoder, source, "width"),
				      find_macro(decoder, source, "height"));
	at = strchr(source, '{');
	if (!at)
		decoder_truncated(decoder);
	*at++ = '\0';
	/* X10's form. */
	word_bits = strstr(source, " short ") ? 16 : 8;

	pixel = picture.rgba;
	for (int y = 0; y < picture.height; y++) {
		for (int x = 0; x < picture.width; x++, pixel += RGBA) {
			bits = x % word_bits ? bits >> 1 : next_number(decoder, &at);
			memset(pixel, bits & 1 ? 0 : 0xff, 3);
			pixel[3] = 0xff;
		}
	}
	decoder->unended = !strchr(at, '}');
	free(source);
	decoder_finish(decoder, &picture);
}
