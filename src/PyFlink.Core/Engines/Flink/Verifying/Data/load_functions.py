"""Starts as a Python worker does, and then unpickles the job's functions. It must run on 3.6.

Its arguments are the folder of the plan, and the folder that only the script can see. It goes on
when its standard input ends. What it finds of NAME.function goes to NAME.failure and NAME.path.
"""

# A module of the job's that hides one of Python's must stop these imports, and not ours.
import pyflink.fn_execution.beam.beam_sdk_worker_main  # noqa: F401

# isort: split
import os
import pickle
import pickletools
import sys
import traceback
from typing import List, Optional


def texts_in(pickled: bytes) -> List[str]:
    """Each string, as often as it is used."""
    texts: List[str] = []
    memo: List[Optional[str]] = []
    last = None
    for opcode, argument, _ in pickletools.genops(pickled):
        if opcode.name in ("MEMOIZE", "BINPUT", "LONG_BINPUT"):
            memo.append(last)
        elif opcode.name != "FRAME":
            is_recalled = opcode.name in ("BINGET", "LONG_BINGET")
            value = memo[int(str(argument))] if is_recalled else argument
            last = value if isinstance(value, str) else None
            texts += [last] if last else []
    return texts


def path_of_the_script(pickled: bytes, folder: str) -> Optional[str]:
    """Names what leads a function to the script's folder, other than its code's own file name."""
    texts = texts_in(pickled)
    for text in texts:
        if text.startswith(folder) and not text.endswith(".py"):
            return os.path.relpath(text, folder)

    # Before 3.12 a Path is pickled as its parts.
    unique, own = os.path.split(folder)
    if os.path.basename(unique) in texts:
        parts = texts[texts.index(os.path.basename(unique)) + 1 :]
        inside = ""
        for part in parts[parts.index(own) + 1 :]:
            if not os.path.exists(os.path.join(folder, inside, part)):
                break
            inside = os.path.join(inside, part)
        return inside or "."

    # Every function of the script is pickled with __file__ once, whether it uses that or not.
    return "__file__" if texts.count("__file__") > texts.count("__package__") > 0 else None


def write(path: str, text: str) -> None:
    with open(path, "w", encoding="utf-8") as file:
        file.write(text)


def check(stem: str, pickled: bytes, script_folder: str) -> None:
    try:
        pickle.loads(pickled)
    except BaseException:
        write(stem + ".failure", traceback.format_exc())
    path = path_of_the_script(pickled, script_folder)
    if path:
        write(stem + ".path", path)


def main(plan: str, script_folder: str) -> None:
    sys.stdin.read()
    with open(os.path.join(plan, "operators.bin"), "rb") as file:
        operators = file.read()
    for name in sorted(os.listdir(plan)):
        stem, extension = os.path.splitext(os.path.join(plan, name))
        if extension == ".function":
            with open(stem + extension, "rb") as file:
                pickled = file.read()
            # A function that is registered but not used reaches no worker.
            if pickled in operators:
                check(stem, pickled, script_folder)


main(sys.argv[1], sys.argv[2])

# A module of the job's may have left a thread running.
os._exit(0)
