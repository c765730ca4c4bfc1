"""Runs a script as `python SCRIPT` does, but writes its failure to a file in place of the console.

Usage: launch_spark_script.py REPORT SCRIPT [ARGUMENT ...]
"""

import faulthandler
import logging
import runpy
import subprocess
import sys
import traceback
from typing import Optional

LOST_CONNECTION = ("Py4JError", "Py4JNetworkError", "ConnectionRefusedError")


def jvm_exit_code() -> Optional[int]:
    context = getattr(sys.modules.get("pyspark"), "SparkContext", None)
    process = getattr(getattr(context, "_gateway", None), "proc", None)
    try:
        return process.wait(timeout=2) if process else None
    except subprocess.TimeoutExpired:
        return None


def describe(error: Exception) -> str:
    text = traceback.format_exc()
    code = jvm_exit_code() if type(error).__name__ in LOST_CONNECTION else None
    if code is None:
        return text
    # Py4J only says that nobody answers, many times over.
    frames = "".join(traceback.format_tb(error.__traceback__))
    return f"Traceback (most recent call last):\n{frames}Spark's JVM ended with exit code {code}.\n"


def main() -> None:
    with open(sys.argv[1], "w", encoding="utf-8", errors="replace") as report:
        sys.argv = sys.argv[2:]
        faulthandler.enable(report, all_threads=False)
        # Py4J logs a traceback of its own before it raises.
        logging.getLogger().addFilter(lambda record: "py4j" not in record.pathname)
        try:
            runpy.run_path(sys.argv[0], run_name="__main__")
        except Exception as error:
            report.write(describe(error))
            sys.exit(1)
        finally:
            faulthandler.disable()


main()
