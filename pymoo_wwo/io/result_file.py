"""A front on disk: one NumPy ``.npz`` archive, which holds its instance too."""

import io
import json
import zipfile
import zlib
from pathlib import Path

import numpy as np

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.instance_json import from_document, to_document
from pymoo_wwo.io.json_values import check_format, parse_json
from pymoo_wwo.shop.instance import Instance

FORMAT, VERSION = "pymoo-wwo-result", 1
NAME_IN_FOLDER = "result.npz"


def write(path: Path, instance: Instance, idle: str, X: np.ndarray, F: np.ndarray) -> None:
    """Write vectors with their instance. `F` is for other programs: reading works it out anew."""
    about = {"format": FORMAT, "version": VERSION, "idle": idle, "instance": to_document(instance)}
    write_archive(path, about, X=X.astype(np.min_scalar_type(X.max())), F=F)


def read(path: Path) -> tuple[Instance, str, np.ndarray]:
    """The instance, the idle rule and the vectors."""
    path = path / NAME_IN_FOLDER if path.is_dir() else path
    about, arrays = read_archive(path, FORMAT, VERSION, "X")
    return from_document(about.get("instance"), Origin(path)), about.get("idle", ""), arrays["X"]


def write_archive(path: Path, about: dict, **arrays: np.ndarray) -> None:
    """Write arrays, and a JSON document as the bytes of the array ``about``."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        arrays["about"] = np.frombuffer(json.dumps(about).encode(), np.uint8)
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array)
    write_atomically(path, buffer.getvalue())


def read_archive(
    path: Path, format_name: str, newest: int, *names: str
) -> tuple[dict, dict[str, np.ndarray]]:
    """The document of an archive from `write_archive`, and the named arrays."""
    origin = Origin(path)
    unreadable = (zipfile.BadZipFile, zlib.error, KeyError, EOFError, NotImplementedError)
    try:
        with zipfile.ZipFile(path) as archive:
            text = np.load(io.BytesIO(archive.read("about.npy"))).tobytes().decode()
            about = parse_json(text, origin)
            check_format(about, format_name, newest, origin)
            return about, {n: np.load(io.BytesIO(archive.read(f"{n}.npy"))) for n in names}
    except unreadable as error:
        raise origin.error(None, f"this is not a whole {format_name} file ({error})") from None
