"""Compiles `ingest/speedups` into the wheel. Without a C compiler the wheel is pure Python."""

from __future__ import annotations

import shutil
import sys
import sysconfig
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
        try:
            library = _compile(ingest / "speedups", self._scratch.name)
        except (BaseError, CCompilerError, OSError) as error:
            self.app.display_warning(f"Built without the speed-ups, so it will be slower: {error}")
            return
        if version == "editable":
            # Unlinked first, because writing over it would crash a process that has it loaded.
            (ingest / PACKAGE / library.name).unlink(missing_ok=True)
            shutil.copy(library, ingest / PACKAGE)
        else:
            platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data["force_include"][str(library)] = (PACKAGE / library.name).as_posix()
            build_data.update(pure_python=False, tag=f"cp311-abi3-{platform}")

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
