"""The files that a heuristic is made of, so that a study can tell when it has changed."""

import ast
import hashlib
import importlib.util
import site
import sys
import sysconfig
from collections.abc import Iterable
from contextlib import suppress
from importlib.machinery import PathFinder, all_suffixes
from pathlib import Path

from ...model.errors import InputError

_LIBRARIES = [
    Path(folder).resolve()
    for folder in (sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages())
    if Path(folder) != Path(sys.prefix)  # Windows lists that too
] + [Path(__file__).resolve().parents[2]]


def is_library(path: str | Path) -> bool:
    """Whether the file is Python's, an installed package's or ours."""
    return any(map(Path(path).resolve().is_relative_to, _LIBRARIES))


def module_files(name: str, folder: Path) -> list[Path]:
    """The file of a top-level module, or all those of a package. It is looked for in the folder first, and not run."""
    with suppress(ImportError, ValueError):
        spec = PathFinder.find_spec(name, [str(folder)])
        if spec := spec if spec and spec.origin else importlib.util.find_spec(name) or spec:
            if spec.submodule_search_locations is None:
                return [Path(spec.origin)] if spec.origin and spec.has_location else []
            inside = (path for root in spec.submodule_search_locations for path in sorted(Path(root).rglob("*")))
            return [path for path in inside if path.name.endswith(tuple(all_suffixes())) and path.suffix != ".pyc"]
    return []


def _imported_by(path: Path) -> set[str]:
    try:
        nodes = list(ast.walk(ast.parse(path.read_bytes()))) if path.suffix == ".py" else []
    except (SyntaxError, ValueError, OSError):  # loading it will say what is wrong
        return set()
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module and not node.level]
    return {name.partition(".")[0] for name in names}


def own_files(name: str, folder: Path) -> list[Path]:
    """As `module_files`, but none for a library."""
    with suppress(ImportError, ValueError):
        spec = PathFinder.find_spec(name, [str(folder)]) or importlib.util.find_spec(name)
        if spec and not is_library(next(iter(spec.submodule_search_locations or [spec.origin or ""]), "")):
            return module_files(name, folder)
    return []


def with_imports(files: Iterable[Path], folder: Path) -> list[Path]:
    """The files, and the researcher's own modules that they import, directly or not."""
    found, seen = list(files), set[str]()
    for path in found:  # it grows
        for name in sorted(_imported_by(path) - seen):
            seen.add(name)
            found += [each for each in own_files(name, folder) if each not in found]
    return found


def fingerprint(files: Iterable[Path], *more: bytes) -> str:
    """Of the contents alone, so that a study can be moved."""
    digest = hashlib.sha256(b"".join(more))
    for path in files:
        try:
            with open(path, "rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    return digest.hexdigest()[:12]
