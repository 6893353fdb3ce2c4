"""Tells whether an instance, or an algorithm's settings, are those that a folder was made with."""

import hashlib
import json
from dataclasses import replace
from typing import Any, NamedTuple

from pymoo_wwo.io.instance_json import to_document
from pymoo_wwo.shop.instance import Instance
from pymoo_wwo.study.deep_fingerprint import DeepFingerprinter, without_details
from pymoo_wwo.study.shallow_fingerprint import ShallowFingerprinter


class Fingerprint(NamedTuple):
    """A digest, and the one that a folder of version 1 would hold for the same thing."""

    current: str
    former: str


def instance_fingerprint(instance: Instance) -> Fingerprint:
    """Digests of everything in an instance but its units and details, which change no number."""
    undated = instance = without_details(instance)
    if instance.features == {"due dates"}:  # Version 1 read the same table without them.
        undated = instance.replace(jobs=[replace(j, due=None, weight=1) for j in instance.jobs])
    documents = (to_document(shop, with_units=False) for shop in (instance, undated))
    return Fingerprint(*(_digest(json.dumps(document, sort_keys=True)) for document in documents))


def algorithm_fingerprint(algorithm: Any) -> Fingerprint:
    """Digests of an algorithm's settings, and of the code of the user's own parts."""
    # The prefix keeps a current digest from ever passing for a former one.
    current = _digest(f"2\n{DeepFingerprinter().text(algorithm)}")
    return Fingerprint(current, _digest(ShallowFingerprinter().text(algorithm)))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:20]
