"""Write outputs so that a failure leaves what was there whole, and inputs are never overwritten."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from hra_lab._base.messages import InputError


def check_folder(folder: Path) -> None:
    """Refuse a folder that cannot be made because a file is in its place or above it."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"Cannot write into {folder}: {existing} is a file.")


def write_files(folder: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = ()) -> None:
    """Write all files or none: each is first written aside, and then renamed into its place."""
    targets = [folder / name for name in files]
    protected = list(inputs)
    new_folders: set[Path] = set()
    for target in targets:
        _check_target(target, protected)
        new_folders.update(path for path in target.parents if not path.exists())
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as aside:
            for i, content in enumerate(files.values()):
                Path(aside, str(i)).write_bytes(content)
            _put_in_place(Path(aside), targets)
    except BaseException:
        for path in sorted(new_folders, reverse=True):  # the deepest first
            with suppress(OSError):
                path.rmdir()
        raise


def _check_target(target: Path, inputs: list[Path]) -> None:
    """Refuse to write over a folder or an input."""
    check_folder(target.parent)
    if target.is_dir():
        raise InputError(f"Cannot write {target}: it is a folder.")
    if target.exists() and any(target.samefile(path) for path in inputs):
        raise InputError(
            f"{target} is an input and would be overwritten. Choose another place for the output."
        )


def _put_in_place(aside: Path, targets: list[Path]) -> None:
    """Move the numbered files to their targets, and undo all moves if one fails."""
    done = []
    try:
        for i, target in enumerate(targets):
            target.parent.mkdir(parents=True, exist_ok=True)
            backup = aside / f"{i}.old"
            if os.path.lexists(target):
                shutil.copy2(target, backup, follow_symlinks=False)
            (aside / str(i)).replace(target)
            done.append((backup, target))
    except BaseException as error:
        for backup, replaced in done:
            if os.path.lexists(backup):
                backup.replace(replaced)
            else:
                replaced.unlink()
        if isinstance(error, OSError):
            raise InputError(
                f"Cannot write {target}: {error.strerror or error}. "
                "If it is open in another program, close it. No file was changed."
            ) from error
        raise


def files_under(folder: Path) -> dict[str, bytes]:
    """The content of every file under a folder, by its relative path."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
