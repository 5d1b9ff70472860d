"""Runs one file of the user's. libs/user-code/src/process/frames.ts has the protocol."""
import os
import sys

if __name__ == "__main__":
    # Under PYTHONSAFEPATH, Python does not look here by itself.
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
    from cellfree_host.serve import serve

    serve()
