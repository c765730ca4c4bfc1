"""Prints two addresses, masked by a library's function, and ends."""

import os

import acme_masking
from pyflink.table import EnvironmentSettings, TableEnvironment


def main() -> None:
    table_env = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
    acme_masking.register(table_env)
    table_env.execute_sql("CREATE TABLE masked (address STRING) WITH ('connector' = 'print')")
    job = table_env.execute_sql("""
        INSERT INTO masked
        SELECT mask_email(address)
        FROM (VALUES ('ada@example.com'), ('bruno@bruno-family.test')) AS users (address)
    """)
    if "IS_LOCAL" in os.environ:
        job.wait()


if __name__ == "__main__":
    main()
