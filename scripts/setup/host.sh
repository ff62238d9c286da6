# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# All that depends on which Linux the host runs.

# shellcheck source=scripts/setup/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

PATH=$PATH:/usr/sbin:/sbin
FREE_GIGABYTES=3

# Sets UNSHARE to a command that gives us a mount namespace, and AS to who we are in it.
# shellcheck disable=SC2034 # system.sh uses them
find_a_way_in() {
	local own=(unshare --mount --propagation unchanged)
	command -v unshare >/dev/null || die "the simulator needs Linux, and unshare from util-linux"
	AS=0:0
	if [ "$(id -u)" = 0 ] && "${own[@]}" true 2>/dev/null; then
		UNSHARE=("${own[@]}")
	elif unshare --map-root-user --mount true 2>/dev/null; then
		UNSHARE=(unshare --map-root-user --mount)
	elif [ "$(id -u)" != 0 ] && command -v sudo >/dev/null; then
		UNSHARE=(sudo "${own[@]}") AS=$(id -u):$(id -g)
		[ -z "${UNSHARE_EXPLAINED:-}" ] || return 0
		UNSHARE_EXPLAINED=1
		say "This system gives an ordinary user no namespaces, so sudo is used to mount the tools."
		[ ! -e /proc/sys/kernel/apparmor_restrict_unprivileged_userns ] ||
			say "To do without it: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0"
		"${UNSHARE[@]}" true || die "sudo could not make a mount namespace; run this as root"
	else
		die "this system does not let us make a mount namespace, which the simulator's tools" \
			"run in. Run this as root, and start a container with --privileged."
	fi
}

check_host() {
	local free options
	case $(uname -sm)/$(getconf LONG_BIT) in
	Linux\ x86_64/64 | Linux\ aarch64/64) ;;
	*) die "the simulator needs 64-bit Linux on amd64 or arm64, and this is" \
		"$(getconf LONG_BIT)-bit $(uname -sm). On a Raspberry Pi, use the 64-bit system." \
		"'make install' works without the simulator." ;;
	esac
	[[ $CACHE$TOP != *[[:space:]:,]* ]] ||
		die "the kernel's build cannot work in a path with a space, colon or comma. Move this" \
			"folder ($TOP), or name another cache than $CACHE in NHD_OLED_CACHE."
	options=$(findmnt -no OPTIONS -T "$CACHE" 2>/dev/null || true)
	[[ $options != *noexec* ]] ||
		die "no program can run from $CACHE, which is mounted noexec. Name another folder in" \
			"NHD_OLED_CACHE."
	free=$(df --output=avail -BG "$CACHE" | tr -dc 0-9)
	[ "$free" -ge $FREE_GIGABYTES ] ||
		die "$CACHE has $free GB free, and needs $FREE_GIGABYTES. Make room, or name another" \
			"folder in NHD_OLED_CACHE."
}

has_debootstrap() {
	command -v debootstrap >/dev/null && command -v dpkg-deb >/dev/null && [ -e "$KEYRING" ]
}

# The only change that is ever made to the host.
get_debootstrap() {
	local as_root=(env) log=$CACHE/host.log wanted=(debootstrap debian-archive-keyring)
	! has_debootstrap || return 0
	[ "$(id -u)" = 0 ] || as_root=(sudo env)
	if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]}" >/dev/null; then
		die "install debootstrap, dpkg and Debian's keys ($KEYRING) with this system's package" \
			"manager, then run this again"
	fi
	say "Installing ${wanted[*]}, to make a Debian system for the tools in $CACHE"
	# Any password is asked for now. An unreachable third-party source must not stop us.
	"${as_root[@]}" true
	"${as_root[@]}" apt-get -o "Acquire::http::Timeout=$STALL_SECONDS" update >"$log" 2>&1 || true
	apt-cache show "${wanted[1]}" >/dev/null 2>&1 ||
		die "apt cannot find ${wanted[1]}. Check the network; on Ubuntu, also run" \
			"'sudo add-apt-repository universe'. The log is $log"
	logged "$log" "${as_root[@]}" DEBIAN_FRONTEND=noninteractive \
		apt-get -o DPkg::Lock::Timeout=600 install -y --no-install-recommends "${wanted[@]}"
}

# The user's choice, or else the Debian mirror that apt uses, or else debootstrap's default.
host_mirror() {
	local uri=${NHD_OLED_MIRROR:-}
	# shellcheck disable=SC2016 # apt expands this
	[ -n "$uri" ] || uri=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' \
		'Label: Debian' 2>/dev/null | grep -Em 1 '^https?:' || true)
	[ -n "$uri" ] || uri=$(sed -n 's/^DEF_MIRROR="\(.*\)"/\1/p' "$(command -v debootstrap)")
	echo "${uri%/}"
}

use_apts_proxy() {
	local proxy=
	eval "$(apt-config shell proxy Acquire::http::Proxy 2>/dev/null)"
	[[ $proxy != http* ]] || export http_proxy=${http_proxy:-$proxy}
}
