# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Shared by the set-up scripts. Each prints its result's path, and progress on standard error.

set -euo pipefail
shopt -s inherit_errexit

SETUP=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
TOP=${SETUP%/scripts/setup}
CACHE=${NHD_OLED_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/nhd-oled}
export TOP
mkdir -p "$CACHE"

say() {
	printf '[%3ds] %s\n' "$SECONDS" "$*" >&2
}

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

# logged LOG COMMAND...: quiet unless the command fails.
logged() {
	local log=$1
	shift
	"$@" >>"$log" 2>&1 || {
		tail -n 30 "$log" >&2
		die "$1 failed; the whole log is $log"
	}
}

digest() {
	sha256sum | cut -c1-12
}

# cached DIR FUNCTION [ARG...]: fills DIR once. An interrupted attempt starts again.
cached() {
	local dir=$1
	shift
	(
		flock 9
		[ ! -e "$dir/.complete" ] || exit 0
		rm -rf "$dir" "$dir.log"
		mkdir -p "$dir"
		cd "$dir"
		"$@" >&2
		touch .complete
	) 9>"$dir.lock"
}
