// SPDX-License-Identifier: GPL-2.0-only
/* Drawing through /dev/dri/cardN, on a device with one plane, CRTC and connector. */

#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/dma-heap.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "kms.h"

int card = -1;
uint32_t plane, crtc, connector;
struct drm_mode_modeinfo mode;
struct buffer buffers[BUFFERS];

static struct drm_mode_get_connector output;

uint32_t make_blob(const void *bytes, size_t length)
{
	struct drm_mode_create_blob blob = { .data = POINTER(bytes), .length = length };

	DRM(MODE_CREATEPROPBLOB, &blob);
	return blob.blob_id;
}

static void release(struct buffer *buffer)
{
	if (buffer->memory) {
		munmap(buffer->memory, buffer->size);
		/* This fails if the device has gone, and closing the card then does it. */
		ioctl(card, DRM_IOCTL_GEM_CLOSE, &(struct drm_gem_close){ .handle = buffer->handle });
	}
	*buffer = (struct buffer){ .id = buffer->id };
}

static void close_card(const struct arguments *arguments)
{
	for (int i = 0; i < BUFFERS; i++)
		release(&buffers[i]);
	close(card);
	card = -1;
}

static void open_card(const struct arguments *arguments)
{
	struct drm_mode_get_plane_res planes = { .plane_id_ptr = POINTER(&plane), .count_planes = 1 };
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = POINTER(&crtc), .count_crtcs = 1,
		.connector_id_ptr = POINTER(&connector), .count_connectors = 1,
	};

	close_card(arguments);
	card = open_matching(arguments->text, O_RDWR);
	DRM(SET_CLIENT_CAP, &(struct drm_set_client_cap){ DRM_CLIENT_CAP_ATOMIC, 1 });
	DRM(MODE_GETRESOURCES, &resources);
	DRM(MODE_GETPLANERESOURCES, &planes);
	DRM(MODE_GETCONNECTOR, &(struct drm_mode_get_connector){ .connector_id = connector });
	output = (struct drm_mode_get_connector) {
		.connector_id = connector, .modes_ptr = POINTER(&mode), .count_modes = 1,
	};
	DRM(MODE_GETCONNECTOR, &output);
}

static void print_mode(const struct arguments *arguments)
{
	printf("%u %u %.2f %u %u\n", mode.hdisplay, mode.vdisplay,
	       mode.clock * 1000.0 / mode.htotal / mode.vtotal, output.mm_width, output.mm_height);
}

static uint8_t *map_dumb(size_t size, uint32_t *handle)
{
	struct drm_mode_create_dumb dumb = { .width = 1024, .height = size / 4096 + 1, .bpp = 32 };
	struct drm_mode_map_dumb map = { 0 };

	DRM(MODE_CREATE_DUMB, &dumb);
	map.handle = dumb.handle;
	DRM(MODE_MAP_DUMB, &map);
	*handle = dumb.handle;
	return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, card, (off_t)map.offset);
}

static int from_heap(size_t size)
{
	struct dma_heap_allocation_data allocation = { .len = size, .fd_flags = O_RDWR };
	int heap = (int)check(open("/dev/dma_heap/system", O_RDWR), "/dev/dma_heap/system");

	check(ioctl(heap, DMA_HEAP_IOCTL_ALLOC, &allocation), "DMA_HEAP_IOCTL_ALLOC");
	close(heap);
	return (int)allocation.fd;
}

static uint8_t *map_imported(size_t size, int source, uint32_t *handle)
{
	struct drm_prime_handle prime = { .fd = source == 1 ? from_heap(size) : dup(source) };
	uint8_t *memory;
	int imported;

	imported = ioctl(card, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime);
	memory = imported ? MAP_FAILED :
			    mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, prime.fd, 0);
	close(prime.fd);
	*handle = prime.handle;
	return memory;
}

void allocate(struct buffer *buffer, size_t size, int imported)
{
	uint8_t *memory;

	release(buffer);
	memory = imported ? map_imported(size, imported, &buffer->handle) :
			    map_dumb(size, &buffer->handle);
	check(memory == MAP_FAILED ? -1 : 0, "mmap");
	buffer->memory = memory;
	buffer->size = size;
}

static void make_buffer(const struct arguments *arguments)
{
	const long *given = arguments->numbers;
	struct buffer *buffer = &buffers[given[0]];
	struct drm_mode_fb_cmd2 fb = {
		.pixel_format = given[1] == 16 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888,
		.width = given[2], .height = given[3], .offsets = { given[5] },
		.pitches = { given[2] * given[1] / 8 + given[4] },
	};
	size_t size = fb.offsets[0] + (size_t)fb.pitches[0] * fb.height;

	allocate(buffer, size, (int)given[6]);
	fb.handles[0] = buffer->handle;
	/* Light the padding, so that reading it shows. */
	memset(buffer->memory, 0xff, size);
	buffer->surface =
		(struct surface){ buffer->memory + fb.offsets[0], fb.pitches[0], given[1] / 8 };
	fill_box(&buffer->surface, (long[]){ 0, 0, given[2], given[3] }, 0);
	DRM(MODE_ADDFB2, &fb);
	buffer->id = fb.fb_id;
}

static void put(const struct arguments *arguments)
{
	put_box(&buffers[arguments->numbers[0]].surface, arguments->numbers + 1);
}

static void fill(const struct arguments *arguments)
{
	fill_box(&buffers[arguments->numbers[0]].surface, arguments->numbers + 1,
		 arguments->numbers[5]);
}

