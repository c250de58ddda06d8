"""The ways in which people store a table of numbers."""

import bz2
import gzip
import io
import json
import lzma
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]


@dataclass
class Storage:
    name: str
    rounded: Callable[[Array], Array]
    written: Callable[[Array, list[str]], bytes]


def as_text(form: str) -> Callable[[Array, list[str]], bytes]:
    def write(rows: Array, headings: list[str]) -> bytes:
        lines = [",".join(form % value for value in row) for row in rows]
        return "\n".join([",".join(headings), *lines, ""]).encode()

    return write


def as_fields(kind: str) -> Callable[[Array, list[str]], bytes]:
    def write(rows: Array, headings: list[str]) -> bytes:
        file = io.BytesIO()
        np.save(
            file, np.ascontiguousarray(rows, kind).view([(one, kind) for one in headings])[:, 0]
        )
        return file.getvalue()

    return write


def as_npz(rows: Array, headings: list[str]) -> bytes:
    file = io.BytesIO()
    np.savez_compressed(file, **dict(zip(headings, rows.T, strict=True)))
    return file.getvalue()


def as_json(rows: Array, headings: list[str]) -> bytes:
    return json.dumps(dict(zip(headings, rows.T.tolist(), strict=True))).encode()


def printed(form: str) -> Storage:
    return Storage(form, np.vectorize(lambda value: float(form % value)), as_text(form))


def compressed(name: str, compress: Callable[[bytes], bytes]) -> Storage:
    return Storage(name, np.asarray, lambda rows, names: compress(as_text("%.17g")(rows, names)))


def narrowed(kind: str) -> Callable[[Array], Array]:
    return lambda rows: rows.astype(kind)


def to_bfloat16(rows: Array) -> Array:
    bits = rows.astype("<f4").view("<u4")
    rounded: Array = (bits + 0x7FFF + (bits >> 16 & 1)) & 0xFFFF0000
    return rounded.astype("<u4").view("<f4")


STORAGES = [
    *map(printed, ["%s", "%.18e", "%.15g", "%.10g", "%g", "%.3e", "%f", "%.3f"]),
    *[Storage(kind, narrowed(kind), as_fields(kind)) for kind in ["<f8", ">f8", "<f4", "<f2"]],
    Storage("floats as text", narrowed("<f4"), as_text("%s")),
    Storage("bfloat16", to_bfloat16, as_fields("<f4")),
    Storage("npz", np.asarray, as_npz),
    Storage("json", np.asarray, as_json),
    compressed("gzip", gzip.compress),
    compressed("bzip2", bz2.compress),
    compressed("xz", lambda text: lzma.compress(text, preset=0)),
]
