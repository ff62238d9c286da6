/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The little that is used of librsvg's, cairo's and GLib's stable interfaces.
 * Their own headers would add the X11 and GNOME development packages to every installation.
 */
#ifndef IMAGE_RSVG_H
#define IMAGE_RSVG_H

#include <stddef.h>
#include <stdint.h>

#define CAIRO_FORMAT_ARGB32 0

struct rsvg;
struct cairo;
struct cairo_surface;

struct g_error {
	uint32_t domain;
	int code;
	char *message;
};

struct rsvg_rectangle {
	double x;
	double y;
	double width;
	double height;
};

struct rsvg_dimensions {
	int width;
	int height;
	double em;
	double ex;
};

struct rsvg *rsvg_handle_new_from_data(const uint8_t *data, size_t size, struct g_error **error);
void rsvg_handle_set_dpi(struct rsvg *svg, double dpi);
int rsvg_handle_get_intrinsic_size_in_pixels(struct rsvg *svg, double *width, double *height);
void rsvg_handle_get_intrinsic_dimensions(struct rsvg *svg, int *has_width, void *width,
					  int *has_height, void *height, int *has_view_box,
					  struct rsvg_rectangle *view_box);
void rsvg_handle_get_dimensions(struct rsvg *svg, struct rsvg_dimensions *dimensions);
int rsvg_handle_render_document(struct rsvg *svg, struct cairo *cairo,
				const struct rsvg_rectangle *viewport, struct g_error **error);

struct cairo_surface *cairo_image_surface_create_for_data(uint8_t *data, int format, int width,
							  int height, int stride);
struct cairo *cairo_create(struct cairo_surface *surface);
void cairo_translate(struct cairo *cairo, double x, double y);
void cairo_scale(struct cairo *cairo, double x, double y);
void cairo_rectangle(struct cairo *cairo, double x, double y, double width, double height);
void cairo_clip(struct cairo *cairo);
void cairo_surface_flush(struct cairo_surface *surface);

#endif
