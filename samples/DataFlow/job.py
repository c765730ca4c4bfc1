"""Counts orders by local hour. Its argument is a JDBC URL."""

import os
import sys
from datetime import datetime

from pyspark.sql import SparkSession
from pyspark.sql.functions import udf

# A local run says where it has unpacked the archive.
USER_FOLDER = os.environ.get("DATAFLOW_ROOT", "/opt/dataflow") + "/python/lib/user"


def local_hour(region: str, moment: datetime) -> int:
    # This runs on the executors, each of which has the archive unpacked.
    if USER_FOLDER not in sys.path:
        sys.path.append(USER_FOLDER)
    import regions

    return regions.local_hour(region, moment)


def main() -> None:
    spark = SparkSession.builder.getOrCreate()
    orders = spark.read.jdbc(sys.argv[1], "orders", properties={"driver": "org.postgresql.Driver"})
    orders.groupBy(udf(local_hour, "int")("region", "placed_at").alias("hour")).count().show()


if __name__ == "__main__":
    main()