static uint32_t find_property(uint32_t object, const char *name)
{
	uint32_t ids[MAX_PROPERTIES] = { 0 };
	uint64_t values[MAX_PROPERTIES];
	struct drm_mode_obj_get_properties list = {
		.props_ptr = POINTER(ids), .prop_values_ptr = POINTER(values),
		.count_props = MAX_PROPERTIES, .obj_id = object,
	};

	DRM(MODE_OBJ_GETPROPERTIES, &list);
	for (uint32_t i = 0; i < list.count_props; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		DRM(MODE_GETPROPERTY, &property);
		if (!strcmp(property.name, name))
			return ids[i];
	}
	errno = ENOENT;
	return check(-1, name);
}

void add(struct request *request, uint32_t object, const char *name, uint64_t value)
{
	uint32_t property = find_property(object, name);

	request->objects[request->count] = object;
	request->counts[request->count] = 1;
	request->properties[request->count] = property;
	request->values[request->count++] = value;
}

void commit(const struct request *request)
{
	struct drm_mode_atomic atomic = {
		.flags = request->flags, .count_objs = request->count,
		.objs_ptr = POINTER(request->objects), .count_props_ptr = POINTER(request->counts),
		.props_ptr = POINTER(request->properties), .prop_values_ptr = POINTER(request->values),
	};

	DRM(MODE_ATOMIC, &atomic);
}

static void show(const struct arguments *arguments)
{
	struct drm_mode_crtc setting = {
		.crtc_id = crtc, .fb_id = buffers[arguments->numbers[0]].id,
		.x = arguments->numbers[1], .y = arguments->numbers[2],
		.set_connectors_ptr = POINTER(&connector), .count_connectors = 1,
		.mode = mode, .mode_valid = 1,
	};

	DRM(MODE_SETCRTC, &setting);
}

static void commit_damage(const struct arguments *arguments)
{
	struct drm_mode_rect clips[MAX_NUMBERS / 4];
	const long *box = arguments->numbers + 1;
	int count = (arguments->count - 1) / 4;
	struct request request = { .flags = DRM_MODE_ATOMIC_ALLOW_MODESET };
	struct drm_mode_destroy_blob blob;

	for (int i = 0; i < count; i++, box += 4)
		clips[i] = (struct drm_mode_rect){ (int)box[0], (int)box[1], (int)(box[0] + box[2]),
						   (int)(box[1] + box[3]) };
	blob.blob_id = make_blob(clips, count * sizeof(*clips));
	add(&request, plane, "FB_ID", buffers[arguments->numbers[0]].id);
	add(&request, plane, "FB_DAMAGE_CLIPS", blob.blob_id);
	commit(&request);
	DRM(MODE_DESTROYPROPBLOB, &blob);
}

static void dirty(const struct arguments *arguments)
{
	const long *box = arguments->numbers + 1;
	struct drm_clip_rect clip = { box[0], box[1], box[0] + box[2], box[1] + box[3] };
	struct drm_mode_fb_dirty_cmd command = { .fb_id = buffers[arguments->numbers[0]].id };

	if (arguments->count > 1) {
		command.clips_ptr = POINTER(&clip);
		command.num_clips = 1;
	}
	DRM(MODE_DIRTYFB, &command);
}

static void flip(const struct arguments *arguments)
{
	struct drm_mode_crtc_page_flip request = {
		.crtc_id = crtc, .fb_id = buffers[arguments->numbers[0]].id,
		.flags = DRM_MODE_PAGE_FLIP_EVENT,
	};
	uint64_t start = now_ns(), blocked;
	struct drm_event_vblank event;

	DRM(MODE_PAGE_FLIP, &request);
	blocked = now_ns() - start;
	check(read(card, &event, sizeof(event)), "read");
	if (arguments->numbers[1] == 2)
		printf("%" PRIu64 " %" PRIu64 "\n", blocked / 1000, (now_ns() - start) / 1000);
	if (arguments->numbers[1] == 1)
		printf("%u %" PRIu64 " %" PRIu64 "\n", event.sequence,
		       event.tv_sec * (uint64_t)1000000 + event.tv_usec, now_ns() / 1000);
}

static void set_active(const struct arguments *arguments)
{
	struct request request = { .flags = DRM_MODE_ATOMIC_ALLOW_MODESET };

	add(&request, crtc, "ACTIVE", arguments->numbers[0]);
	commit(&request);
}

static void set_dpms(const struct arguments *arguments)
{
	struct drm_mode_connector_set_property setting = {
		arguments->numbers[0], find_property(connector, "DPMS"), connector
	};

	DRM(MODE_SETPROPERTY, &setting);
}

static void disable_plane(const struct arguments *arguments)
{
	DRM(MODE_SETPLANE, &(struct drm_mode_set_plane){ .plane_id = plane });
}

const struct command kms_commands[] = {
	{ "card", open_card },		/* DEVICE */
	{ "card-close", close_card },
	{ "mode", print_mode },		/* prints size, refresh rate and millimetres */
	{ "buffer", make_buffer },	/* BUFFER BITS WIDTH HEIGHT [PADDING OFFSET IMPORTED] */
	{ "put", put },			/* BUFFER X Y WIDTH HEIGHT: data */
	{ "fill", fill },		/* BUFFER X Y WIDTH HEIGHT COLOUR */
	{ "show", show },		/* BUFFER [X Y] */
	{ "damage", commit_damage },	/* BUFFER, then X Y WIDTH HEIGHT for each clip */
	{ "dirty", dirty },		/* BUFFER [X Y WIDTH HEIGHT] */
	{ "flip", flip },		/* BUFFER [1: print the sequence, its time and now;
					 * 2: microseconds in the call, and until the event] */
	{ "active", set_active },	/* 0 or 1 */
	{ "dpms", set_dpms },		/* LEVEL */
	{ "plane-off", disable_plane },
	{ NULL, NULL }
};
