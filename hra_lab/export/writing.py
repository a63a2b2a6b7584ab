"""Write outputs so that a failure leaves what was there whole, and inputs are never overwritten."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from hra_lab._base.messages import InputError


def check_folder(folder: Path) -> None:
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"Cannot write into {folder}: {existing} is a file.")


def write_files(folder: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = ()) -> None:
    """All files are written aside first, and then take their places by renaming."""
    protected = list(inputs)
    for name in files:
        check_folder((target := folder / name).parent)
        if target.is_dir():
            raise InputError(f"Cannot write {target}: it is a folder.")
        if target.exists() and any(target.samefile(path) for path in protected):
            raise InputError(
                f"{target} is an input and would be overwritten. Choose another place for the "
                "output."
            )
    made = [path for name in files for path in (folder / name).parents if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as aside:
            for i, content in enumerate(files.values()):
                Path(aside, str(i)).write_bytes(content)
            _put_in_place(Path(aside), [folder / name for name in files])
    except BaseException:
        for path in sorted(set(made), reverse=True):
            with suppress(OSError):
                path.rmdir()
        raise


def _put_in_place(aside: Path, targets: list[Path]) -> None:
    """If one file cannot be replaced, those before it are put back."""
    done = []
    try:
        for i, target in enumerate(targets):
            target.parent.mkdir(parents=True, exist_ok=True)
            if os.path.lexists(target):
                shutil.copy2(target, aside / f"{i}.old", follow_symlinks=False)
            (aside / str(i)).replace(target)
            done.append((aside / f"{i}.old", target))
    except BaseException as error:
        for old, replaced in done:
            if os.path.lexists(old):
                old.replace(replaced)
            else:
                replaced.unlink()
        if isinstance(error, OSError):
            raise InputError(
                f"Cannot write {target}: {error.strerror or error}. If it is open in another "
                "program, close it. No file was changed."
            ) from error
        raise


def files_under(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
