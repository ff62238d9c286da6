# SPDX-License-Identifier: GPL-2.0-only
"""Builds what a boot needs under build/sim, again only when a source has changed."""

import compileall
import fcntl
import functools
import hashlib
import lzma
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import CACHE, TOP, SimulatorError

BUILD = TOP / "build" / "sim"
SIM = TOP / "tools" / "sim"
OVERLAYS = TOP / "dt-bindings" / "overlays"
PYTHON = TOP / "tools" / "python"
ROOT_MODULES = ("9p", "overlay")
# Wanted in the guest although nothing of ours depends on them.
OTHER_MODULES = ("fixed", "spidev", "ssd130x-spi", "ssd130x-i2c", "ssd1307fb", "fb_ssd1305",
                 "fb_ssd1325", "fb_ssd1351", "panel-mipi-dbi", "virtio-gpu", "evdev",
                 "uinput", "i2c-dev", "loop", "vfat", "nls_cp437", "nls_ascii", "nls_utf8",
                 "spi-bcm2835", "i2c-bcm2835")
STRICT = ("W=1", "KCFLAGS=-Werror -g0")
SPARSE = ("C=1", "CF=-Wsparse-error")
BOARD = "tools/sim/board"
KEPT_VERSIONS = 4
# Another checkout may still be running a version that is younger than this.
KEPT_SECONDS = 24 * 3600
SKIP_STATUS = 77


class Unavailable(SimulatorError):
    """Debian no longer has this kernel."""


def call(*command: str | Path, stdin: bytes | None = None, cwd: Path | None = None) -> bytes:
    """Runs a quiet command and returns its output."""
    # A make that started us must not pass on its own variables.
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "KDIR")}
    environment["PATH"] += ":/usr/sbin:/sbin"
    done = subprocess.run(command, input=stdin or b"", capture_output=True, cwd=cwd,
                          env=environment)
    if done.returncode:
        output = (done.stdout[-1500:] + done.stderr[-6000:]).decode(errors="replace")
        raise SimulatorError(f"{' '.join(map(str, command))} failed:\n{output}")
    return done.stdout


@functools.cache
def set_up(script: str, *arguments: str) -> Path:
    done = subprocess.run([TOP / "scripts" / "setup" / script, *arguments],
                          stdout=subprocess.PIPE, text=True)
    if done.returncode:
        error = Unavailable if done.returncode == SKIP_STATUS else SimulatorError
        raise error(f"scripts/setup/{script} {' '.join(arguments)} failed")
    return Path(done.stdout.strip())


def kernel(name: str) -> Path:
    """`name` is "debug", or one that scripts/setup/stock-kernel takes."""
    return set_up("debug-kernel") if name == "debug" else set_up("stock-kernel", name)


def guest_root(name: str = "base", packages: Iterable[str] = ()) -> Path:
    return set_up("guest-root", name, *packages)


def root_and_drivers(kernel_name: str, name: str, packages: Iterable[str]) -> Path:
    """guest_root(), which on a first run is downloaded while the drivers are built."""
    kernel(kernel_name)
    with ThreadPoolExecutor() as pool:
        root = pool.submit(guest_root, name, packages)
        modules(kernel_name)
        return root.result()


def files(*roots: Path, suffixes: Iterable[str] = (".c", ".h", ".S", ".mk", "")) -> list[Path]:
    found = (path for root in roots for path in ([root] if root.is_file() else root.rglob("*")))
    return sorted(path for path in found if path.is_file() and path.suffix in suffixes
                  and not path.name.endswith(".mod.c"))


def product(name: str, sources: Iterable[Path], make: Callable[[Path], object],
            announce: str = "") -> Path:
    """The directory build/sim/`name`, which `make` brings up to date. Safe across processes."""
    directory = BUILD / name
    directory.mkdir(parents=True, exist_ok=True)
    state = hashlib.sha256(repr([(path, path.stat().st_mtime_ns) for path in sources]).encode())
    with open(directory / ".state", "a+") as stamp:
        fcntl.flock(stamp, fcntl.LOCK_EX)
        stamp.seek(0)
        if stamp.read() != state.hexdigest():
            stamp.truncate(0)
            if announce:
                print(announce, file=sys.stderr, flush=True)
            make(directory)
            stamp.write(state.hexdigest())
    return directory


