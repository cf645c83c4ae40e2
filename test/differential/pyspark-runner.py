"""Runs programs from stdin through the PySpark Connect client, and prints each outcome as a line of JSON."""

import json
import operator
import re
import sys
import traceback
import warnings
from collections import Counter
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from pyspark.sql import Column, DataFrame, Row, SparkSession, Window, functions, types
from pyspark.sql.connect import plan, proto
from pyspark.sql.connect.observation import Observation

# The methods that stand for Python's operators, and the other names that we give to a method.
COLUMN_METHODS = {
    "eq": operator.eq, "equalTo": operator.eq, "neq": operator.ne, "notEqual": operator.ne,
    "gt": operator.gt, "geq": operator.ge, "gte": operator.ge,
    "lt": operator.lt, "leq": operator.le, "lte": operator.le,
    "plus": operator.add, "minus": operator.sub, "multiply": operator.mul, "divide": operator.truediv,
    "mod": operator.mod, "pow": operator.pow, "negate": operator.neg,
    "and": operator.and_, "or": operator.or_, "not": operator.invert,
    "as": lambda column, name, **options: column.alias(name, **options),
}


def get(owner, name):
    return owner[name] if isinstance(owner, (dict, Row)) else getattr(owner, name)


def call(owner, name, /, *args, **keywords):
    if isinstance(owner, Column) and name in COLUMN_METHODS:
        return COLUMN_METHODS[name](owner, *args, **keywords)
    if isinstance(owner, DataFrame) and name == "col":
        return owner[args[0]]
    member = getattr(owner, name)
    # What asks the server is a property here, such as df.columns, and an async method for us.
    return member(*args, **keywords) if callable(member) else member


def row_keys(names):
    seen = Counter()
    for name in names:
        yield f"{name}_{seen[name]}" if seen[name] else name
        seen[name] += 1


def tagged(value):
    """A value as [tag, content], in the form that comparable.ts reads."""
    if value is None or isinstance(value, (bool, str)):
        return ["plain", value]
    if isinstance(value, int):
        return ["int", str(value)]
    if isinstance(value, float):
        return ["float", json.dumps(value)]
    if isinstance(value, Decimal):
        return ["plain", format(value, "f")]
    if isinstance(value, (bytes, bytearray)):
        return ["bytes", value.hex()]
    if isinstance(value, (datetime, date, time)):
        return [type(value).__name__, value.isoformat()]
    if isinstance(value, timedelta):
        return ["timedelta", str(value // timedelta(microseconds=1))]
    if isinstance(value, types.DataType):
        return ["plain", value.jsonValue()]
    if isinstance(value, DataFrame):
        return tagged({"schema": value.schema, "rows": value.collect()})
    if isinstance(value, types.VariantVal):
        return tagged({"value": value.value, "metadata": value.metadata})
    if isinstance(value, (types.Geometry, types.Geography)):
        return tagged({"srid": value.getSrid(), "wkb": value.getBytes()})
    if isinstance(value, Row):
        return tagged(dict(zip(row_keys(value.__fields__), value)))
    if hasattr(value, "_asdict"):
        return tagged(value._asdict())
    if isinstance(value, dict):
        return ["entries", [[tagged(key), tagged(item)] for key, item in value.items()]]
    if isinstance(value, (list, tuple)):
        return ["list", [tagged(item) for item in value]]
    raise TypeError(f"A case cannot return a {type(value).__name__}")


def sql_command_for_spark_3(self, client):
    """PySpark 4 sends a statement in a field that Spark 3.5 does not read."""
    sql = self.plan(client).sql
    command = proto.Command()
    command.sql_command.sql = sql.query
    command.sql_command.pos_args.extend(argument.literal for argument in sql.pos_arguments)
    for name, argument in sql.named_arguments.items():
        command.sql_command.args[name].CopyFrom(argument.literal)
    return command


def error_class(error):
    # Spark 3.5 gives it only at the start of the message.
    in_message = re.match(r"(?:\(\S+\) )?\[([A-Z_.]+)\]", str(error))
    return getattr(error, "getCondition", lambda: None)() or (in_message and in_message[1])


def main():
    warnings.simplefilter("ignore")
    replies, sys.stdout = sys.stdout, sys.stderr
    spark = SparkSession.builder.remote(sys.argv[1]).create()
    if spark.version.startswith("3."):
        plan.SQL.command = sql_command_for_spark_3
    names = {
        "spark": spark, "F": functions, "Window": Window, "Observation": Observation,
        "get": get, "call": call, "data_type": types._parse_datatype_json_string,
        "date": date, "datetime": datetime, "time": time, "timedelta": timedelta, "Decimal": Decimal,
    }
    for line in sys.stdin:
        scope = dict(names)
        try:
            exec(json.loads(line), scope)
            reply = {"value": tagged(scope["result"])}
        except Exception as error:
            reply = {"error": "".join(traceback.format_exception_only(error))[:2000], "errorClass": error_class(error)}
        print(json.dumps(reply), file=replies, flush=True)
    spark.stop()


main()
