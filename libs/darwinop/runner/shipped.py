"""Where the Webots project that comes with darwinop lies: in the checkout, or inside the installed package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
IN_CHECKOUT = not (_PACKAGE / "project").is_dir()
ROOT = _PACKAGE.parents[1] if IN_CHECKOUT else _PACKAGE / "project"


def scene_names() -> list[str]:
    """The names of the shipped worlds and layouts."""
    return sorted({path.stem for path in [*ROOT.glob("worlds/*.wbt"), *ROOT.glob("layouts/*.yaml")]})


def files_under(folder: Path, prefix: str) -> dict[str, bytes]:
    """The folder's contents by their paths below `prefix`, without hidden files and caches."""
    names = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
    return {
        f"{prefix}/{name.as_posix()}": (folder / name).read_bytes()
        for name in names
        if not any(part.startswith((".", "__pycache__")) for part in name.parts)
    }
