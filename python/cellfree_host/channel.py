"""Frames to and from the process that started this one."""
from __future__ import annotations

import json
import os
import struct
import sys
import threading
from typing import Any, NamedTuple, Sequence

CHANNEL = 3
LENGTHS = struct.Struct("<II")


class Array(NamedTuple):
    group: str
    name: str
    value: Any
    output: str = ""


class Channel:
    def __init__(self) -> None:
        # Programs and forks that the user's code starts have no business with it.
        os.set_inheritable(CHANNEL, False)
        os.register_at_fork(after_in_child=self.leave)
        self.incoming = open(CHANNEL, "rb", closefd=False)
        self.outgoing = open(CHANNEL, "wb", closefd=False)
        self.owner = os.getpid()
        self.lock = threading.RLock()

    def leave(self) -> None:
        with open(os.devnull, "r+b") as nothing:
            os.dup2(nothing.fileno(), CHANNEL, inheritable=False)

    @property
    def is_forked(self) -> bool:
        return os.getpid() != self.owner

    def read(self, size: int) -> bytearray:
        data = bytearray(size)
        if self.incoming.readinto(data) < size:
            sys.exit()
        return data

    def receive(self) -> tuple[Any, bytearray]:
        header_size, body_size = LENGTHS.unpack(self.read(LENGTHS.size))
        return json.loads(self.read(header_size)), self.read(body_size)

    def send(self, header: dict[str, Any], arrays: Sequence[Array] = ()) -> None:
        listed = [
            dict(group=group, name=name, output=output, shape=value.shape, type=value.dtype.name)
            for group, name, value, output in arrays]
        text = json.dumps({**header, "arrays": listed}).encode()
        text += b" " * (-len(text) % 8)
        sizes = [array.value.nbytes for array in arrays]
        self.outgoing.write(LENGTHS.pack(len(text), sum(size + -size % 8 for size in sizes)) + text)
        for array, size in zip(arrays, sizes):
            self.outgoing.write(array.value.ravel().data)
            self.outgoing.write(bytes(-size % 8))
        self.outgoing.flush()
