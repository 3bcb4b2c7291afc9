"""Named arrays in .npz and .mat files, read within limits and never unpickled."""

import io
import math
import struct
import warnings
import zipfile
import zlib
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.lib import format as npy
from numpy.typing import NDArray

FILE_MEGABYTES = 100
UNPACKED_MEGABYTES = 200
Arrays = dict[str, NDArray[Any]]

_COMPRESSED = 15  # the type of a MAT-file element
_RESAVE = "In MATLAB or Octave, save it again with: save -v7 channels.mat"


class _RefusalError(ValueError):
    """A refusal of ours, as against a library's complaint about a damaged file."""


def unpack(data: bytes) -> Arrays:
    """Return a file's variables. A MATLAB cell array has dtype object, and a struct has fields."""
    if data.startswith(b"PK"):
        read = _npz
    elif data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise ValueError(f"It is an HDF5 (v7.3) file, which is not read. {_RESAVE}")
    elif data.startswith(b"MATLAB "):
        read = _mat
    elif data.startswith((b"# Created by Octave", b"Octave-1-")):
        raise ValueError(f"It is in Octave's own format, which is not read. {_RESAVE}")
    elif data.startswith(b"\x93NUMPY"):
        raise ValueError("It is one array with no name. Save it with np.savez(path, h_ul=...).")
    elif data.startswith(b"\x80"):
        raise ValueError("It is a pickle, which is never opened. Save the arrays with np.savez.")
    else:
        raise ValueError("It is neither a NumPy .npz file nor a MATLAB .mat file (-v6 or -v7).")
    try:
        with warnings.catch_warnings(action="error"):  # SciPy only warns of a variable it skips
            warnings.simplefilter("ignore", DeprecationWarning)  # these are not about the file
            warnings.simplefilter("ignore", FutureWarning)
            return read(data)
    except _RefusalError:
        raise
    except Exception as error:  # the two readers raise almost anything on damaged bytes
        raise ValueError(f"It is damaged or cut off ({error}). Copy or save it again.") from None


def pack(arrays: Arrays, suffix: str) -> bytes:
    """Return the bytes of a .mat or .npz file."""
    file = io.BytesIO()
    if suffix == ".mat":
        scipy.io.savemat(file, arrays, do_compression=True, oned_as="column")
    else:
        np.savez_compressed(file, **arrays)  # type: ignore[arg-type]
    return file.getvalue()


def _check_size(unpacked: int) -> None:
    if unpacked > UNPACKED_MEGABYTES * 1_000_000:
        raise _RefusalError(f"It unpacks to more than the limit of {UNPACKED_MEGABYTES} MB.")


def _npz(data: bytes) -> Arrays:
    arrays, unpacked = {}, 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()))
        for member in archive.infolist():
            name = member.filename.removesuffix(".npy")
            if name == member.filename:
                raise _RefusalError(f"It is a zip file that holds {name!r:.60}, not a .npz file.")
            with archive.open(member) as file:
                old = npy.read_magic(file) == (1, 0)
                read_header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
                shape, _, dtype = read_header(file)
                if dtype.hasobject:
                    raise _RefusalError(
                        f"{name} is a pickled Python object, which is never opened. Save an "
                        "array of numbers, with smaller users padded with zeros."
                    )
                _check_size(unpacked := unpacked + math.prod(shape) * max(dtype.itemsize, 16))
                file.seek(0)
                arrays[name] = npy.read_array(file, allow_pickle=False)
    return arrays


def _mat(data: bytes) -> Arrays:
    order = "<II" if data[126:128] == b"IM" else ">II"
    position, unpacked = 128, 0
    while position < len(data):  # each variable is a type, a length and that many bytes
        kind, length = struct.unpack_from(order, data, position)
        body = data[position + 8 : position + 8 + length]
        if len(body) < length:
            raise EOFError("a variable ends early")
        if kind == _COMPRESSED:
            body = zlib.decompressobj().decompress(body, UNPACKED_MEGABYTES * 1_000_000 + 1)
        _check_size(unpacked := unpacked + len(body))
        position += 8 + length
    variables = scipy.io.loadmat(io.BytesIO(data))
    return {name: dense(x) for name, x in variables.items() if not name.startswith("__")}


def dense(variable: Any) -> NDArray[Any]:
    """Return a MATLAB variable as an ordinary array, even if it is sparse."""
    if scipy.sparse.issparse(variable):
        _check_size(16 * math.prod(variable.shape))
        variable = variable.toarray()
    return np.asarray(variable)
