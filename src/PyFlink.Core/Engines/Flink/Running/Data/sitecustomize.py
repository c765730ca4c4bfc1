"""Python imports this as it starts, in the script's process and in each worker of a local run.

It tells `dotnet run` which line starts a job, and what ended the process. It must run on 3.6.
"""

import contextlib
import faulthandler
import gc
import importlib.machinery
import importlib.util
import json
import os
import sys
import threading
import traceback
import warnings
from typing import Any, List, Optional, Tuple

STARTS_JOB = {"execute", "executeAsync", "executeSql", "executeInsert", "executeAndCollect"}
TAKES_SQL = {"executeSql", "sqlQuery", "addInsertSql", "explainSql"}


def report(event: str, message: str, trace: str = "") -> None:
    record = {"level": "INFO", "logger": "script." + event, "message": message, "thrown": trace}
    # The script may have replaced sys.stdout.
    os.write(1, ("pyflink-sdk:" + json.dumps(record) + "\n").encode())


def report_failure(kind: Any, error: Any, trace: Any) -> None:
    text = "".join(traceback.format_exception(kind, error, trace))
    report("failure", getattr(error, "_failed_sql", ""), text)


def mend_jar_list(jars: str) -> Optional[str]:
    """Some releases append to a list in YAML as if it were one with semicolons (FLINK-37505)."""
    listed, separator, added = jars.partition("];")
    if not listed.startswith("[") or not separator:
        return None
    return ";".join([jar.strip(" '\"") for jar in listed[1:].split(",")] + [added])


def wait_for_job(method: str, result: Any) -> None:
    # The job's failure is reported from Flink's log, and some results stand for no job.
    with contextlib.suppress(Exception):
        if hasattr(sys, "last_value"):
            return
        if method == "executeAsync":
            result.getJobExecutionResult().get()
        else:
            getattr(result, "await")()


def outlive(jobs: List[Tuple[str, Any]]) -> None:
    """Functions that run inside the script need it, and atexit comes too late to serve them."""
    shutdown = vars(threading)["_shutdown"]

    def wait_then_shut_down() -> None:
        for method, result in jobs:
            wait_for_job(method, result)
        shutdown()

    vars(threading)["_shutdown"] = wait_then_shut_down


def follow_java_calls() -> None:
    from py4j.java_gateway import JavaMember

    call = JavaMember.__call__
    runs_functions = "_python_worker_execution_mode" not in os.environ
    jobs: List[Tuple[str, Any]] = []
    outlive(jobs)

    def followed(member: Any, *arguments: Any) -> Any:
        if member.name in STARTS_JOB:
            report("call", "", "".join(traceback.format_stack()))
        if member.name == "setString" and arguments[0] in ("pipeline.jars", "pipeline.classpaths"):
            mended = mend_jar_list(arguments[1])
            if mended:
                report("jars", "")
                arguments = (arguments[0], mended)
        try:
            result = call(member, *arguments)
        except Exception as error:
            if member.name in TAKES_SQL:
                error.__dict__["_failed_sql"] = arguments[0]
            raise
        if member.name in STARTS_JOB and runs_functions:
            jobs.append((member.name, result))
        return result

    JavaMember.__call__ = followed


def run_the_interpreters_own() -> None:
    """This module hides any other of its name."""
    sys.path.remove(os.path.dirname(__file__))
    spec = importlib.machinery.PathFinder.find_spec(__name__)
    loader: Any = spec and spec.loader
    if spec and loader:
        loader.exec_module(importlib.util.module_from_spec(spec))


if "PYFLINK_SDK_SUBMISSION" in os.environ:
    import pyflink_sdk_service as service

    service.redirect(os.environ["PYFLINK_SDK_PROPERTIES_PATH"], os.environ["PYFLINK_SDK_PROPERTIES"])

run_the_interpreters_own()

# Beam imports pkg_resources, which users can do nothing about.
warnings.filterwarnings("ignore", "pkg_resources is deprecated")

# Native code that crashes leaves no traceback but this one.
crash_report = os.path.join(os.environ["PYFLINK_SDK_CRASHES"], str(os.getpid()))
faulthandler.enable(os.open(crash_report, os.O_WRONLY | os.O_CREAT))

# A worker would spend a sixth of its start on looking for garbage among Beam's modules.
if "BOOT_LOG_DIR" in os.environ:
    gc.set_threshold(50000)

# The script's own child processes inherit the port, and are not the script.
if "PYFLINK_GATEWAY_PORT" in os.environ and "PYFLINK_SDK_SCRIPT" not in os.environ:
    os.environ["PYFLINK_SDK_SCRIPT"] = "1"
    sys.excepthook = report_failure
    follow_java_calls()
    if "PYFLINK_SDK_PLAN" in os.environ:
        plan = os.environ["PYFLINK_SDK_PLAN"]
        service.note_functions_and_sinks(plan, lambda: report("function", ""))
