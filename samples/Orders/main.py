"""Reads orders from Kafka, validates and sums each in Python, and keeps them in PostgreSQL."""

import json
import os
from pathlib import Path

from pyflink.table import DataTypes, EnvironmentSettings, TableEnvironment
from pyflink.table.udf import udtf

import orders

IS_LOCAL = "IS_LOCAL" in os.environ
PROPERTIES = Path("." if IS_LOCAL else "/etc/flink") / "application_properties.json"


def property_group(group_id: str) -> dict[str, str]:
    """A group's values, escaped to stand between single quotes in SQL."""
    groups = json.loads(PROPERTIES.read_text(encoding="utf-8"))
    values = next(each["PropertyMap"] for each in groups if each["PropertyGroupId"] == group_id)
    return {key: value.replace("'", "''") for key, value in values.items()}


def main() -> None:
    kafka = property_group("Kafka")
    database = property_group("Database")
    table_env = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())

    columns = [DataTypes.BIGINT(), DataTypes.STRING(), DataTypes.DECIMAL(38, 18)]
    parse_order = udtf(orders.parse, result_types=columns)
    table_env.create_temporary_system_function("parse_order", parse_order)

    table_env.execute_sql(f"""
        CREATE TABLE messages (body STRING) WITH (
            'connector' = 'kafka',
            'topic' = '{kafka["topic"]}',
            'properties.bootstrap.servers' = '{kafka["bootstrap.servers"]}',
            'scan.startup.mode' = 'earliest-offset',
            'format' = 'raw'
        )
    """)
    # With a primary key the sink upserts, so a message that is read twice does no harm.
    table_env.execute_sql(f"""
        CREATE TABLE orders (
            id BIGINT PRIMARY KEY NOT ENFORCED,
            customer STRING,
            total DECIMAL(12, 2)
        ) WITH (
            'connector' = 'jdbc',
            'url' = '{database["url"]}',
            'table-name' = 'orders',
            'username' = '{database["username"]}',
            'password' = '{database["password"]}'
        )
    """)
    job = table_env.execute_sql("""
        INSERT INTO orders
        SELECT id, customer, CAST(total AS DECIMAL(12, 2))
        FROM messages, LATERAL TABLE(parse_order(body)) AS parsed (id, customer, total)
    """)
    if IS_LOCAL:
        job.wait()


if __name__ == "__main__":
    main()
