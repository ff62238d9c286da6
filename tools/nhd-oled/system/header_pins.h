/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A program that writes a Pi's registers changes what the bus's pins do, and the bcm2835 library
 * leaves them as inputs. The kernel sets them only at boot, so the bus would stay dead.
 */
#ifndef SYSTEM_HEADER_PINS_H
#define SYSTEM_HEADER_PINS_H

#define HEADER_PINS 28

/* A digit for each pin, or nothing where there is no /dev/gpiomem, as on a Pi 5. */
void header_pins_read(char functions[static HEADER_PINS + 1]);
void header_pins_restore(const char *functions, const char *device_name);

#endif
