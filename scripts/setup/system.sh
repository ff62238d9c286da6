# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian systems in the cache. All their files belong to the user, since fakeroot installs them.

# shellcheck source=scripts/setup/host.sh
. "$(dirname "${BASH_SOURCE[0]}")/host.sh"

# in_system SYSTEM [FOLDER...] -- COMMAND...: replaces this process. Little of the environment is
# passed on, so that the host's compilers, paths and language make no difference.
in_system() {
	local system=$1 folders=(/dev /proc /sys "$TOP" "$CACHE") passed=() name
	for ((; $# > 1; )); do
		shift
		[ "$1" != -- ] || break
		folders+=("$1")
	done
	shift
	for name in HOME TERM TZ http_proxy https_proxy no_proxy SEED FUZZ_SECONDS \
		${!NHD_*} ${!PYTEST_*}; do
		[ -z "${!name:-}" ] || passed+=("$name=${!name}")
	done
	for name in resolv.conf hosts; do
		[ ! -e /etc/$name ] || [ "$(cat /etc/$name)" = "$(cat "$system/etc/$name" 2>&1)" ] ||
			cat /etc/$name >"$system/etc/$name"
	done
	# The first accounts are made only where there is no such file yet.
	[ ! -e "$system/etc/passwd" ] || grep -q "^[^:]*:x:${AS%:*}:" "$system/etc/passwd" ||
		echo "owner:x:$AS::$HOME:/bin/bash" >>"$system/etc/passwd"
	exec "${UNSHARE[@]}" "$SETUP/chroot" "$system" "$AS" "${folders[@]}" -- \
		/usr/bin/env -i "${passed[@]}" PATH=/usr/bin:/usr/sbin LANG=C.UTF-8 \
		"NHD_OLED_CACHE=$CACHE" "NHD_OLED_SYSTEM=$system" "$@"
}

report_bootstrap() {
	say "  $(tail -n 1 "$PWD.log")"
}

fetch_base() {
	debootstrap --download-only --variant=minbase --include=fakeroot,ca-certificates \
		${3:+"--arch=$3"} --keyring="$KEYRING" "$1" "$PWD" "$2" sid >>"$PWD.log" 2>&1 ||
		die "could not download Debian $1 from $2: $(tail -n 2 "$PWD.log")"$'\n'"Check the" \
			"network, or name a mirror in NHD_OLED_MIRROR. If a key is unknown, $KEYRING is" \
			"too old: install a newer debian-archive-keyring."
}

# Has apt and no more.
make_base() {
	local suite=$1 mirror deb
	mirror=$(host_mirror)
	say "Downloading a minimal Debian $suite: 45 MB"
	watched "$PROGRESS_SECONDS" report_bootstrap fetch_base "$suite" "$mirror" "${2:-}"
	say "Setting up Debian $suite"
	mkdir -p usr/{bin,sbin,lib,lib64} var/lib/dpkg etc/{apt/apt.conf.d,dpkg/dpkg.cfg.d}
	ln -s usr/{bin,sbin,lib,lib64} .
	for deb in var/cache/apt/archives/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink --no-same-owner
	done
	ln -s mawk usr/bin/awk
	printf '%s\n' force-unsafe-io 'path-exclude=/usr/share/'{doc,info,locale}'/*' \
		>etc/dpkg/dpkg.cfg.d/nhd-oled
	printf '%s;\n' 'APT::Sandbox::User root' 'APT::Install-Recommends false' \
		'Acquire::Languages none' 'Acquire::Retries 3' >etc/apt/apt.conf.d/nhd-oled
	printf '#!/bin/sh\nexit 101\n' >usr/sbin/policy-rc.d
	chmod +x usr/sbin/policy-rc.d
	echo "deb $mirror $suite main" >etc/apt/sources.list
	logged "$PWD.log" finish_base
	rm -rf debootstrap var/cache/apt/archives/*.deb var/lib/apt/lists/*
}

finish_base() (
	in_system "$PWD" -- FAKEROOTDONTTRYCHOWN=1 DEBIAN_FRONTEND=noninteractive \
		fakeroot-sysv sh -ec 'cd /var/cache/apt/archives
			dpkg --force-depends --install base-passwd_*.deb
			dpkg --force-depends --install base-files_*.deb dpkg_*.deb libc6_*.deb
			dpkg --force-depends --unpack ./*.deb
			dpkg --configure --pending'
)

# copy_base SUITE DIR [ARCHITECTURE]
copy_base() {
	local base=$CACHE/debian-$1${3:+-$3}
	cached "$base" make_base "$1" "${3:-}"
	mkdir -p "$2"
	cp -a "$base"/* "$2"
}
