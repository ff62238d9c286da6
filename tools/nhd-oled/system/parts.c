// SPDX-License-Identifier: GPL-2.0-only
/* The rule by which a typed name means a part is also that of tools/python/nhd_oled/names.py. */

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/text/modules.h"
#include "system/other_chips.h"
#include "system/parts.h"
#include "util/file.h"
#include "util/words.h"

#define KEY_SIZE		64
#define SHORTEST_FRAGMENT	3
#define MOST_EDITS		3

#define CHARACTER_ROW(name, glass, ...) \
	{ .number = (name), .characters = (glass), .row = NHD_PART(name, glass, __VA_ARGS__) },

#define for_each_part(family, part)					\
	for ((family) = families; (family); (family) = (family)->next)	\
		for ((part) = (family)->parts; (part)->number; (part)++)

static const struct part character_parts[] = { US2066_PARTS(CHARACTER_ROW) { } };
static struct family character_family = { "nhd-us2066", NULL, &us2066_spec, character_parts };
static struct family *families = &character_family;

void parts_add_family(struct family *family)
{
	family->next = families;
	families = family;
}

/* Case, punctuation and Newhaven's prefixes do not count. Returns a place in @key. */
static const char *make_key(char key[static KEY_SIZE], const char *name, size_t length)
{
	size_t used = 0;

	for (size_t i = 0; i < length && used < KEY_SIZE - 1; i++)
		if (!strchr("-_.,", name[i]) && !isspace((unsigned char)name[i]))
			key[used++] = (char)tolower((unsigned char)name[i]);
	key[used] = '\0';
	key += starts_with(key, "newhaven") ? strlen("newhaven") : 0;
	return key + (starts_with(key, "nhd") ? strlen("nhd") : 0);
}

/* The fewest characters to add, drop or change. In @name, ? stands for any letter. */
static int count_edits(const char *typed, const char *name)
{
	int length = (int)strlen(typed), costs[KEY_SIZE];

	for (int i = 0; i < KEY_SIZE; i++)
		costs[i] = i;
	for (; *name; name++) {
		int diagonal = costs[0]++;

		for (int i = 0; i < length; i++) {
			bool same = *name == '?' ? typed[i] >= 'a' && typed[i] <= 'z' :
						   typed[i] == *name;
			int changed = diagonal + !same;

			diagonal = costs[i + 1];
			costs[i + 1] = MIN(changed, MIN(diagonal, costs[i]) + 1);
		}
	}
	return costs[length];
}

static int lacks_start(const char *typed, const char *name)
{
	return strlen(typed) < SHORTEST_FRAGMENT || !starts_with(name, typed);
}

static int lacks_fragment(const char *typed, const char *name)
{
	return strlen(typed) < SHORTEST_FRAGMENT || !strstr(name, typed);
}

static int lacks_mark(const char *typed, const char *mark)
{
	return !strstr(typed, mark);
}

typedef int measure_fn(const char *typed, const char *name);

/* The least for any of @names, which are apart by spaces. */
static int least_of(measure_fn *measure, const char *given, const char *names)
{
	char given_key[KEY_SIZE], name_key[KEY_SIZE];
	const char *typed = make_key(given_key, given, strlen(given));
	int least = INT_MAX;

	while (names && *names) {
		size_t length = strcspn(names, " ");
		int found = measure(typed, make_key(name_key, names, length));

		least = MIN(least, found);
		names += length + !!names[length];
	}
	return least;
}

static int least_for_part(measure_fn *measure, const char *given, const struct part *part)
{
	int own = least_of(measure, given, part->number);
	int other = least_of(measure, given, part->row.aliases);

	return MIN(own, other);
}

/* For a name that the kernel gave, which is exact. NULL if it is none of ours. */
const struct part *part_named(const char *number, const struct family **family)
{
	const struct part *part;

	for_each_part(*family, part)
		if (!strcmp(part->number, number))
			return part;
	return NULL;
}

/* By any of its names. NULL if it is none of ours. */
const struct part *part_find(const char *number, const struct family **family)
{
	const struct part *part = part_named(number, family);

	if (part)
		return part;
	for_each_part(*family, part)
		if (!least_for_part(count_edits, number, part))
			return part;
	return NULL;
}

static int compare_names(const void *one, const void *other)
{
	return strcmp(*(const char *const *)one, *(const char *const *)other);
}

/* Allocated. NULL if no part has that @distance. */
static char *did_you_mean(measure_fn *measure, const char *given, int distance)
{
	const struct family *family;
	const struct part *part;
	const char **near = NULL;
	struct draft question;
	size_t count = 0;

	for_each_part(family, part) {
		if (least_for_part(measure, given, part) != distance)
			continue;
		near = make_room(near, count, sizeof(*near));
		near[count++] = part->number;
	}
	if (!count)
		return NULL;
	qsort(near, count, sizeof(*near), compare_names);
	fputs("is not a supported part; did you mean", draft_open(&question));
	for (size_t i = 0; i < count; i++)
		fprintf(question.stream, "%s %s%s", i ? " or" : "", near[i], i + 1 < count ? "" : "?");
	fclose(question.stream);
	free(near);
	return question.data;
}

static char *list_all(void)
{
	const struct family *family;
	const struct part *part;
	struct draft choices;

	fputs("is not a supported part. Choose from", draft_open(&choices));
	for_each_part(family, part)
		fprintf(choices.stream, " %s", part->number);
	fclose(choices.stream);
	return choices.data;
}

char *part_advice(const char *given)
{
	char *advice;

	for (size_t i = 0; i < ARRAY_SIZE(other_chips); i++)
		if (!least_of(lacks_mark, given, other_chips[i].marks))
			return formatted("has %s, which nhd-oled does not drive. %s.",
					 other_chips[i].chip, other_chips[i].advice);
	advice = did_you_mean(lacks_start, given, 0) ?: did_you_mean(lacks_fragment, given, 0);
	for (int edits = 1; edits <= MOST_EDITS && !advice; edits++)
		advice = did_you_mean(count_edits, given, edits);
	return advice ?: list_all();
}

const struct part *part_from_user(const char *number, const struct family **family)
{
	const struct part *part = part_find(number, family);

	if (!part)
		fail(EXIT_USAGE, "'%s' %s", number, part_advice(number));
	return part;
}
