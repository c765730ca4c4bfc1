# Prints one line of JSON about the interpreter that runs it. Its argument is the engine's module,
# which is found but not imported, since that takes seconds.
import importlib.util
import json
import os
import platform
import site
import sys
from typing import Optional


def folder_of(package: str) -> Optional[str]:
    spec = importlib.util.find_spec(package)
    return os.path.dirname(spec.origin) if spec and spec.origin else None


# The answer holds until one of these changes. The first of sys.path is this script's own folder.
paths = sys.path[1:] + [os.path.join(sys.prefix, "pyvenv.cfg")]
if site.ENABLE_USER_SITE:
    paths.append(site.getusersitepackages())

libc, libc_version = platform.libc_ver()
print(
    json.dumps(
        {
            "executable": sys.executable,
            "version": "%d.%d.%d" % sys.version_info[:3],
            "machine": platform.machine(),
            "glibc": libc_version if libc == "glibc" else None,
            "engine": folder_of(sys.argv[1]),
            "pytest": folder_of("pytest"),
            "paths": [os.path.abspath(path) for path in paths],
        }
    )
)
