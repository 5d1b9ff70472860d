"""Notes what the user's code uses: files, options and packages."""
from __future__ import annotations

import os
import platform
import sys
from typing import Any, Iterator

from .source import is_installed

WRITING = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND
SYSTEM = ("/proc/", "/sys/", "/dev/", "/etc/", "/run/", "/usr/share/", "/usr/lib/")


class Options(dict):  # type: ignore[type-arg]
    """Notes which keys are read. Whatever hands out all values reads them all."""

    def __init__(self, values: dict[str, Any], read: set[str]) -> None:
        super().__init__(values)
        self.read = read

    def __getitem__(self, key: str) -> Any:
        self.read.add(key)
        return super().__getitem__(key)

    def __contains__(self, key: Any) -> bool:
        self.read.add(key)
        return super().__contains__(key)

    def __iter__(self) -> Iterator[str]:
        self.read.update(self.keys())
        return super().__iter__()

    def __reduce__(self) -> Any:
        return dict, (dict(self),)


def note_reading(name: str, reads_all: bool) -> None:
    def method(self: Options, *arguments: Any) -> Any:
        self.read.update(self.keys() if reads_all else arguments[:1])
        return getattr(dict, name)(self, *arguments)

    setattr(Options, name, method)


for each in ("get", "pop", "setdefault", "items", "values", "copy", "popitem"):
    note_reading(each, reads_all=each not in ("get", "pop", "setdefault"))


class Usage:
    def __init__(self) -> None:
        self.paths: set[str] = set()
        self.options: set[str] = set()
        self.written: set[str] = set()
        self.modules = 0
        sys.addaudithook(self.hear)

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or isinstance(arguments[0], int):
            return
        path = os.path.abspath(os.fsdecode(arguments[0]))
        if arguments[2] & WRITING:
            self.written.add(path)
        elif not (path in self.written or path.endswith(".pyc") or is_installed(path)
                  or path.startswith(SYSTEM)):
            self.paths.add(path)

    def report(self) -> dict[str, Any]:
        """What is new since the last report."""
        report: dict[str, Any] = dict(
            paths=sorted(self.paths), options=sorted(map(str, self.options)))
        self.paths.clear()
        self.options.clear()
        if self.modules != len(sys.modules):
            self.modules = len(sys.modules)
            report["versions"] = list_versions()
        return report


def list_versions() -> dict[str, str]:
    versions = {"Python": platform.python_version()}
    for name, module in list(sys.modules.items()):
        fields = getattr(module, "__dict__", {}) if "." not in name and name[0] != "_" else {}
        version = fields.get("__version__")
        if isinstance(version, str) and "-packages" in (fields.get("__file__") or ""):
            versions[name] = version[:40]
    return versions
