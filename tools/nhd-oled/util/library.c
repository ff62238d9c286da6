// SPDX-License-Identifier: GPL-2.0-only

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "util/library.h"
#include "util/memory.h"

#define MISSING "%s needs %s: install the package %s (%s)"

/* Tries once. */
bool library_load(struct library *library)
{
	const char *name = library->names;
	void **slot = library->functions, *handle;

	if (library->loaded || library->failure)
		return library->loaded;
	handle = dlopen(library->file, RTLD_LAZY);
	while (handle && *name && (*slot++ = dlsym(handle, name)))
		name += strlen(name) + 1;
	library->loaded = !*name;
	if (library->loaded)
		return true;
	library->failure = formatted("%s", dlerror());
	/* The loader sets no errno, and has only these words for it. */
	if (strcasestr(library->failure, "cannot allocate") || strstr(library->failure, "to map") ||
	    strstr(library->failure, "cannot map") || strstr(library->failure, "out of memory"))
		fail(EXIT_FAILURE, "out of memory (%s)", library->failure);
	return false;
}

void library_require(struct library *library, const char *purpose)
{
	if (!library_load(library))
		fail(EXIT_FAILURE, MISSING, purpose, library->file, library->package,
		     library->failure);
}

/* Warns once. */
bool library_load_or_warn(struct library *library, const char *purpose)
{
	if (!library->failure && !library_load(library))
		warning(MISSING, purpose, library->file, library->package, library->failure);
	return library->loaded;
}
