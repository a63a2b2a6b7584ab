"""Write outputs so that a failure leaves what was there whole, and inputs are never overwritten."""

import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from hra_lab.messages import InputError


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
                f"{target} is an input and would be overwritten. Choose another --out."
            )
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as aside:
        for i, content in enumerate(files.values()):
            Path(aside, str(i)).write_bytes(content)
        for i, name in enumerate(files):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            Path(aside, str(i)).replace(folder / name)


def files_under(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
