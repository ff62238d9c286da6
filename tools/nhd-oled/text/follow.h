/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TEXT_FOLLOW_H
#define TEXT_FOLLOW_H

#include "text/textbox.h"

void follow_input(struct textbox *box);

#endif
