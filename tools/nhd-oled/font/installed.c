// SPDX-License-Identifier: GPL-2.0-only

#include <fontconfig/fontconfig.h>
#include <stdlib.h>
#include <string.h>

#include "font/freetype_font.h"
#include "font/installed.h"
#include "util/library.h"
#include "util/unicode.h"

#define PURPOSE "a character from an installed font"

#define FONTCONFIG_FUNCTIONS(F)								\
	F(FcCharSetHasChar) F(FcConfigSubstitute) F(FcDefaultSubstitute) F(FcFontList)	\
	F(FcFontMatch) F(FcFontSetDestroy) F(FcFontSort) F(FcNameParse)			\
	F(FcObjectSetBuild) F(FcObjectSetDestroy) F(FcPatternAddBool) F(FcPatternAddString)	\
	F(FcPatternCreate) F(FcPatternDestroy) F(FcPatternGetCharSet) F(FcPatternGetInteger)	\
	F(FcPatternGetString) F(FcPatternReference)

DEFINE_LIBRARY(fc, "libfontconfig.so.1", "libfontconfig1", FONTCONFIG_FUNCTIONS);

struct candidate {
	FcPattern *pattern;
	bool tried;
	struct font *font;
};

static void add_string(FcPattern *pattern, const char *property, const char *value)
{
	fc.FcPatternAddString(pattern, property, (const FcChar8 *)value);
}

static void apply_settings(FcPattern *pattern)
{
	fc.FcConfigSubstitute(NULL, pattern, FcMatchPattern);
	fc.FcDefaultSubstitute(pattern);
}

static struct font *open_match(const FcPattern *match, bool substitute)
{
	FcChar8 *path;
	int index = 0;

	if (!match || fc.FcPatternGetString(match, FC_FILE, 0, &path) != FcResultMatch)
		return NULL;
	fc.FcPatternGetInteger(match, FC_INDEX, 0, &index);
	return freetype_open_path((const char *)path, index, substitute);
}

/* Some font whose @property is @value, or NULL. */
static FcPattern *find_exactly(const char *property, const char *value)
{
	FcObjectSet *wanted = or_exit(fc.FcObjectSetBuild(FC_FILE, FC_INDEX, NULL));
	FcPattern *pattern = or_exit(fc.FcPatternCreate()), *found;
	FcFontSet *set;

	add_string(pattern, property, value);
	set = or_exit(fc.FcFontList(NULL, pattern, wanted));
	found = set->nfont ? *set->fonts : NULL;
	if (found)
		fc.FcPatternReference(found);
	fc.FcFontSetDestroy(set);
	fc.FcPatternDestroy(pattern);
	fc.FcObjectSetDestroy(wanted);
	return found;
}

/* fontconfig finds a match for any name at all, which would hide a mistyped one. */
static bool is_family(const char *name)
{
	static const char *const generic[] = { "sans", "sans-serif", "serif", "mono", "monospace" };
	FcPattern *member;

	for (size_t i = 0; i < ARRAY_SIZE(generic); i++)
		if (!strcasecmp(name, generic[i]))
			return true;
	member = find_exactly(FC_FAMILY, name);
	if (member)
		fc.FcPatternDestroy(member);
	return member;
}

static FcPattern *match_family(const char *family, const char *styles)
{
	FcPattern *pattern = fc.FcNameParse((const FcChar8 *)styles), *match;
	FcResult result;

	if (!pattern)
		return NULL;
	add_string(pattern, FC_FAMILY, family);
	apply_settings(pattern);
	match = fc.FcFontMatch(NULL, pattern, &result);
	fc.FcPatternDestroy(pattern);
	return match;
}

/* "DejaVu Sans", "DejaVu Sans:bold", "DejaVu Sans Bold" or "DejaVuSans-Bold". */
struct font *installed_open_family(const char *name)
{
	const char *styles = strchrnul(name, ':');
	char *family = or_exit(strndup(name, styles - name));
	struct font *font;
	FcPattern *match;

	library_require(&fc_library, "a --font that is neither a file nor in the ROM");
	if (is_family(family))
		match = match_family(family, styles);
	else
		match = find_exactly(FC_FULLNAME, name) ?: find_exactly(FC_POSTSCRIPT_NAME, name);
	font = open_match(match, false);
	fail_if_out_of_memory();
	if (!font)
		fail(EXIT_USAGE, "'%s' is neither a file, a font in 'nhd-oled font list', nor a family in 'fc-list : family'",
		     name);
	fc.FcPatternDestroy(match);
	free(family);
	return font;
}

static void list_candidates(struct substitutes *substitutes)
{
	static const char *const languages[] = {
		[LANGUAGE_CHINESE] = "zh-cn", [LANGUAGE_JAPANESE] = "ja", [LANGUAGE_KOREAN] = "ko",
	};
	FcPattern *pattern;
	FcResult result;
	FcFontSet *set;

	if (!library_load_or_warn(&fc_library, PURPOSE) || !freetype_load_or_warn(PURPOSE))
		return;
	pattern = or_exit(fc.FcPatternCreate());
	add_string(pattern, FC_FAMILY, substitutes->monospace ? "monospace" : "sans-serif");
	if (substitutes->language != UNSET)
		add_string(pattern, FC_LANG, languages[substitutes->language]);
	if (substitutes->mono)
		fc.FcPatternAddBool(pattern, FC_COLOR, FcFalse);
	apply_settings(pattern);
	set = fc.FcFontSort(NULL, pattern, FcFalse, NULL, &result);
	fc.FcPatternDestroy(pattern);
	fail_if_out_of_memory();
	if (!set)
		return;

	substitutes->count = set->nfont;
	substitutes->candidates = allocate(set->nfont, sizeof(*substitutes->candidates));
	for (int i = 0; i < set->nfont; i++) {
		substitutes->candidates[i].pattern = set->fonts[i];
		fc.FcPatternReference(set->fonts[i]);
	}
	fc.FcFontSetDestroy(set);
}

static bool has_all(const FcPattern *pattern, const uint32_t *codes, size_t count)
{
	FcCharSet *charset;

	if (fc.FcPatternGetCharSet(pattern, FC_CHARSET, 0, &charset) != FcResultMatch)
		return false;
	for (size_t i = 0; i < count; i++)
		if (!fc.FcCharSetHasChar(charset, codes[i]) && !is_invisible(codes[i]))
			return false;
	return true;
}

/* The best font that has all of the characters, fitted to the line; or NULL. */
struct font *substitutes_find(struct substitutes *substitutes, const uint32_t *codes, size_t count,
			      enum ink least)
{
	if (!substitutes->searched)
		list_candidates(substitutes);
	substitutes->searched = true;

	for (size_t i = 0; i < substitutes->count; i++) {
		struct candidate *candidate = &substitutes->candidates[i];

		if (!has_all(candidate->pattern, codes, count))
			continue;
		if (!candidate->tried) {
			candidate->tried = true;
			candidate->font = open_match(candidate->pattern, true);
			if (candidate->font)
				candidate->font->fit(candidate->font, substitutes->line_height,
						     substitutes->mono);
		}
		if (candidate->font && freetype_ink(candidate->font, *codes) >= least)
			return candidate->font;
	}
	return NULL;
}

void substitutes_close(struct substitutes *substitutes)
{
	for (size_t i = 0; i < substitutes->count; i++) {
		struct candidate *candidate = &substitutes->candidates[i];

		if (candidate->font)
			candidate->font->close(candidate->font);
		fc.FcPatternDestroy(candidate->pattern);
	}
	free(substitutes->candidates);
}
