// SPDX-License-Identifier: GPL-2.0-only
/*
 * Python ignores PYTHONPATH under -E and -I, and pipx writes -E into each script's first line. So
 * those flags are taken away, and what they would have done is done to the environment instead.
 */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "system/python.h"
#include "util/file.h"
#include "util/words.h"

/* The kernel reads no more of a first line. */
#define FIRST_LINE_SIZE 256

/* As execvp() would find it. Allocated, or NULL. */
static char *find_program(const char *name)
{
	const char *folders = getenv("PATH") ?: "/bin:/usr/bin";

	if (strchr(name, '/'))
		return access(name, X_OK) ? NULL : formatted("%s", name);
	for (const char *at = folders; at; at = strchr(at, ':'), at += !!at) {
		int length = (int)strcspn(at, ":");
		char *path = formatted("%.*s%s%s", length, at, length ? "/" : "", name);

		if (!access(path, X_OK))
			return path;
		free(path);
	}
	return NULL;
}

/* For a script, the command line that starts its interpreter. Otherwise NULL. */
static char **expand_script(char **words)
{
	static char line[FIRST_LINE_SIZE];
	char *path = find_program(words[0]), **expanded;
	FILE *file = path ? fopen(path, "r") : NULL;
	bool is_script = file && fgets(line, sizeof(line), file) && starts_with(line, "#!");
	size_t count = 0, given = 0;

	if (file)
		fclose(file);
	if (!is_script) {
		free(path);
		return NULL;
	}
	while (words[given])
		given++;
	expanded = allocate(sizeof(line) + given, sizeof(*expanded));
	for (char *rest = line + strlen("#!"), *word; (word = strsep(&rest, " \t\n"));)
		if (*word)
			expanded[count++] = word;
	expanded[count++] = path;
	for (size_t i = 1; i < given; i++)
		expanded[count++] = words[i];
	return expanded;
}

/* Python's own arguments, also behind env. NULL for another program. */
static char **python_arguments(char **words)
{
	if (!strcmp(basename(*words), "env"))
		do
			words++;
		while (*words && (**words == '-' || strchr(*words, '=')));
	return *words && starts_with(basename(*words), "python") ? words + 1 : NULL;
}

static void forget_python_variables(void)
{
	for (char **variable = environ; *variable;) {
		char *name = formatted("%.*s", (int)strcspn(*variable, "="), *variable);

		if (starts_with(name, "PYTHON") && getenv(name) && !unsetenv(name))
			variable = environ;
		else
			variable++;
		free(name);
	}
}

/* Returns whether there were any. */
static bool replace_flags(char **words)
{
	bool found = false, isolated = false;

	for (words = python_arguments(words); words && *words && **words == '-'; words++) {
		/* These letters end Python's flags, or take a value. */
		char *end = *words + 1 + strcspn(*words + 1, "-cmWX");

		for (char *flag = *words + 1; flag < end; flag++) {
			if (*flag == 'S')
				fail(EXIT_USAGE, "with %s, Python would not load what leads luma to the panel",
				     *words);
			if (*flag != 'E' && *flag != 'I')
				continue;
			found = true;
			isolated |= *flag == 'I';
			/* -I includes -s, and -R only asks for Python's default. */
			*flag = *flag == 'I' ? 's' : 'R';
		}
		if (!(*words)[1] || (*end && !strchr("WX", *end)))
			break;
		words += *end && !end[1] && words[1];
	}
	if (found)
		forget_python_variables();
	if (isolated && setenv("PYTHONSAFEPATH", "1", 1))
		fail_errno("cannot set PYTHONSAFEPATH");
	return found;
}

/* A command line that does the same, but heeds the PYTHONPATH that is set after this. */
char **python_heed_path(char **words)
{
	char **expanded = expand_script(words);

	if (expanded && replace_flags(expanded))
		return expanded;
	replace_flags(words);
	return words;
}
