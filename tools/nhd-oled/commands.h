/* SPDX-License-Identifier: GPL-2.0-only */
/* The subcommands. Each returns its exit status. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "options.h"

int run_list(const struct options *options);
int run_size(const struct options *options);
int run_text(const struct options *options);
int run_image(const struct options *options);
int run_clear(const struct options *options);
int run_pattern(const struct options *options);
int run_brightness(const struct options *options);
int run_console(const struct options *options);
int run_luma(const struct options *options);
int run_lend(const struct options *options);
int run_serial_lcd(const struct options *options);
int run_wiring(const struct options *options);
int run_report(const struct options *options);
int run_doctor(const struct options *options);
int run_bench(const struct options *options);
int run_font_list(const struct options *options);
int run_font_dump(const struct options *options);
int run_font_show(const struct options *options);
int run_font_export(const struct options *options);
int run_font_verify(const struct options *options);

struct font_list;

/* What font export and console --font share. */
void export_fonts(const struct font_list *list, const char *range, enum font_format format,
		  const char *path);

#endif
