/* SPDX-License-Identifier: GPL-2.0-only */
/* Output pins through the kernel's own interface, since libgpiod's differs between releases. */
#ifndef SYSTEM_GPIO_H
#define SYSTEM_GPIO_H

#include <stdbool.h>

int gpio_claim_high(const char *chip, int pin, const char *role);
void gpio_set(int line, bool high);

#endif
