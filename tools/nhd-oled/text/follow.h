/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TEXT_FOLLOW_H
#define TEXT_FOLLOW_H

#include "text/page.h"

void follow_input(struct page *page);

#endif
