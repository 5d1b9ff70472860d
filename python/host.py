"""Runs one scheme. libs/user-code/src/process/frames.ts describes the messages."""
from __future__ import annotations

import faulthandler
import json
import linecache
import os
import random
import reprlib
import signal
import struct
import sys
import traceback
from importlib.machinery import SourceFileLoader
from importlib.util import decode_source, module_from_spec, spec_from_loader
from types import CodeType, ModuleType
from typing import Any, Callable

import cellfree

try:
    import numpy as np
    NO_NUMPY = None
except ImportError as missing:
    NO_NUMPY = str(missing).strip()

OUR_FOLDER = os.path.dirname(__file__)
CHANNEL = 3
LENGTHS = struct.Struct("<II")
MAX_FRAMES = 12
MAX_MESSAGE = 1000


class Channel:
    def __init__(self) -> None:
        # Programs that the scheme starts have no business with it.
        os.set_inheritable(CHANNEL, False)
        self.incoming = open(CHANNEL, "rb", closefd=False)
        self.outgoing = open(CHANNEL, "wb", closefd=False)

    def read(self, size: int) -> bytearray:
        data = bytearray(size)
        if self.incoming.readinto(data) < size:
            sys.exit()
        return data

    def receive(self) -> tuple[Any, bytearray]:
        header_size, body_size = LENGTHS.unpack(self.read(LENGTHS.size))
        return json.loads(self.read(header_size)), self.read(body_size)

    def send(self, body: bytes = b"", **header: Any) -> None:
        text = json.dumps(header).encode()
        self.outgoing.write(LENGTHS.pack(len(text), len(body)) + text + body)
        self.outgoing.flush()


class Scheme:
    """Its `load` and `solve` return the reply."""

    allocate: Callable[..., Any]

    def __init__(self, path: str) -> None:
        self.path = path
        self.folder, self.name = os.path.split(path)
        self.prefix = os.path.join(self.folder, "")

    def load(self, source: bytes, declared: list[str]) -> dict[str, Any]:
        if NO_NUMPY:
            return failed(
                f"{self.name} needs NumPy, which {sys.executable} cannot import ({NO_NUMPY}); "
                "install it there, or set CELLFREE_PYTHON to a Python that has it")
        run_digested_code_only(self.path, source, declared)
        seed_generators(0)
        try:
            module = self.import_module()
        except ModuleNotFoundError as error:
            return failed(
                f"{self.explain(error)}\n"
                f"The Python in use is {sys.executable}; set CELLFREE_PYTHON for another.")
        except BaseException as error:
            return failed(self.explain(error))
        if not callable(getattr(module, "allocate", None)):
            return failed(f"{self.name} must define a function allocate(drop)")
        self.allocate = module.allocate
        return dict(status="loaded", imports=self.imported_neighbours())

    def solve(self, drop: cellfree.Drop) -> dict[str, Any]:
        seed_generators(drop.seed)
        try:
            result = self.allocate(drop)
            if result is None:
                return dict(status="infeasible")
            watts = real_array(result)
        except BaseException as error:
            return failed(self.explain(error))
        if watts is not None:
            return dict(status="solved", shape=watts.shape, body=watts.tobytes())
        shown = " ".join(reprlib.repr(result).split())
        if hasattr(result, "dtype"):
            shown += f" of {result.dtype}"
        return failed(
            f"{self.name}: allocate returned {shown}, "
            "and must return real numbers in rows of one length, or None")

    def import_module(self) -> ModuleType:
        """Its neighbours come first, even one that is called cellfree."""
        sys.path.insert(0, self.folder)
        sys.argv = [self.path]
        stem = self.name[:-len(".py")].replace(".", "_")
        loader = SourceFileLoader(f"{stem}_scheme" if stem in sys.modules else stem, self.path)
        del sys.modules["cellfree"]
        spec = spec_from_loader(loader.name, loader)
        assert spec
        module = sys.modules[loader.name] = module_from_spec(spec)
        loader.exec_module(module)
        return module

    def imported_neighbours(self) -> list[str]:
        paths = {
            vars(module).get("__file__") for module in list(sys.modules.values())
            if type(module) is ModuleType and module.__doc__ != cellfree.__doc__}
        return sorted(path for path in paths if path and self.is_users(path))

    def is_users(self, path: str) -> bool:
        """Python, its packages and we may be installed inside the scheme's folder too."""
        return (path.startswith(self.prefix) and "-packages" not in path[len(self.prefix):]
                and not path.startswith((OUR_FOLDER, os.path.dirname(os.__file__))))

    def explain(self, error: BaseException) -> str:
        """The user's line and the error, then the traceback without our frames.

        Paths start at the scheme's folder, to be the same on every machine.
        """
        report = traceback.TracebackException.from_exception(error)
        frames = [
            frame for frame in report.stack
            if not frame.filename.startswith((OUR_FOLDER, "<frozen importlib"))]
        report.stack[:] = frames[-MAX_FRAMES:]
        places = [f"{each.filename}:{each.lineno}" for each in frames
                  if self.is_users(each.filename)]
        message = str(error)
        if isinstance(error, SyntaxError) and self.is_users(error.filename or ""):
            places.append(f"{error.filename}:{error.lineno}")
            message = error.msg
        first_line = message.strip().partition("\n")[0][:MAX_MESSAGE]
        summary = [places[-1] if places else self.name, type(error).__name__, first_line]
        parts = [part[:MAX_MESSAGE].rstrip() for part in report.format()]
        return "\n".join([": ".join(filter(None, summary)), *parts]).replace(self.prefix, "")


def failed(reason: str) -> dict[str, Any]:
    return dict(status="failed", reason=reason)


def run_digested_code_only(path: str, source: bytes, declared: list[str]) -> None:
    """Python would read the file again, and trust cached code of the same size and second."""
    usual = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        if loader.path == path:
            code = loader.source_to_code(source, path)
            # Without a time, tracebacks never look at the file.
            lines = decode_source(source).splitlines(keepends=True)
            linecache.cache[path] = (len(source), None, lines, path)
            return code
        if loader.path in declared:
            return loader.source_to_code(loader.get_data(loader.path), loader.path)
        return usual(loader, name)

    setattr(SourceFileLoader, "get_code", get_code)


def seed_generators(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)


def drop_of(header: Any, body: bytearray) -> cellfree.Drop:
    arrays, offset = {}, 0
    for array in header.pop("arrays"):
        view: Any = np.ndarray(array["shape"], array["type"], body, offset)
        # A copy is aligned, and so is summed in the same order everywhere.
        arrays[array["name"]] = view.copy()
        offset += view.nbytes
    point = header["point"]
    return cellfree.Drop(
        **arrays, **header, apPowerW=float(point["apPowerW"]), coefficients=point["coefficients"])


def real_array(result: Any) -> Any:
    """None unless the result is real numbers in rows of one length."""
    if hasattr(result, "detach"):  # A tensor of PyTorch's.
        result = result.detach().cpu()
    try:
        array = np.asarray(result)
    except (TypeError, ValueError):
        return None
    return array.astype(np.float64) if array.dtype.kind in "fiu" else None


def main() -> None:
    channel = Channel()
    request, source = channel.receive()
    faulthandler.enable()
    if request["isInteractive"]:
        # Ctrl-C shows where a scheme hangs.
        faulthandler.register(signal.SIGINT, all_threads=False)
    scheme = Scheme(request["path"])
    channel.send(**scheme.load(bytes(source), request["declared"]))
    while True:
        channel.send(**scheme.solve(drop_of(*channel.receive())))


if __name__ == "__main__":
    main()
