"""Loads the user's file, and says where in it something went wrong."""
from __future__ import annotations

import linecache
import os
import sys
import traceback
from importlib.machinery import SourceFileLoader
from importlib.util import decode_source, module_from_spec, spec_from_loader
from types import CodeType, ModuleType

import cellfree

OUR_FOLDER = os.path.dirname(os.path.dirname(__file__))
MAX_FRAMES = 12
MAX_MESSAGE = 1000


def is_installed(path: str) -> bool:
    """Python, its packages and we may be installed inside the user's folder too."""
    library = os.path.dirname(os.__file__)
    return (path.startswith((os.path.join(OUR_FOLDER, ""), os.path.join(library, "")))
            or "/site-packages/" in path or "/dist-packages/" in path
            or (path.startswith(os.path.dirname(library)) and path.endswith(".zip")))


class Source:
    def __init__(self, path: str) -> None:
        self.path = path
        self.folder, self.name = os.path.split(path)
        self.prefix = os.path.join(self.folder, "")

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
        return path.startswith(self.prefix) and not is_installed(path)

    def explain(self, error: BaseException) -> str:
        """The user's line and the error, then the traceback without our frames.

        Paths start at the file's folder, to be the same on every machine.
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
        lines = [": ".join(filter(None, summary)), *parts, *advise(error)]
        return "\n".join(lines).replace(self.prefix, "")


def advise(error: BaseException) -> list[str]:
    if isinstance(error, ModuleNotFoundError):
        return [f"The Python in use is {sys.executable}; set CELLFREE_PYTHON for another."]
    if isinstance(error, AttributeError) and "__main__" in str(error):
        return [
            "This pickle has a class from the script that wrote it, which Python cannot find "
            "here. Move that class to a module, import it in both, and write the pickle again; "
            "or save only its arrays, with np.savez."]
    return []


def read_text(source: bytes) -> str:
    """Editors on Windows save comments in an encoding that Python would refuse."""
    try:
        return decode_source(source)
    except (SyntaxError, UnicodeDecodeError):
        return source.decode("latin-1")


def run_digested_code_only(path: str, source: bytes) -> None:
    """Python would read the file again, and trust cached code of the same size and second."""
    usual = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        if loader.path == path:
            text = read_text(source)
            code = loader.source_to_code(text, path)
            # Without a time, tracebacks never look at the file.
            linecache.cache[path] = (len(source), None, text.splitlines(keepends=True), path)
            return code
        if not is_installed(loader.path):
            return loader.source_to_code(read_text(loader.get_data(loader.path)), loader.path)
        return usual(loader, name)

    setattr(SourceFileLoader, "get_code", get_code)
