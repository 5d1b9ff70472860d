"""Runs one scheme. ../src/process/frames.ts describes the messages."""
from __future__ import annotations

import faulthandler
import json
import linecache
import os
import random
import reprlib
import struct
import sys
import traceback
from importlib.machinery import SourceFileLoader
from importlib.util import decode_source, module_from_spec, spec_from_loader
from types import CodeType
from typing import Any, Callable, NoReturn

from cellfree import Drop

OUR_FOLDER = os.path.dirname(__file__)
CHANNEL = 3
LENGTHS = struct.Struct("<II")
MAX_FRAMES = 12
MAX_MESSAGE = 1000

# Programs that the scheme starts have no business with it.
os.set_inheritable(CHANNEL, False)
incoming = open(CHANNEL, "rb", closefd=False)
outgoing = open(CHANNEL, "wb", closefd=False)


def read(size: int) -> bytearray:
    data = bytearray(size)
    if incoming.readinto(data) < size:
        sys.exit()
    return data


def receive() -> tuple[Any, bytearray]:
    header_size, body_size = LENGTHS.unpack(read(LENGTHS.size))
    return json.loads(read(header_size)), read(body_size)


def send(body: bytes = b"", **header: Any) -> None:
    text = json.dumps(header).encode()
    outgoing.write(LENGTHS.pack(len(text), len(body)) + text + body)
    outgoing.flush()


def refuse(reason: str) -> NoReturn:
    send(status="failed", reason=reason)
    sys.exit()


request, source = receive()
PATH: str = request["path"]
FOLDER, NAME = os.path.split(PATH)
PREFIX = os.path.join(FOLDER, "")

try:
    import numpy as np
except ImportError as missing:
    refuse(
        f"{NAME} needs NumPy, which {sys.executable} cannot import "
        f"({str(missing).strip()}); install it there, or set CELLFREE_PYTHON "
        "to a Python that has it")


def is_users(path: str) -> bool:
    """An environment may lie in the scheme's folder too."""
    return path.startswith(PREFIX) and "-packages" not in path[len(PREFIX):]


def explain(error: BaseException) -> str:
    """The user's line and the error, then the traceback without our frames.

    Paths start at the scheme's folder, to be the same on every machine.
    """
    report = traceback.TracebackException.from_exception(error)
    frames = [
        frame for frame in report.stack
        if os.path.dirname(frame.filename) != OUR_FOLDER
        and not frame.filename.startswith("<frozen importlib")]
    report.stack[:] = frames[-MAX_FRAMES:]
    places = [f"{frame.filename}:{frame.lineno}" for frame in frames
              if is_users(frame.filename)]
    message = str(error)
    if isinstance(error, SyntaxError) and is_users(error.filename or ""):
        places.append(f"{error.filename}:{error.lineno}")
        message = error.msg
    first_line = message.strip().partition("\n")[0][:MAX_MESSAGE]
    summary = [places[-1] if places else NAME, type(error).__name__]
    text = ": ".join(filter(None, [*summary, first_line])) + "\n"
    text += "".join(part[:MAX_MESSAGE] for part in report.format())
    return text.replace(PREFIX, "").rstrip()


def run_digested_code_only() -> None:
    """Python would read the scheme's file again, and trust cached code whose
    source has the same size and second."""
    usual = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        path = loader.path
        if path == PATH:
            code = loader.source_to_code(bytes(source), path)
            lines = decode_source(bytes(source)).splitlines(keepends=True)
            # Without a time, tracebacks never look at the file.
            linecache.cache[path] = (len(source), None, lines, path)
            return code
        if path in request["declared"]:
            return loader.source_to_code(loader.get_data(path), path)
        return usual(loader, name)

    setattr(SourceFileLoader, "get_code", get_code)


def seed_generators(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)


def load() -> Callable[[Drop], Any]:
    run_digested_code_only()
    seed_generators(0)
    sys.path.insert(0, FOLDER)
    sys.argv = [PATH]
    stem = NAME[:-len(".py")].replace(".", "_")
    loader = SourceFileLoader(
        f"{stem}_scheme" if stem in sys.modules else stem, PATH)
    spec = spec_from_loader(loader.name, loader)
    assert spec
    module = sys.modules[loader.name] = module_from_spec(spec)
    try:
        loader.exec_module(module)
    except BaseException as error:
        hint = f"\nThe Python in use is {sys.executable}; set CELLFREE_PYTHON"
        is_missing = isinstance(error, ModuleNotFoundError)
        refuse(explain(error) + (f"{hint} for another." if is_missing else ""))
    allocate: Callable[[Drop], Any] | None = getattr(module, "allocate", None)
    if not callable(allocate):
        refuse(f"{NAME} must define a function allocate(drop)")
    return allocate


def imported_neighbours() -> list[str]:
    paths = [
        vars(module).get("__file__") for module in list(sys.modules.values())
        if isinstance(module, type(sys))]
    ours = (OUR_FOLDER, os.path.dirname(os.__file__))
    return sorted({
        path for path in paths
        if isinstance(path, str) and is_users(path)
        and not path.startswith(ours)})


def drop_of(header: Any, body: bytearray) -> Drop:
    fields, offset = {}, 0
    for array in header.pop("arrays"):
        view: Any = np.ndarray(array["shape"], array["type"], body, offset)
        # A copy is aligned, and so is summed in the same order everywhere.
        fields[array["name"]] = view.copy()
        offset += view.nbytes
    point = header["point"]
    return Drop(**fields, **header, apPowerW=float(point["apPowerW"]),
                coefficients=point["coefficients"])


def real_array(result: Any) -> Any:
    """None unless the result is real numbers in rows of one length."""
    if hasattr(result, "detach"):  # A tensor of PyTorch's.
        result = result.detach().cpu()
    try:
        array = np.asarray(result)
    except (TypeError, ValueError):
        return None
    return array.astype(np.float64) if array.dtype.kind in "fiu" else None


def answer(allocate: Callable[[Drop], Any], drop: Drop) -> dict[str, Any]:
    seed_generators(drop.seed)
    try:
        result = allocate(drop)
        if result is None:
            return dict(status="infeasible")
        watts = real_array(result)
    except BaseException as error:
        return dict(status="failed", reason=explain(error))
    if watts is not None:
        return dict(status="solved", shape=watts.shape, body=watts.tobytes())
    shown = " ".join(reprlib.repr(result).split())
    if hasattr(result, "dtype"):
        shown += f" of {result.dtype}"
    return dict(status="failed", reason=(
        f"{NAME}: allocate returned {shown}, and must return real numbers "
        "in rows of one length, or None"))


def main() -> None:
    faulthandler.enable()
    allocate = load()
    send(status="loaded", imports=imported_neighbours())
    while True:
        send(**answer(allocate, drop_of(*receive())))


main()
