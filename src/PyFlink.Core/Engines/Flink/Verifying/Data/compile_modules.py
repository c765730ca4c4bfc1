"""Compiles the modules whose paths are on standard input, and runs none. It must run on 3.6.

For each that is refused, it prints a line of JSON that says whether another imports it.
"""

import ast
import json
import os
import sys
import warnings
from typing import Any, Dict, List, Set


def imported_names(tree: ast.AST) -> Set[str]:
    """Every part of every dotted name that is imported."""
    names: List[str] = []
    for node in ast.walk(tree):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            names += [alias.name for alias in node.names]
        if isinstance(node, ast.ImportFrom):
            names.append(node.module or "")
    return {part for name in names for part in name.split(".")}


def module_name(path: str) -> str:
    folder, name = os.path.split(path[: -len(".py")])
    return os.path.basename(folder) if name == "__init__" else name


warnings.simplefilter("ignore")
imported: Set[str] = set()
refusals: List[Dict[str, Any]] = []
for path in map(json.loads, sys.stdin):
    try:
        with open(path, "rb") as file:
            tree = ast.parse(file.read(), path)
        compile(tree, path, "exec", dont_inherit=True)
        imported |= imported_names(tree)
    except (SyntaxError, ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None) or 1
        refusals.append({"path": path, "line": line, "reason": getattr(error, "msg", str(error))})

for refusal in refusals:
    print(json.dumps(dict(refusal, imported=module_name(refusal["path"]) in imported)))
