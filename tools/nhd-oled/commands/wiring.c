// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>

#include "commands.h"
#include "system/run.h"
#include "system/script.h"

#define MOST_WORDS	8

int run_wiring(const struct options *options)
{
	char *output = options->output ? formatted("--output=%s", options->output) : NULL;
	char *words[MOST_WORDS] = { script_find("wiring"), output };
	char **rest = words + (output ? 2 : 1);
	int status;

	*rest++ = "--";
	for (int i = 0; i < options->argument_count; i++)
		rest[i] = options->arguments[i];
	status = run_and_wait(words);
	free(words[0]);
	free(output);
	if (status < 0)
		fail(EXIT_FAILURE, "cannot show the wiring: " SCRIPTS_MISSING);
	return status;
}
