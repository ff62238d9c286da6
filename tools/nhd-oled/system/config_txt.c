// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "system/config_txt.h"
#include "system/sysfs.h"

#define DEEPEST_INCLUDE	8

/* The names of the boards that pass each model filter. */
static const char *const model_filters[][2] = {
	{ "[pi0]", "Zero*" },
	{ "[pi0w]", "Zero ?(2 )W*" },
	{ "[pi02]", "Zero 2*" },
	{ "[pi1]", "@(Model|Compute Module Rev)*" },
	{ "[pi2]", "2*" },
	{ "[pi3]", "?(Compute Module )3*" },
	{ "[pi3+]", "?(Compute Module )3*@(Plus|+)*" },
	{ "[pi4]", "?(Compute Module )4*" },
	{ "[pi400]", "400*" },
	{ "[pi5]", "?(Compute Module )5*" },
	{ "[pi500]", "500*" },
	{ "[cm1]", "Compute Module Rev*" },
	{ "[cm3]", "Compute Module 3*" },
	{ "[cm3+]", "Compute Module 3 Plus*" },
	{ "[cm4]", "Compute Module 4 *" },
	{ "[cm4s]", "Compute Module 4S*" },
	{ "[cm5]", "Compute Module 5*" },
};

struct reader {
	struct config config;
	char model[ATTRIBUTE_SIZE];
	const char *failed_model;
	bool is_under_none;
};

/* A filter that cannot be judged from here, such as one on a pin's level, counts as passed. */
static void apply_filter(struct reader *reader, const char *text)
{
	const char *board = reader->model + strlen("Raspberry Pi ");

	if (!strncasecmp(text, "[all]", strlen("[all]"))) {
		reader->failed_model = NULL;
		reader->is_under_none = false;
	}
	reader->is_under_none |= !strncasecmp(text, "[none]", strlen("[none]"));
	if (!starts_with(reader->model, "Raspberry Pi "))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(model_filters); i++) {
		const char *filter = model_filters[i][0], *boards = model_filters[i][1];

		if (!strncasecmp(text, filter, strlen(filter)))
			reader->failed_model = fnmatch(boards, board, FNM_EXTMATCH) ? filter : NULL;
	}
}

static char *trim(char *line)
{
	size_t length = strlen(line);

	while (length && isspace((unsigned char)line[length - 1]))
		line[--length] = '\0';
	return line + strspn(line, " \t");
}

/* NOLINTNEXTLINE(misc-no-recursion): DEEPEST_INCLUDE bounds it */
static void read_file(struct reader *reader, const char *name, int depth)
{
	struct config *config = &reader->config;
	char *path = formatted("%s/%s", config->directory, name), *line = NULL;
	FILE *file = depth < DEEPEST_INCLUDE ? fopen(path, "r") : NULL;
	size_t room = 0;

	for (int number = 1; file && getline(&line, &room, file) >= 0; number++) {
		const char *failed = reader->is_under_none ? "[none]" : reader->failed_model;
		char *text = trim(line);

		if (*text == '[') {
			apply_filter(reader, text);
		} else if (starts_with(text, "include") && isblank((unsigned char)text[7])) {
			if (!failed)
				read_file(reader, trim(text + strlen("include")), depth + 1);
		} else if (*text && *text != '#') {
			config->lines = make_room(config->lines, config->count,
						  sizeof(*config->lines));
			config->lines[config->count++] = (struct config_line) {
				.place = formatted("%s, line %d", path, number),
				.text = formatted("%s", text),
				.is_too_long = strlen(line) > CONFIG_LONGEST_LINE,
				.failed_filter = failed,
			};
		}
	}
	if (file)
		fclose(file);
	free(line);
	free(path);
}

struct config config_read(void)
{
	glob_t found = find_paths("%s/boot/{firmware/,}config.txt", system_root());
	struct reader reader = { };

	if (found.gl_pathc) {
		const char *path = found.gl_pathv[0];

		reader.config.path = formatted("%s", path);
		reader.config.directory = formatted("%.*s", (int)(strrchr(path, '/') - path), path);
		read_attribute(reader.model, "%s/sys/firmware/devicetree/base/model",
			       system_root());
		read_file(&reader, "config.txt", 0);
	}
	globfree(&found);
	return reader.config;
}

void config_free(struct config *config)
{
	for (size_t i = 0; i < config->count; i++) {
		free(config->lines[i].place);
		free(config->lines[i].text);
	}
	free(config->lines);
	free(config->directory);
	free(config->path);
}

/* Filters that cannot be judged may leave several values; /chosen has the one that was taken. */
static void read_prefix(const struct config *config, const char *key,
			char prefix[static ATTRIBUTE_SIZE], const char *otherwise)
{
	char chosen[ATTRIBUTE_SIZE];
	bool is_chosen = read_attribute(chosen, "%s/sys/firmware/devicetree/base/chosen/%s",
					system_root(), key);
	const char *value = otherwise;

	for (size_t i = 0; i < config->count; i++) {
		const char *text = config->lines[i].text;

		if (!config->lines[i].failed_filter && starts_with(text, key) &&
		    text[strlen(key)] == '=')
			value = is_chosen && *chosen ? chosen : text + strlen(key) + 1;
	}
	snprintf(prefix, ATTRIBUTE_SIZE, "%s", value);
}

/* Where the firmware looks for an overlay. A name with a dot is a whole file name. Allocated. */
char *config_overlay_file(const struct config *config, const char *name)
{
	char system[ATTRIBUTE_SIZE], folder[ATTRIBUTE_SIZE];

	read_prefix(config, "os_prefix", system, "");
	read_prefix(config, "overlay_prefix", folder, "overlays/");
	if (!path_exists("%s/%s%sREADME", config->directory, system, folder))
		*system = '\0';
	return formatted("%s/%s%s%s%s", config->directory, system, folder, name,
			 strchr(name, '.') ? "" : ".dtbo");
}
