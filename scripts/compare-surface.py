"""Prints, as JSON, the public names of each part of the PySpark Connect client."""

import importlib
import inspect
import json
import sys


def members(path):
    module, name = path.rsplit(".", 1)
    owner = getattr(importlib.import_module(f"pyspark.sql.connect.{module}"), name)
    return [member for member in dir(owner) if member[0] != "_"]


def functions():
    module = importlib.import_module("pyspark.sql.functions")
    # __all__ leaves out old spellings, and names that would hide Python's own, such as `chr` and `uuid`.
    unlisted = [
        name
        for name, value in vars(module).items()
        if name[0] != "_" and inspect.isfunction(value) and value.__module__.startswith(module.__name__)
    ]
    return sorted({*module.__all__, *unlisted, "partitioning"})


print(json.dumps({**{path: members(path) for path in sys.argv[1:]}, "functions": functions()}))
