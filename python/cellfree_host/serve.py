from __future__ import annotations

import faulthandler
import os
import signal
import sys

from .channel import Channel
from .source import Source


def serve() -> None:
    channel = Channel()
    request, body = channel.receive()
    faulthandler.enable()
    if request["isInteractive"]:
        # Ctrl-C shows where the user's code hangs.
        faulthandler.register(signal.SIGINT, all_threads=False)
    source = Source(request["path"])
    try:
        from .run import Runner
    except ImportError as missing:
        reason = (
            f"{source.name} needs NumPy, which {sys.executable} cannot import "
            f"({str(missing).strip()}); "
            "install it there, or set CELLFREE_PYTHON to a Python that has it")
        return channel.send(dict(id=request["id"], kind="failed", reason=reason))

    runner = Runner(channel, source)
    while True:
        status = 0
        serve_request = runner.load if request["kind"] == "load" else runner.run
        try:
            reply, arrays = serve_request(request, body)
        except BaseException as error:
            reply, arrays = dict(kind="failed", reason=source.explain(error)), []
            code = error.code if isinstance(error, SystemExit) else 1
            status = code if isinstance(code, int) else int(code is not None)
        # A fork that comes back here has finished, and must not answer in its parent's place.
        if channel.is_forked:
            os._exit(status)
        with channel.lock:
            channel.send({**reply, **runner.usage.report(), "id": request["id"]}, arrays)
            request, body = channel.receive()
