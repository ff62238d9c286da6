// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "system/script.h"

#define MOST_WORDS	8

int run_wiring(const struct options *options)
{
	char *output = options->output ? formatted("--output=%s", options->output) : NULL;
	char *words[MOST_WORDS] = { script_find("wiring"), output };
	char **rest = words + (output ? 2 : 1);
	int status;

	*rest++ = "--";
	memcpy(rest, options->arguments, options->argument_count * sizeof(*rest));
	status = script_run(words);
	free(words[0]);
	free(output);
	if (status < 0)
		fail(EXIT_FAILURE, "cannot show the wiring: " SCRIPTS_MISSING);
	return status;
}
