"""Loads a file, and calls its functions."""
from __future__ import annotations

import os
import random
from typing import Any

import numpy as np

from .arrays import FORMS, BadValue, unpack
from .call import Call
from .channel import Array, Channel
from .source import Source, run_digested_code_only
from .usage import Options, Usage


def seed_generators(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)


class Runner:
    def __init__(self, channel: Channel, source: Source) -> None:
        self.channel, self.source = channel, source
        self.known: list[Array] = []
        self.call: Call | None = None
        self.usage = Usage()
        os.register_at_fork(before=self.prepare_fork)

    def prepare_fork(self) -> None:
        if self.call:
            self.call.complete_drop()

    def load(self, request: Any, body: bytearray) -> tuple[dict[str, Any], list[Array]]:
        text = unpack(request, body)[0].value.tobytes()
        run_digested_code_only(self.source.path, text)
        seed_generators(0)
        self.module = self.source.import_module()
        stages = [name for name in request["stages"] if callable(getattr(self.module, name, None))]
        return dict(kind="loaded", imports=self.source.imported_neighbours(), stages=stages), []

    def run(self, request: Any, body: bytearray) -> tuple[dict[str, Any], list[Array]]:
        arrays = unpack(request, body)
        if not request["isSameDrop"]:
            self.known = [each for each in arrays if each.group in ("drop", "kept")]
        values = request["values"]
        values["options"] = Options(values["options"], self.usage.options)
        call = self.call = Call(self.channel, request, self.known)
        part = [each for each in arrays if each.group == "part"]
        arguments = [each.value.copy() for each in arrays if each.group == "argument"]
        read, words = FORMS[request["form"]]
        seed_generators(values["seed"])
        try:
            result = getattr(self.module, request["stage"])(call.make_drop(part), *arguments)
            returned = [] if result is None else read(result)
            call.complete_drop()
        except BadValue as error:
            reason = f"{request['stage']} returned {error}, and must return {words}"
            return dict(kind="failed", reason=f"{self.source.name}: {reason}"), []
        finally:
            call.is_over = True
        reply = dict(kind="returned", isNothing=result is None, changed=call.list_changed())
        return reply, [*returned, *call.left.values()]
