// SPDX-License-Identifier: GPL-2.0-only

#include <libgen.h>
#include <stdlib.h>

#include "system/script.h"
#include "system/sysfs.h"

/* From the command's own folder, where it is installed or built. Allocated, or NULL. */
char *script_find(const char *name)
{
	char *program = resolve_path("/proc/self/exe"), *path = NULL;

	if (program) {
		const char *home = dirname(program);

		path = resolve_path("%s/../share/nhd-oled/scripts/%s", home, name) ?:
		       resolve_path("%s/../../scripts/%s", home, name);
	}
	free(program);
	return path;
}
