"""Compiles `ingest/speedups` into the wheel. Without a C compiler the wheel is pure Python."""

from __future__ import annotations

import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from setuptools import Distribution, Extension
from setuptools.errors import BaseError, CCompilerError

PACKAGE = Path("rfaudit_ingest", "pages")
# A fused multiply-add would round differently from the same sum in Python.
COMPILER_FLAGS = [] if sys.platform == "win32" else ["-ffp-contract=off", "-fvisibility=hidden"]


class SpeedupsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        ingest = Path(self.root, "ingest")
        if version == "editable":
            # An old one would not match the sources, and writing over a loaded one crashes.
            for pattern in ("_speedups*.so", "_speedups*.pyd"):
                for old in (ingest / PACKAGE).glob(pattern):
                    old.unlink()
        try:
            library = _compile(ingest / "speedups", self._scratch.name)
        except (BaseError, CCompilerError, OSError) as error:
            self.app.display_warning(f"Built without the speed-ups, so it will be slower: {error}")
            return
        if version == "editable":
            shutil.copy(library, ingest / PACKAGE)
        else:
            build_data["force_include"][str(library)] = (PACKAGE / library.name).as_posix()
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


def _compile(sources: Path, folder: str) -> Path:
    extension = Extension(
        "_speedups",
        sorted(map(str, sources.glob("*.c"))),
        extra_compile_args=COMPILER_FLAGS,
        py_limited_api=True,
    )
    build = Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
    build.build_lib = build.build_temp = folder
    build.ensure_finalized()
    build.run()
    return Path(build.get_ext_fullpath(extension.name))
