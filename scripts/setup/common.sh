# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Shared by the set-up scripts. Each prints its result's path, and progress on standard error.

set -euo pipefail
shopt -s inherit_errexit

SETUP=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd -P)
TOP=${SETUP%/scripts/setup}
CACHE=${NHD_OLED_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/nhd-oled}
KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
PROGRESS_SECONDS=${NHD_OLED_PROGRESS_SECONDS:-10}
STALL_SECONDS=${NHD_OLED_STALL_SECONDS:-30}
export TOP KEYRING PROGRESS_SECONDS STALL_SECONDS NHD_OLED_STARTED=${NHD_OLED_STARTED:-$EPOCHSECONDS}
mkdir -p "$CACHE"
CACHE=$(cd "$CACHE" && pwd -P)

say() {
	printf '[%3ds] %s\n' $((EPOCHSECONDS - NHD_OLED_STARTED)) "$*" >&2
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

# watched SECONDS REPORT COMMAND...: calls REPORT that often while the quiet command runs.
watched() {
	local seconds=$1 report=$2
	shift 2
	"$@" | while read -rt "$seconds" || [ $? -gt 128 ]; do "$report"; done
}

# lock DESCRIPTOR WHAT
lock() {
	flock -w 3 "$1" || {
		say "Waiting for another job, which is $2"
		flock "$1"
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
		lock 9 "making $dir"
		[ ! -e "$dir/.complete" ] || exit 0
		rm -rf "$dir" "$dir.log"
		mkdir -p "$dir"
		cd "$dir"
		"$@" >&2
		touch .complete
	) 9>"$dir.lock"
}
