#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# usage: status.sh [DEVICE]
# Shows the host name and kernel on the character display.
set -eu

# A form feed clears the display.
printf '\f%.20s\n%.20s\nAll is well' "$(uname -n)" "$(uname -r)" >"${1:-/dev/nhd-oled/text}"
