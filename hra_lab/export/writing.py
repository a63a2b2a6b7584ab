"""Change several files at once, so that an error or Ctrl-C leaves all old or all new."""

import io
import os
import shutil
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from hra_lab._base.messages import InputError


def check_folder(folder: Path) -> None:
    """Refuse a folder that cannot be made because a file is in its place or above it."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"Cannot write into {folder}: {existing} is a file.")


def write_files(folder: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = ()) -> None:
    """Replace whatever has these names. For a user's folder, see `folders.publish`."""
    change_files(folder, {folder / name: content for name, content in files.items()}, {}, inputs)


def change_files(
    folder: Path,
    changes: Mapping[Path, bytes | None],
    backups: Mapping[Path, Path],
    inputs: Iterable[Path] = (),
) -> None:
    """Give files under `folder` their new content, or remove those that have None.

    `backups` says where the old content of some of them is to be kept.
    """
    protected = list(inputs)
    for target in changes:
        _check_target(target, protected)
    # In a TemporaryDirectory on Windows, files would get permissions for their owner alone.
    staging = folder / f".writing-{uuid4().hex}"
    new_folders = {
        parent
        for path in (staging, *changes, *backups.values())
        for parent in path.parents
        if not parent.exists()
    }
    try:
        staging.mkdir(parents=True)
        _replace_all(staging, changes, backups)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
        for path in sorted(new_folders, reverse=True):  # the deepest first
            with suppress(OSError):
                path.rmdir()  # if it has stayed empty


def _check_target(target: Path, inputs: list[Path]) -> None:
    """Refuse to write over a folder or an input."""
    check_folder(target.parent)
    if target.is_dir():
        raise InputError(f"Cannot write {target}: it is a folder.")
    if target.exists() and any(target.samefile(path) for path in inputs):
        raise InputError(
            f"{target} is an input and would be overwritten. Choose another place for the output."
        )


def _replace_all(
    staging: Path, changes: Mapping[Path, bytes | None], backups: Mapping[Path, Path]
) -> None:
    """First write each new file and copy each old one. Then rename, and undo that on any error."""
    moves = []
    begun = []
    try:
        for i, (target, content) in enumerate(changes.items()):
            new = staging / str(i)
            old = backups.get(target, staging / f"{i}.old")
            moves.append((target, new, old))
            for path in (target, old):
                path.parent.mkdir(parents=True, exist_ok=True)
            if content is not None:
                new.write_bytes(content)
            if os.path.lexists(target):
                shutil.copy2(target, old, follow_symlinks=False)
        for target, new, old in moves:
            begun.append((target, new, old))  # first, since Ctrl-C may come right after the move
            if changes[target] is None:
                target.unlink()
            else:
                new.replace(target)
    except BaseException as error:
        _undo(begun, changes)
        for backup in backups.values():
            backup.unlink(missing_ok=True)
        if isinstance(error, OSError):
            raise InputError(
                f"Cannot write {target}: {error.strerror or error}. "
                "If it is open in another program, close it. No file was changed."
            ) from error
        raise


def _undo(begun: list[tuple[Path, Path, Path]], changes: Mapping[Path, bytes | None]) -> None:
    for target, new, old in begun:
        # A removal is done once the target is gone, and a replacement once the staged file is.
        source = target if changes[target] is None else new
        is_done = not source.exists()
        if is_done and os.path.lexists(old):
            old.replace(target)
        elif is_done:
            target.unlink()


def files_under(folder: Path) -> dict[str, bytes]:
    """The content of every file under a folder, by its relative path."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def zipped(files: Mapping[str, bytes]) -> bytes:
    """A zip of these files. It holds no time, so the same files give the same zip."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16  # the usual permissions of a file
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
