# SPDX-License-Identifier: GPL-2.0-only

# Out of tree there is no Kconfig, so build everything.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_NHD_OLED_CORE := m
CONFIG_NHD_OLED_US2066 := m
CONFIG_NHD_OLED_MULTIFONT := m
ifneq ($(CONFIG_DRM),)
CONFIG_NHD_OLED_DRM := m
CONFIG_NHD_OLED_SSD1305 := m
CONFIG_NHD_OLED_SSD1306 := m
CONFIG_NHD_OLED_SSD1309 := m
CONFIG_NHD_OLED_SSD1322 := m
CONFIG_NHD_OLED_SSD1325 := m
CONFIG_NHD_OLED_SSD1327 := m
CONFIG_NHD_OLED_SSD1351 := m
endif
endif

# For drivers/compat.h: nhd-have FEATURE, HEADER, TEXT
nhd-have = $(shell grep -qs '$(3)' $(srctree)/include/$(2) && echo -DNHD_HAVE_$(1))
subdir-ccflags-y := \
	$(call nhd-have,ATOMIC_COMMIT,drm/drm_atomic.h,^struct drm_atomic_commit ) \
	$(call nhd-have,CLIENTS_DIRECTORY,drm/clients/drm_client_setup.h,drm_client_setup) \
	$(call nhd-have,CREATE_STATE,drm/drm_atomic_state_helper.h,connector_create_state) \
	$(call nhd-have,GPIO_SET_RESULT,linux/gpio/consumer.h,^int gpiod_set_value_cansleep) \
	$(call nhd-have,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup\>) \
	$(call nhd-have,MAPPING_WRPROTECT,linux/rmap.h,mapping_wrprotect_range) \
	$(call nhd-have,PLATFORM_MOD_NAME,linux/platform_device.h,__platform_driver_register.drv.*MODNAME)

include $(foreach part,bus font picture text,$(src)/drivers/$(part)/objects.mk)

obj-$(CONFIG_NHD_OLED_CORE) += nhd-oled-core.o
nhd-oled-core-y := $(addprefix drivers/bus/,$(nhd-bus)) \
	$(addprefix drivers/core/,backlight.o driver.o identity.o lifecycle.o settings.o update.o)

obj-$(CONFIG_NHD_OLED_DRM) += nhd-oled-drm.o
nhd-oled-drm-y := $(addprefix drivers/picture/,$(nhd-picture)) drivers/panels/chip.o \
	$(addprefix drivers/drm/,display.o fbdev.o glass.o kms.o look.o mode.o paint.o) \
	$(addprefix drivers/drm/,plane.o share.o tone.o vblank.o view.o)

obj-$(CONFIG_NHD_OLED_SSD1305) += nhd-ssd1305.o
nhd-ssd1305-y := drivers/panels/ssd1305.o

obj-$(CONFIG_NHD_OLED_SSD1306) += nhd-ssd1306.o
nhd-ssd1306-y := drivers/panels/ssd1306.o

obj-$(CONFIG_NHD_OLED_SSD1309) += nhd-ssd1309.o
nhd-ssd1309-y := drivers/panels/ssd1309.o

obj-$(CONFIG_NHD_OLED_SSD1322) += nhd-ssd1322.o
nhd-ssd1322-y := drivers/panels/ssd1322.o

obj-$(CONFIG_NHD_OLED_SSD1325) += nhd-ssd1325.o
nhd-ssd1325-y := drivers/panels/ssd1325.o

obj-$(CONFIG_NHD_OLED_SSD1327) += nhd-ssd1327.o
nhd-ssd1327-y := drivers/panels/ssd1327.o

obj-$(CONFIG_NHD_OLED_SSD1351) += nhd-ssd1351.o
nhd-ssd1351-y := drivers/panels/ssd1351.o

obj-$(CONFIG_NHD_OLED_US2066) += nhd-us2066.o
nhd-us2066-y := $(addprefix drivers/text/,$(nhd-text))

obj-$(CONFIG_NHD_OLED_MULTIFONT) += nhd-multifont.o
nhd-multifont-y := $(addprefix drivers/font/,$(nhd-font))
