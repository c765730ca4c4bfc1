"""What sitecustomize adds when a script is started as its service would. It must run on 3.6."""

import builtins
import contextlib
import io
import itertools
import os
import traceback
from typing import Any, Callable

JAVA_SINK_METHODS = {"sinkTo", "addSink"}


def redirect(wanted: str, actual: str) -> None:
    """Makes a file appear at a path that only root could write."""

    def redirected(function: Callable[..., Any]) -> Any:
        class Redirected:
            # Unlike a function, this is not bound when a class holds it, as pathlib's did.
            def __call__(self, *arguments: Any, **named: Any) -> Any:
                if arguments:
                    arguments = (translate(arguments[0]),) + arguments[1:]
                for name in named.keys() & {"file", "path"}:
                    named[name] = translate(named[name])
                return function(*arguments, **named)

            # Functions may refer to it, and are pickled.
            def __reduce__(self) -> Any:
                return function.__reduce__()

        return Redirected()

    def translate(path: Any) -> Any:
        text = os.fsdecode(path) if isinstance(path, (str, bytes, os.PathLike)) else ""
        for there, here in (wanted, actual), (os.path.dirname(wanted), os.path.dirname(actual)):
            if text and os.path.normpath(text) == os.path.normpath(there):
                return here
        return path

    vars(builtins)["open"] = vars(io)["open"] = redirected(io.open)
    for name in "open", "stat", "lstat", "access", "listdir":
        original = vars(os)[name]
        vars(os)[name] = redirected(original)
        for abilities in os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks:
            if original in abilities:
                abilities.add(vars(os)[name])


def note_functions_and_sinks(folder: str, on_function: Callable[[], None]) -> None:
    """Keeps each function that is pickled for Java, and each sink that is fed pickles."""
    from py4j.java_gateway import JavaClass, JavaMember

    construct, call = JavaClass.__call__, JavaMember.__call__
    numbers = itertools.count()

    def note(kind: str, content: bytes = b"") -> None:
        path = os.path.join(folder, "%06d." % next(numbers))
        with open(path + "stack", "w", encoding="utf-8") as stack:
            stack.writelines(traceback.format_stack())
        with open(path + kind, "wb") as file:
            file.write(content)

    def constructed(java_class: Any, *arguments: Any) -> Any:
        for argument in arguments:
            if isinstance(argument, bytearray) and "Python" in java_class._fqn:
                note("function", bytes(argument))
                on_function()
        return construct(java_class, *arguments)

    def called(member: Any, *arguments: Any) -> Any:
        if member.name in JAVA_SINK_METHODS and holds_pickles(member.container):
            note("sink")
        return call(member, *arguments)

    JavaClass.__call__ = constructed
    JavaMember.__call__ = called


def holds_pickles(stream: Any) -> bool:
    with contextlib.suppress(Exception):
        return bool(stream.getType().getClass().getSimpleName() == "PickledByteArrayTypeInfo")
    return False
