"""Compiles the engine with mypyc where a C compiler works; pyproject.toml holds the rest.

REPLANAR_BUILD=compiled makes a missing compiler an error. REPLANAR_BUILD=interpreted skips it.
"""

import os
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.errors import BaseError, CCompilerError

# The engine, and what every commit passes through.
COMPILED = (
    *("sequences/**/*.py", "structure/**/*.py", "algorithms/**/*.py"),
    *("events/codec.py", "events/codes.py", "events/packing.py"),
    *("journal/frames.py", "journal/guard.py", "journal/records.py", "journal/storage.py"),
    *("replay/names.py", "replay/replayer.py", "replay/revisions.py", "replay/steps.py"),
    *("editor/session/interruptions.py", "editor/session/pending.py"),
    *("editor/session/savepoint.py", "editor/session/session.py"),
)
# Metadata and source archives need no extensions, and an editable install must follow its source.
BUILDING_COMMANDS = {"bdist_wheel", "build", "build_ext"}


def compiler_works() -> bool:
    """Builds an empty extension, which takes a compiler, a linker and Python's headers."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return 0; }\n")
        probe = Distribution({"ext_modules": [Extension("probe", [str(source)])]})
        command = probe.get_command_obj("build_ext")
        command.build_lib = command.build_temp = folder
        try:
            probe.run_command("build_ext")
        except (BaseError, CCompilerError, OSError):
            return False
    return True


def should_compile() -> bool:
    choice = os.environ.get("REPLANAR_BUILD") or "auto"
    if choice not in ("auto", "compiled", "interpreted"):
        sys.exit(f"REPLANAR_BUILD is {choice!r}; it must be auto, compiled or interpreted")
    if choice == "interpreted" or BUILDING_COMMANDS.isdisjoint(sys.argv):
        return False
    if sys.implementation.name == "cpython" and compiler_works():
        return True
    if choice == "compiled":
        sys.exit("REPLANAR_BUILD=compiled needs CPython, its headers and a C compiler")
    print("No working C compiler: replanar will run interpreted.", file=sys.stderr)
    return False


def extensions() -> list[Extension]:
    from mypyc.build import mypycify

    modules = sorted(
        path.as_posix()
        for pattern in COMPILED
        for path in Path("src/replanar").glob(pattern)
        if path.name != "__init__.py"
    )
    # The build environment lacks the libraries that the uncompiled modules import.
    options = ["--config-file=", "--follow-imports=silent", "--ignore-missing-imports"]
    return mypycify(
        options + modules,
        opt_level=os.environ.get("MYPYC_OPT_LEVEL", "3"),
        debug_level="0",
        group_name="replanar._engine",
        target_dir="build/mypyc",
    )


setup(ext_modules=extensions() if should_compile() else [])