def kept(name: str, sources: list[Path], pattern: str, make: Callable[[Path], object],
         announce: str = "", options: Iterable[str] = ()) -> Path:
    """A directory with the files of a product() that match `pattern`. They are kept in the cache
    by their sources' content and the compiler's `options`, for other checkouts to use."""
    digest = hashlib.sha256(repr(list(options)).encode())
    for path in sources:
        is_ours = path.is_relative_to(TOP)
        identity = path.relative_to(TOP) if is_ours else (path, path.stat().st_mtime)
        digest.update(repr((identity, path.read_bytes())).encode())
    versions = CACHE / "products" / name
    versions.mkdir(parents=True, exist_ok=True)
    store = versions / digest.hexdigest()[:16]
    if store.exists():
        # Without waiting for the lock, which another checkout's build may hold for minutes.
        os.utime(store)
        return store
    with open(versions.with_name(f"{versions.name}.lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not store.exists():
            built = product(name, sources, make, announce)
            unfinished = Path(tempfile.mkdtemp(dir=versions))
            for path in built.rglob(pattern):
                shutil.copy(path, unfinished)
            unfinished.rename(store)
        for old in sorted(versions.iterdir(), key=os.path.getmtime)[:-KEPT_VERSIONS]:
            if time.time() - old.stat().st_mtime > KEPT_SECONDS:
                shutil.rmtree(old)
    return store


def make(*arguments: str | Path) -> None:
    call("make", f"-j{os.cpu_count()}", *arguments)


def kbuild(kernel_name: str, directory: Path, *arguments: str) -> None:
    arm = kernel_name.endswith("armhf")
    make("-C", kernel(kernel_name) / "build", f"M={directory}", f"ARCH={'arm' if arm else 'arm64'}",
         f"CROSS_COMPILE={'arm-linux-gnueabihf-' if arm else 'aarch64-linux-gnu-'}", *arguments,
         "modules")


@functools.cache
def modules(kernel_name: str, subdirectory: str = "") -> Path:
    """The drivers' modules, or those of another Kbuild directory. Warnings are errors."""
    own = files(TOP / subdirectory) if subdirectory else [TOP / "Kbuild"]
    sources = own if subdirectory.startswith("tools/sim/") else [*own, *files(TOP / "drivers")]
    options = [*STRICT, *(SPARSE if kernel_name == "debug" and subdirectory in ("", BOARD) else ())]

    def build(directory: Path) -> None:
        # Kbuild writes beside its sources, so each kernel gets a tree of links to them.
        for source in sources:
            link = directory / source.relative_to(TOP)
            link.parent.mkdir(parents=True, exist_ok=True)
            link.unlink(missing_ok=True)
            link.symlink_to(source)
        kbuild(kernel_name, directory / subdirectory, *options)

    what = Path(subdirectory).name or "drivers"
    return kept(f"{kernel_name}/{what}", [*sources, kernel(kernel_name) / ".complete"], "*.ko",
                build, f"Building the {what} for the {kernel_name} kernel", options)


@functools.cache
def models() -> Path:
    sources = files(SIM / "models", SIM / "board" / "record.h")
    return product("models", sources, lambda directory: call(
        "gcc", "-O2", "-Wall", "-Werror", "-shared", "-fPIC", "-o", directory / "models.so",
        *(path for path in sources if path.suffix == ".c"))) / "models.so"


@functools.cache
def programs() -> Path:
    root = guest_root()
    return product("programs", files(SIM / "guest", TOP / "drivers" / "uapi"), lambda directory:
                   make("-C", SIM / "guest", f"O={directory}", f"SYSROOT={root}"))


@functools.cache
def nhd_oled() -> Path:
    """The command, for the guest."""
    root, source = guest_root(), TOP / "tools" / "nhd-oled"
    sources = files(source, TOP / "drivers", TOP / "tools" / "include")
    return kept("nhd-oled", [*sources, root / ".complete"], "nhd-oled", lambda directory: make(
        "-C", source, f"O={directory}", f"CC=aarch64-linux-gnu-gcc --sysroot={root}", "CFLAGS=-O1",
        f"PKG_CONFIG=env PKG_CONFIG_SYSROOT_DIR={root} "
        f"PKG_CONFIG_LIBDIR={root}/usr/lib/aarch64-linux-gnu/pkgconfig:{root}/usr/share/pkgconfig "
        "pkg-config"),
        "Building the nhd-oled command") / "nhd-oled"


def _unpack_module(module: Path, into: Path) -> Path:
    copy, content = into / module.name.removesuffix(".xz"), module.read_bytes()
    content = lzma.decompress(content) if module.suffix == ".xz" else content
    # Without this ending, the guest spends no time on the signature.
    copy.write_bytes(content.removesuffix(b"~Module signature appended~\n"))
    return copy


def _copy_modules(kernel_name: str, names: Iterable[str], into: Path) -> list[Path]:
    """Unpacks the kernel's own modules and all that they need, in the order for loading."""
    root = kernel(kernel_name)
    release, = (root / "lib" / "modules").iterdir()
    needs = {}
    for line in (release / "modules.dep").read_text().splitlines():
        module, *others = line.replace(":", "").split()
        needs[Path(module).name.split(".")[0].replace("-", "_")] = [*reversed(others), module]
    into.mkdir(parents=True, exist_ok=True)
    wanted = (path for name in names for path in needs.get(name.replace("-", "_"), []))
    return [_unpack_module(release / path, into) for path in dict.fromkeys(wanted)]


@functools.cache
def guest_files(kernel_name: str) -> Path:
    """The guest's /opt/sim: bin/, lib/modules/ and share/."""
    ours = [*modules(kernel_name).glob("*.ko"),
            *modules(kernel_name, BOARD).glob("*.ko")]
    binaries = [path for path in files(programs()) if path.name not in (".state", "init")]
    binaries.append(nhd_oled())
    package = files(PYTHON, suffixes=(".py",))

    def assemble(directory: Path) -> None:
        for old in ("lib", "bin", "share"):
            shutil.rmtree(directory / old, ignore_errors=True)
        release, = (kernel(kernel_name) / "lib" / "modules").iterdir()
        tree = directory / "lib" / "modules" / release.name
        needed = call("modinfo", "-F", "depends", *ours).decode().replace(",", " ").split()
        _copy_modules(kernel_name, [*needed, *OTHER_MODULES], tree / "kernel")
        for path in (*ours, *release.glob("modules.builtin*"), *release.glob("modules.order")):
            shutil.copy(path, tree)
        call("depmod", "-b", directory, release.name)
        (directory / "bin").mkdir()
        for path in binaries:
            shutil.copy(path, directory / "bin")
        for path in package:
            copy = directory / "share" / "nhd-oled" / "python" / path.relative_to(PYTHON)
            copy.parent.mkdir(parents=True, exist_ok=True)
            compileall.compile_file(shutil.copy(path, copy), quiet=2)

    return product(f"{kernel_name}/guest", [*ours, *binaries, *package, Path(__file__)], assemble)


def with_replacements(kernel_name: str, into: Path, other_modules: Sequence[Path],
                      command: Path | None) -> Path:
    """A copy of guest_files() with drivers, or a command, that were built some other way."""
    shutil.copytree(guest_files(kernel_name), into)
    if command:
        shutil.copy(command, into / "bin" / "nhd-oled")
    if other_modules:
        tree, = (into / "lib" / "modules").iterdir()
        for path in modules(kernel_name).glob("*.ko"):
            (tree / path.name).unlink()
        for path in other_modules:
            _unpack_module(path, tree)
        call("depmod", "-b", into, tree.name)
    return into


@functools.cache
def initramfs(kernel_name: str, board: str, needed: tuple[str, ...], *others: Path) -> Path:
    """The guest's init, with the kernel's `needed` modules, and `others`: programs or modules."""
    def assemble(directory: Path) -> None:
        root = directory / "root"
        shutil.rmtree(root, ignore_errors=True)
        loaded = _copy_modules(kernel_name, [*needed, *ROOT_MODULES], root / "modules")
        for order, path in enumerate(loaded):
            path.rename(path.with_name(f"{order:02}-{path.name}"))
        for path in own:
            shutil.copy(path, root / "modules" if path.suffix == ".ko" else root)
        listing = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
        (directory / "cpio").write_bytes(
            call("cpio", "-o", "-H", "newc", stdin=listing.encode(), cwd=root))

    own = [programs() / "init", *others]
    return product(f"{kernel_name}/initramfs-{board}", [*own, Path(__file__)], assemble) / "cpio"


def compile_tree(source: str) -> bytes:
    """An overlay exports no labels, since the kernel leaks them when it is removed."""
    labels = [] if "/plugin/" in source else ["-@"]
    return call("dtc", "-q", *labels, "-O", "dtb", stdin=source.encode())


@functools.cache
def overlays(tree: str = "raspberrypi") -> Path:
    """The shipped overlays for one kind of tree: "raspberrypi" or "mainline"."""
    script = TOP / "scripts" / "overlays"
    sources = files(OVERLAYS, script, TOP / "scripts" / "catalogue", TOP / "drivers" / "panels",
                    TOP / "drivers" / "text", suffixes=("", ".dts", ".dtsi", ".py", ".c"))
    return product("overlays", sources, lambda directory: call(script, directory)) / tree


def overlay(name: str, tree: str = "raspberrypi") -> bytes:
    return (overlays(tree) / f"{name}.dtbo").read_bytes()
