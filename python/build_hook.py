"""Builds the library with cargo and puts it inside the wheel."""

from __future__ import annotations

import json
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if missing := [tool for tool in ("cargo", "cc", "make", "m4") if not shutil.which(tool)]:
            raise RuntimeError(f"building hnf needs {', '.join(missing)}: please install it")
        command = "cargo build --release --locked --lib --message-format=json-render-diagnostics"
        output = subprocess.run(command.split(), cwd=self.root, check=True, stdout=subprocess.PIPE)
        [library] = (
            Path(name)
            for message in map(json.loads, output.stdout.splitlines())
            if message.get("target", {}).get("name") == "hnf"
            for name in message.get("filenames", ())
            if name.endswith((".so", ".dylib", ".dll"))
        )
        # ctypes needs no Python ABI, so one wheel serves every Python 3 of this platform.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(tag=f"py3-none-{platform}", pure_python=False)
        if version == "editable":
            shutil.copy(library, Path(self.root, "python", "hnf"))
        else:
            build_data["force_include"][str(library)] = f"hnf/{library.name}"
