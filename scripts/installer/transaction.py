# SPDX-License-Identifier: GPL-2.0-only
"""Changes to the machine that are all undone if anything fails."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from . import InstallError


def run(*command: str | Path) -> str:
    """The command's output. If it fails, the error has the end of all that it said."""
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                            errors="replace")
    if result.returncode:
        said = (result.stdout + result.stderr).splitlines()[-20:]
        raise InstallError("\n  ".join([f"'{' '.join(map(str, command))}' failed:", *said]))
    return result.stdout


def write_atomically(path: Path, content: bytes, mode: int) -> None:
    temporary = path.with_name(f".{path.name}.new")
    try:
        with temporary.open("wb") as file:
            file.write(content)
            file.flush()
            with suppress(PermissionError):  # the boot partition is FAT, which has no modes
                os.fchmod(file.fileno(), mode)
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        raise InstallError(f"cannot write {path}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


class Transaction:
    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.new_directories: list[Path] = []
        self._undo: list[Callable[[], object]] = []

    @property
    def has_changes(self) -> bool:
        return bool(self._undo)

    def on_failure(self, undo: Callable[[], object]) -> None:
        self._undo.append(undo)

    def write(self, path: Path, content: bytes, mode: int = 0o644) -> bool:
        """Returns whether the file changed. One that exists keeps its mode."""
        if path.exists():
            if path.read_bytes() == content:
                return False
            mode = path.stat().st_mode
        self._make_directory(path.parent)
        self._remember(path)
        write_atomically(path, content, mode)
        return True

    def link(self, path: Path, target: Path) -> None:
        if not path.is_symlink() or path.readlink() != target:
            self.remove(path)
            self._make_directory(path.parent)
            path.symlink_to(target)
            self.on_failure(path.unlink)

    def remove(self, path: Path) -> None:
        if path.is_symlink():
            target = path.readlink()
            path.unlink()
            self.on_failure(partial(path.symlink_to, target))
        elif path.exists():
            self._remember(path)
            path.unlink()

    def remove_if_empty(self, directory: Path) -> None:
        if directory.is_dir() and not any(directory.iterdir()):
            directory.rmdir()
            self.on_failure(directory.mkdir)

    def preserve(self, path: Path) -> None:
        """Makes a file or tree, or its absence, come back after another program changes it."""
        if path.exists():
            copy = Path(tempfile.mkdtemp(dir=self.scratch), path.name)
            run("cp", "-a", path, copy)
            self.on_failure(partial(run, "cp", "-a", copy, path))
            self.on_failure(partial(path.parent.mkdir, parents=True, exist_ok=True))
        self.on_failure(partial(run, "rm", "-rf", path))

    def roll_back(self) -> bool:
        """Returns whether everything was undone."""
        is_complete = True
        while self._undo:
            try:
                self._undo.pop()()
            except (InstallError, OSError) as error:
                print(f"error: could not undo a step: {error}", file=sys.stderr)
                is_complete = False
        return is_complete

    def _remember(self, path: Path) -> None:
        content, mode = (path.read_bytes(), path.stat().st_mode) if path.exists() else (None, 0)

        def restore() -> None:
            if content is None:
                if path.exists():
                    path.unlink()
            elif not path.exists() or path.read_bytes() != content:
                write_atomically(path, content, mode)

        self.on_failure(restore)

    def _make_directory(self, directory: Path) -> None:
        if not directory.is_dir():
            self._make_directory(directory.parent)
            directory.mkdir()
            self.new_directories.append(directory)
            self.on_failure(directory.rmdir)
