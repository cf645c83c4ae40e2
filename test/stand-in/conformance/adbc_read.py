"""Runs queries through the ADBC Flight SQL driver. Reads a request as JSON and prints the outcomes as JSON."""

import json
import sys

from adbc_driver_flightsql import dbapi

request = json.loads(sys.argv[1])


def connect(password):
    login = {"username": request["user"], "password": password}
    return dbapi.connect(request["uri"], db_kwargs=login, autocommit=True)


def run(connection, sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        table = cursor.fetch_arrow_table()
    table.validate(full=True)
    return {
        "types": [str(field.type) for field in table.schema],
        "columns": [column.to_pylist() for column in table.columns],
    }


def outcome(work):
    try:
        return work()
    except dbapi.Error as error:
        return {"error": str(error)}


with connect(request["password"]) as connection:
    results = [outcome(lambda: run(connection, sql)) for sql in request["queries"]]
wrong_password = outcome(lambda: connect("wrong"))
print(json.dumps({"results": results, "wrongPassword": wrong_password}, default=str))
