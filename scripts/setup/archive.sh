# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Downloads from Debian with a private apt state, so the tools gain no suite or architecture.

# shellcheck source=scripts/setup/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# archive_open SUITE ARCH: later archive_ calls use it, with lists at most an hour old.
archive_open() {
	local state=$CACHE/apt-$1-$2
	mkdir -p "$state/lists/partial"
	APT_OPTIONS=(
		-o "APT::Architecture=$2" -o "APT::Architectures=$2"
		-o "Dir::State=$state" -o "Dir::State::status=/dev/null" -o "Dir::Cache=$state"
		-o "Dir::Etc::SourceList=$state/sources.list" -o "Dir::Etc::SourceParts=/dev/null"
		-o "Acquire::http::Timeout=$STALL_SECONDS" -o APT::Cmd::Pattern-Only=true
	)
	(
		flock 9
		[ -z "$(find "$state" -maxdepth 1 -name fresh -mmin -60)" ] || exit 0
		sed "s/ [a-z]* main$/ $1 main/" /etc/apt/sources.list >"$state/sources.list"
		say "Reading Debian's list of $2 packages for $1"
		logged "$state.log" apt-get "${APT_OPTIONS[@]}" update --error-on=any
		touch "$state/fresh"
	) 9>"$state.lock"
}

# archive_newest REGEX: the matching package name with the highest version, or nothing.
archive_newest() {
	apt-cache "${APT_OPTIONS[@]}" pkgnames | { grep -Ex -- "$1" || true; } | sort -V | tail -n 1
}

# archive_uris ARGUMENT...: what apt-get would download, as ./download takes it.
archive_uris() {
	apt-get "${APT_OPTIONS[@]}" -o Acquire::ForceHash=SHA256 -o Dir::Cache::Archives=/nonexistent \
		-o Debug::NoLocking=1 -qq --print-uris "$@"
}

# archive_get WHAT PACKAGE...: prints the paths of their files.
archive_get() {
	local uris
	uris=$(cd / && archive_uris download "${@:2}")
	"$SETUP/download" "$1" <<<"$uris"
}

# archive_get_with_dependencies WHAT PACKAGE...
archive_get_with_dependencies() {
	local uris
	uris=$(archive_uris install --no-install-recommends "${@:2}") ||
		die "Debian's packages cannot make $1"
	"$SETUP/download" "$1" <<<"$uris"
}

# archive_unpack DIR PACKAGE...
archive_unpack() {
	archive_get "$2" "${@:2}" | xargs -d '\n' -I{} dpkg-deb -x {} "$1"
}

# archive_unpack_linux SERIES [TAR OPTION...]: its source, here.
archive_unpack_linux() {
	local deb
	deb=$(archive_get "the Linux $1 source" "linux-source-$1")
	say "Unpacking the Linux $1 source"
	dpkg-deb --fsys-tarfile "$deb" | tar -xO "./usr/src/linux-source-$1.tar.xz" |
		tar -xI 'xz -T0' --strip-components=1 "${@:2}"
}
