"""Builds the library with cargo, as the module `hnf._native`."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COMMAND = (
    "cargo rustc --release --locked --lib --crate-type cdylib --no-default-features "
    "--features python --message-format=json-render-diagnostics"
)
MODULE = "_native.abi3.so"


def build(root: str | Path, **settings: str) -> Path:
    if missing := [tool for tool in ("cargo", "cc", "make", "m4") if not shutil.which(tool)]:
        raise RuntimeError(f"building hnf needs {', '.join(missing)}: please install it")
    settings = {**os.environ, "PYO3_BUILD_EXTENSION_MODULE": "1", **settings}
    settings.setdefault("PYO3_PYTHON", sys.executable)
    # Any CFLAGS would replace GMP's own optimisation flags.
    settings.pop("CFLAGS", None)
    output = subprocess.check_output(COMMAND.split(), cwd=root, env=settings)
    [library] = (
        Path(name)
        for message in map(json.loads, output.splitlines())
        if message.get("target", {}).get("name") == "hnf"
        for name in message.get("filenames", ())
        if name.endswith((".so", ".dylib"))
    )
    return library


def place_in_checkout(root: str | Path, library: Path) -> None:
    """A running process may have mapped the old file, so that is replaced and not rewritten."""
    module = Path(root, "python", "hnf", MODULE)
    Path(shutil.copy(library, module.with_name(f"new{os.getpid()}.so"))).replace(module)


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # With the stable ABI, one wheel serves every CPython from 3.11 on this platform.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(tag=f"cp311-abi3-{platform}", pure_python=False)
        if version == "editable":
            place_in_checkout(self.root, build(self.root))
        else:
            build_data["force_include"][str(build(self.root))] = f"hnf/{MODULE}"


if __name__ == "__main__":
    # In a folder of its own, since the C library has the same file name.
    checkout = Path(__file__).resolve().parent.parent
    place_in_checkout(checkout, build(checkout, CARGO_TARGET_DIR=f"{checkout}/target/python"))
