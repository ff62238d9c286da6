/* SPDX-License-Identifier: GPL-2.0-only */
/* Libraries that are loaded only when a format or a font needs them. */
#ifndef UTIL_LIBRARY_H
#define UTIL_LIBRARY_H

#include <stdbool.h>

struct library {
	const char *file;
	/* Debian's name for it. */
	const char *package;
	/* Each ends with a NUL, and has its pointer in @functions. */
	const char *names;
	void *functions;
	bool loaded;
	char *failure;
};

#define LIBRARY_POINTER(function)	typeof(function) *(function);
#define LIBRARY_NAME(function)		#function "\0"

/* Once name_library is loaded, name.function() calls each function that @list names. */
#define DEFINE_LIBRARY(name, file, package, list)	\
	static struct { list(LIBRARY_POINTER) } (name);	\
	static struct library name##_library = { file, package, list(LIBRARY_NAME), &(name) }

bool library_load(struct library *library);
void library_require(struct library *library, const char *purpose);
bool library_load_or_warn(struct library *library, const char *purpose);

#endif
