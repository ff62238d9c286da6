// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <unictype.h>

#include "text/cluster.h"
#include "text/word.h"

/* Letters of one script, with their marks. */
struct word {
	const uint32_t *codes;
	const uint32_t *forms;
	int length;
	const uc_script_t *script;
};

/* NULL unless it is a letter. Chinese and Japanese have no spaces to show where a word ends. */
static const uc_script_t *script_of_letter(uint32_t code)
{
	static const char *const unspaced[] = { "Han", "Hiragana", "Katakana" };
	const uc_script_t *script = uc_is_alpha(code) ? own_script(code) : NULL;

	for (size_t i = 0; script && i < ARRAY_SIZE(unspaced); i++)
		if (!strcmp(script->name, unspaced[i]))
			return NULL;
	return script;
}

/* Where no word starts, it is one character with no script. */
static struct word word_at(const uint32_t *codes, const uint32_t *forms, int left)
{
	struct word word = { codes, forms, 1, script_of_letter(*codes) };

	for (; word.script && word.length < left; word.length++) {
		uint32_t code = codes[word.length];

		if (!is_mark(code) && !is_invisible(code) && script_of_letter(code) != word.script)
			break;
	}
	return word;
}

/* Whether the fonts in use have it all, with no substitute, and in one family. */
static bool is_of_one_family(struct typeface *face, const struct word *word)
{
	const struct font *first = NULL;

	for (int at = 0; at < word->length; at++) {
		const struct font *font;

		if (is_invisible(word->forms[at]) ||
		    (is_mark(word->codes[at]) && cluster_can_set(face, word->codes[at])))
			continue;
		font = typeface_named_shaper(face, word->codes + at, 1) ?:
		       cluster_font(face, word->forms[at]);
		if (!font || (first && !same_family(first, font)))
			return false;
		first = font;
	}
	return true;
}

static bool font_has(struct typeface *face, struct font *font, const struct word *word)
{
	bool has;

	typeface_keep_to(face, font);
	has = is_of_one_family(face, word);
	typeface_keep_to(face, NULL);
	return has;
}

static struct font *find_font(struct typeface *face, const struct word *word)
{
	struct font *font;

	for (size_t i = 0; (font = typeface_font(face, i)); i++)
		if (font_has(face, font, word))
			return font;
	return typeface_installed(face, word->codes, word->length);
}

static void assign(struct font **fonts, const struct word *word, struct font *font)
{
	for (int at = 0; at < word->length; at++)
		fonts[at] = font;
}

void choose_word_fonts(struct typeface *face, const uint32_t *codes, const uint32_t *forms,
		       int length, struct font **fonts)
{
	const uc_script_t *moved_script = NULL;
	struct font *moved_to = NULL;
	struct word word;

	for (int at = 0; at < length; at += word.length) {
		word = word_at(codes + at, forms + at, length - at);
		if (!word.script || is_of_one_family(face, &word))
			continue;
		assign(fonts + at, &word, find_font(face, &word));
		if (fonts[at] && strcmp(word.script->name, "Latin") != 0) {
			moved_script = word.script;
			moved_to = fonts[at];
		}
	}

	/* A Latin font can spell a few Greek and Cyrillic words, which should match the rest. */
	for (int at = 0; moved_to && at < length; at += word.length) {
		word = word_at(codes + at, forms + at, length - at);
		if (word.script == moved_script && !fonts[at] && font_has(face, moved_to, &word))
			assign(fonts + at, &word, moved_to);
	}
}
