"""One call of a user's function: its drop, and what the function does with that."""
from __future__ import annotations

import types
import weakref
from typing import Any, Callable, Sequence

import cellfree
import numpy as np

from .arrays import BadValue, to_array, to_value, unpack
from .channel import Array, Channel

Fetch = Callable[[Sequence[str]], "dict[str, Any]"]
stored_fields = vars(cellfree.Drop)["__dict__"].__get__


class LazyFields(cellfree.Drop):
    """Fetches an array when it is first read, and all of them when it is listed or copied."""

    __slots__ = ("_later", "_fetch")

    def __init__(self, fields: dict[str, Any], later: Sequence[str], fetch: Fetch) -> None:
        stored_fields(self).update(fields)
        self._later, self._fetch = later, fetch

    def _load(self, names: Sequence[str]) -> None:
        fields = stored_fields(self)
        missing = [name for name in names if name not in fields]
        if missing:
            fetched = self._fetch(missing)
            fields.update({name: fetched[name] for name in missing})

    def __getattr__(self, name: str) -> Any:
        fields = stored_fields(self)
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._later:
            names = ", ".join(dict.fromkeys([*fields, *self._later]))
            kind = fields.get("coefficients") or fields.get("stage") or "evaluated"
            raise AttributeError(f"a {kind} drop has no {name}; it has {names}")
        self._load([name])
        return fields[name]

    def __getitem__(self, name: str) -> Any:
        raise TypeError(f"this has attributes; write .{name}, and not [{name!r}]")

    @property
    def __dict__(self) -> dict[str, Any]:  # type: ignore[override]
        self._load(self._later)
        return stored_fields(self)

    def __reduce__(self) -> Any:
        # Any Python can load this class, even one that has never heard of us.
        return types.SimpleNamespace, (), vars(self)


class LiveDrop(LazyFields):
    __slots__ = ("_call",)
    _call: Call

    def record(self, name: str, value: Any) -> None:
        self._call.leave("record", name, value)

    def keep(self, name: str, value: Any) -> None:
        self.kept[name] = to_value(self._call.leave("kept", name, value))

    def evaluate(self, *, scheme: str | None = None, **candidate: Any) -> Any:
        return self._call.evaluate(scheme, candidate)


def to_argument(method: str, name: str, value: Any) -> Any:
    try:
        return to_array(value, is_kept=True)
    except BadValue as error:
        raise TypeError(
            f"{method} takes numbers in rows of one length for {name}, got {error}") from None


class Call:
    def __init__(self, channel: Channel, request: Any, known: list[Array]) -> None:
        """`known` has the arrays of the drop, and those that are fetched join it."""
        self.channel, self.request, self.known = channel, request, known
        self.left: dict[tuple[str, str], Array] = {}
        self.candidates = 0
        self.is_over = False

    def make_drop(self, part: Sequence[Array]) -> LiveDrop:
        arrays = [*self.known, *part]
        fields = {each.name: to_value(each.value) for each in arrays if each.group != "kept"}
        kept = {each.name: to_value(each.value) for each in arrays if each.group == "kept"}
        fields.update(self.request["values"], kept=kept)
        drop = LiveDrop(fields, self.request["later"], self.fetch)
        drop._call = self
        self.drop, self.fields = weakref.ref(drop), stored_fields(drop)
        return drop

    def complete_drop(self) -> None:
        """For a drop that outlives its call, or goes into a fork."""
        drop = self.drop()
        if drop is not None and not self.is_over and not self.channel.is_forked:
            vars(drop)

    def list_changed(self) -> list[str]:
        return [
            name for group, name, value, _ in self.known
            if group == "drop" and name in self.request["watched"]
            and not np.array_equal(self.fields.get(name, value), value)]

    def leave(self, group: str, name: str, value: Any) -> Any:
        array = to_argument("keep" if group == "kept" else group, name, value)
        self.left[group, name] = Array(group, str(name), array)
        return array

    def ask(self, given: Sequence[Array] = (), **question: Any) -> tuple[Any, list[Array]]:
        if self.channel.is_forked:
            raise RuntimeError("only the process that was given a drop can evaluate, not a fork")
        with self.channel.lock:
            if self.is_over:
                raise RuntimeError("this drop is over; use it before its function returns")
            self.channel.send(dict(id=self.request["id"], kind="question", **question), given)
            answer, body = self.channel.receive()
        if answer["kind"] == "refusal":
            raise ValueError(answer["reason"])
        return answer, unpack(answer, body)

    def fetch(self, names: Sequence[str]) -> dict[str, Any]:
        _, arrays = self.ask(names=names)
        self.known += arrays
        return {each.name: to_value(each.value) for each in arrays}

    def evaluate(self, scheme: str | None, candidate: dict[str, Any]) -> LazyFields:
        given = [
            Array("candidate", name, to_argument("evaluate", name, value))
            for name, value in candidate.items() if value is not None]
        with self.channel.lock:
            self.candidates += 1
            question = dict(candidate=self.candidates, scheme=str(scheme or "equal-power"))

        def ask(names: Sequence[str]) -> tuple[dict[str, Any], list[str]]:
            answer, arrays = self.ask(given, names=names, **question)
            fields = {each.name: to_value(each.value) for each in arrays}
            return {**fields, **answer["values"]}, answer["later"]

        return LazyFields(*ask([]), lambda names: ask(names)[0])
