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
from pymoo_wwo.support.options import amount

FORMAT, VERSION = "pymoo-wwo-result", 4
NAME_IN_FOLDER = "result.npz"


class Stored(NamedTuple):
    """Vectors, and the settings of the problem that gives them their meaning."""

    objectives: Any
    waiting: Any
    X: np.ndarray
    further: np.ndarray | None = None  # the values of a user's own objectives


class Calm(NamedTuple):
    """The plan with the fewest changes that was found within limits on both objectives."""

    limits: tuple[float, float]
    x: np.ndarray  # It has waiting genes, whether the front's vectors do or not.
    unchanged: tuple[float, float] | None  # the objectives of the best plan without a change


class Result(NamedTuple):
    """What a result file holds."""

    instance: Instance
    idle: str
    front: Stored
    price_blind: Stored | None = None
    min_gain: float = 0.0
    calm: Calm | None = None


def write(path: Path, result: Result, F: np.ndarray) -> None:
    """Write a result in the oldest version that can hold it.

    `F` is for other programs: reading works it out anew.
    """
    instance, idle, front, blind, min_gain, calm = result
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
    if min_gain:  # An older release would pick another plan.
        about |= {"version": 4, "min_gain": min_gain, **_settings(front)}
    if calm is not None:
        about["calm"] = {"limits": calm.limits, "unchanged": calm.unchanged}
        arrays["calm_x"] = _narrowed(calm.x)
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
    return Result(instance, about.get("idle", ""), front, blind, *_calm(path, about))


def _calm(path: Path, about: dict[str, Any]) -> tuple[float, Calm | None]:
    def pair(values: Any) -> tuple[float, float]:
        first, second = (amount("each value", value, signed=True) for value in values)
        return first, second

    calm = about.get("calm")
    x = None if calm is None else read_archive(path, FORMAT, VERSION, "calm_x")[1]["calm_x"]
    try:
        min_gain = amount("min_gain", about.get("min_gain", 0))
        if calm is None or x is None:
            return min_gain, None
        unchanged = None if calm["unchanged"] is None else pair(calm["unchanged"])
        return min_gain, Calm(pair(calm["limits"]), x, unchanged)
    except (KeyError, TypeError, ValueError) as error:
        raise Origin(path).error(None, f"'calm' or 'min_gain' is damaged ({error})") from None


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
