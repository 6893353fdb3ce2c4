"""A front on disk: one NumPy ``.npz`` archive, which holds its instance too."""

import io
import json
import zipfile
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pymoo_wwo.io.atomic import write_atomically
from pymoo_wwo.io.errors import Origin
from pymoo_wwo.io.instance_json import from_document, to_document
from pymoo_wwo.io.json_values import check_format, parse_json
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.shop.objectives import DEFAULT

FORMAT, VERSION = "pymoo-wwo-result", 4
NAME_IN_FOLDER = "result.npz"


class Stored(NamedTuple):
    """Vectors, and the settings of the problem that gives them their meaning."""

    objectives: Any
    waiting: Any
    X: np.ndarray
    further: np.ndarray | None = None  # the values of a user's own objectives


class Result(NamedTuple):
    """What a result file holds."""

    instance: Instance
    idle: str
    front: Stored
    price_blind: Stored | None = None


def write(path: Path, result: Result, F: np.ndarray) -> None:
    """Write a result in the oldest version that can hold it.

    `F` is for other programs: reading works it out anew.
    """
    instance, idle, front, blind = result
    document = to_document(instance)
    about = {"format": FORMAT, "version": 1, "idle": idle, "instance": document}
    arrays = {"X": _narrowed(front.X), "F": F}
    if document["version"] > 1 or front.waiting:
        about |= {"version": 2, **_settings(front)}
    if blind is not None:
        about["price_blind"], arrays["price_blind_X"] = _settings(blind), _narrowed(blind.X)
    if front.further is not None:
        about |= {"version": 3, "further": True, **_settings(front)}
        arrays["further"] = front.further
    if document["version"] > 2:  # Its vectors may have crew genes, and number branches.
        about["version"] = 4
    write_archive(path, about, **arrays)


def read(path: Path) -> Result:
    """The result in a file, or in a folder from ``pymoo-wwo solve``."""
    path = path / NAME_IN_FOLDER if path.is_dir() else path
    about, arrays = read_archive(path, FORMAT, VERSION, "X")
    blind = None
    if isinstance(about.get("price_blind"), dict):
        X = read_archive(path, FORMAT, VERSION, "price_blind_X")[1]["price_blind_X"]
        blind = _stored(about["price_blind"], X)
    instance = from_document(about.get("instance"), Origin(path))
    front = _stored(about, arrays["X"])
    if about.get("further"):
        further = read_archive(path, FORMAT, VERSION, "further")[1]["further"]
        if further.dtype != float or further.ndim != 2 or further.shape[:1] != front.X.shape[:1]:
            raise Origin(path).error(None, "'further' must have a row of numbers for each vector")
        front = front._replace(further=further)
    return Result(instance, about.get("idle", ""), front, blind)


def _settings(stored: Stored) -> dict[str, Any]:
    return {"objectives": stored.objectives, "waiting": stored.waiting}


def _stored(settings: dict[str, Any], X: np.ndarray) -> Stored:
    return Stored(settings.get("objectives", DEFAULT), settings.get("waiting", False), X)


def _narrowed(X: np.ndarray) -> np.ndarray:
    return X.astype(np.min_scalar_type(X.max()))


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
