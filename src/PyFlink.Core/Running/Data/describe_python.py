# Prints one line of JSON about the interpreter that runs it. It imports no PyFlink, which takes seconds.
import importlib.util
import json
import os
import platform
import sys
from typing import Optional


def folder_of(package: str) -> Optional[str]:
    spec = importlib.util.find_spec(package)
    return os.path.dirname(spec.origin) if spec and spec.origin else None


libc, libc_version = platform.libc_ver()
print(
    json.dumps(
        {
            "executable": sys.executable,
            "version": "%d.%d.%d" % sys.version_info[:3],
            "machine": platform.machine(),
            "glibc": libc_version if libc == "glibc" else None,
            "pyflink": folder_of("pyflink"),
            "pyspark": folder_of("pyspark"),
            "pytest": folder_of("pytest"),
        }
    )
)
