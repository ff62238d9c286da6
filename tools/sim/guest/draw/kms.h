/* SPDX-License-Identifier: GPL-2.0-only */
/* The open card, for the two files that use it. */
#ifndef KMS_H
#define KMS_H

#include <drm.h>
#include <sys/ioctl.h>

#include "draw.h"

#define POINTER(object)	((uintptr_t)(object))
#define DRM(request, ...) check(ioctl(card, DRM_IOCTL_##request, __VA_ARGS__), #request)
#define MAX_PROPERTIES	32
#define BUFFERS		4

struct buffer {
	struct surface surface;
	uint8_t *memory;
	size_t size;
	uint32_t handle;
	uint32_t id;
};

struct request {
	uint32_t objects[MAX_PROPERTIES], counts[MAX_PROPERTIES], properties[MAX_PROPERTIES];
	uint64_t values[MAX_PROPERTIES];
	uint32_t count;
	uint32_t flags;
};

extern int card;
extern uint32_t plane, crtc, connector;
extern struct drm_mode_modeinfo mode;
extern struct buffer buffers[BUFFERS];

/*
 * Replaces the buffer's memory, and leaves its framebuffer alone. @imported is 0 for a dumb buffer,
 * 1 for a dma-buf from the system heap, or else the descriptor of one.
 */
void allocate(struct buffer *buffer, size_t size, int imported);
uint32_t make_blob(const void *bytes, size_t length);
void add(struct request *request, uint32_t object, const char *name, uint64_t value);
void commit(const struct request *request);

#endif
