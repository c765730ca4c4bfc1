using static PyFlink.Core.Tests.Frontends.Import.ImportedFolder;

namespace PyFlink.Core.Tests.Frontends.Import;

/// <summary>The ways in which public PyFlink projects are laid out, imported and built.</summary>
public sealed class ProjectShapeTests : IDisposable
{
    private const string Postgres = ", 'url' = 'jdbc:postgresql://db/shop'";
    private const string KafkaSource =
        "from pyflink.datastream.connectors.kafka import KafkaSource\nKafkaSource.builder()\n";

    private readonly ImportedFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_zip_that_a_shell_script_puts_together()
    {
        _folder
            .With(
                "pack.sh",
                $"from=\"{Url("flink-sql-connector-kinesis_2.12", "1.13.2")}\"\nwget $from"
            )
            .With(
                "application_properties.json",
                RunOptions(""" "python":"out/src/read-ticks.py","jarfile":"out/jars/k.jar" """)
            )
            .With(
                "src/read-ticks.py",
                Table + Sql("kinesis") + "tables.get_config().set('pipeline.jars', where)"
            )
            .With("src/probe.py", Table);

        await _folder.ImportAsync("read-ticks.flinkproj");

        _folder.Says(
            "read-ticks.flinkproj",
            "FlinkVersion 1.15",
            "PythonEntry src/read-ticks.py",
            "FlinkConnector kinesis"
        );
        _folder.Lists("src/read-ticks.py(4", Problems.LeftToDo);
        _folder.Lists("src/probe.py", Problems.ImportedDifferently);
        await _folder.BuildsAsync("read-ticks.flinkproj", "src/read-ticks.py", "src/probe.py");
    }

    [Fact]
    public async Task A_jar_that_a_Makefile_gets_with_Maven()
    {
        _folder
            .With(
                "Makefile",
                "jar:\n\tmvn dependency:get -Dartifact=example:old-connector-kinesis-flink:2.0.2\n"
            )
            .With("service/clicks.py", Table + Sql("kinesis"))
            .With("bin/stack.ts");

        await _folder.ImportAsync("clicks.flinkproj");

        _folder.Says(
            "clicks.flinkproj",
            "FlinkVersion 1.20",
            "PythonEntry service/clicks.py",
            "MavenReference example:old-connector-kinesis-flink 2.0.2"
        );
        await _folder.BuildsAsync("clicks.flinkproj", "service/clicks.py");
    }

    [Fact]
    public async Task Two_jobs_in_an_image_whose_jars_a_script_downloads()
    {
        _folder
            .With("image/Dockerfile", "FROM flink:1.18.1\n")
            .With(
                "image/fetch.sh",
                $"curl -O {Url("flink-sql-connector-kafka", "3.1.0-1.18")}\n"
                    + "curl -O https://db.invalid/get/postgresql-42.7.3.jar\n"
            )
            .With("image/requirements.txt", "redis\n")
            .With("image/jobs/echo.py", DataStream + KafkaSource)
            .With("image/jobs/store.py", Table + Sql("jdbc", Postgres))
            .With("image/jobs/feed.py", "import kafka\nkafka.KafkaProducer()");

        await _folder.ImportAsync("image/echo.flinkproj", "image/store.flinkproj");

        _folder.Says(
            "image/store.flinkproj",
            "FlinkVersion 1.18",
            "PythonEntry jobs/store.py",
            "FlinkConnector kafka 3.1.0-1.18",
            "MavenReference org.postgresql:postgresql 42.7.3",
            "FlinkConnector jdbc"
        );
        string[] files = ["jobs/echo.py", "jobs/feed.py", "jobs/store.py", "dep/redis"];
        await _folder.BuildsAsync("image/echo.flinkproj", files);
        await _folder.BuildsAsync("image/store.flinkproj", files);
    }

    [Fact]
    public async Task An_application_with_its_own_pom_in_each_folder()
    {
        const string Assembly = """
            <build><plugins><plugin><artifactId>maven-assembly-plugin</artifactId>
            <configuration><descriptor>zip.xml</descriptor></configuration>
            </plugin></plugins></build>
            """;
        var kinesis = TestMavenRepository.Dependencies(
            "org.apache.flink:flink-connector-kinesis:4.3.0-1.19"
        );
        _folder
            .With("relay/pom.xml", TestMavenRepository.Pom("example:relay:1", kinesis + Assembly))
            .With(
                "relay/zip.xml",
                "<assembly><fileSets><fileSet><includes><include>relay.py</include></includes>"
                    + "</fileSet></fileSets></assembly>"
            )
            .With("relay/relay.py", Table + Sql("kinesis"))
            .With("relay/scratch.py")
            .With("archive/pom.xml", Pom("org.apache.flink:flink-sql-connector-kafka:3.4.0-1.20"))
            .With("archive/archive.py", Table + Sql("kafka"));

        await _folder.ImportAsync("archive/archive.flinkproj", "relay/relay.flinkproj");

        _folder.Says(
            "archive/archive.flinkproj",
            "FlinkVersion 1.20",
            "PythonEntry archive.py",
            "FlinkConnector kafka"
        );
        Assert.Contains(
            """Include="kinesis" Version="4.3.0-1.19" """,
            _folder.Read("relay/relay.flinkproj")
        );
        await _folder.BuildsAsync("archive/archive.flinkproj", "archive.py");
        await _folder.BuildsAsync("relay/relay.flinkproj", "relay.py");
    }

    [Fact]
    public async Task Jobs_that_a_Makefile_submits_to_a_compose_cluster()
    {
        _folder
            .With(
                "ops/Makefile",
                "a:\n\tdocker compose exec jm flink run -py /opt/src/trips.py -d\nb:\n"
                    + "\tflink run \\\n\t -py \\\n\t /opt/src/moved/fares.py\n"
            )
            .With("ops/compose.yml", "services:\n  jm:\n    image: team-pyflink:1.19.1\n")
            .With("src/trips.py", Table + Sql("kafka") + Sql("jdbc", Postgres))
            .With("src/fares.py", Table + Sql("kafka"))
            .With("src/draft.py", Table);

        await _folder.ImportAsync("fares.flinkproj", "trips.flinkproj");

        _folder.Says(
            "trips.flinkproj",
            "FlinkVersion 1.19",
            "PythonEntry src/trips.py",
            "FlinkConnector kafka",
            "FlinkConnector jdbc",
            "MavenReference org.postgresql:postgresql 42.7.4"
        );
        await _folder.BuildsAsync(
            "trips.flinkproj",
            "src/draft.py",
            "src/fares.py",
            "src/trips.py"
        );
    }

    [Fact]
    public async Task A_Poetry_package()
    {
        _folder
            .With(
                "pyproject.toml",
                "[tool.poetry.dependencies]\napache-flink = \"1.20.*\"\nredis = \"*\"\n"
            )
            .With("trends/__init__.py")
            .With("trends/store.py", "import redis")
            .With("trends/main.py", "from trends.store import redis\n" + DataStream);

        await _folder.ImportAsync("trends.flinkproj");

        _folder.Says(
            "trends.flinkproj",
            "FlinkVersion 1.20",
            "PythonEntry trends/main.py",
            "PythonRoot .",
            "PythonRequirements pyproject.toml"
        );
        await _folder.BuildsAsync(
            "trends.flinkproj",
            "trends/__init__.py",
            "trends/main.py",
            "trends/store.py",
            "dep/redis"
        );
    }

    [Fact]
    public async Task A_model_in_a_conda_environment()
    {
        _folder
            .With(
                "environment.yaml",
                "dependencies:\n  - pip:\n    - apache-flink==1.20.0\n    - gensim\n"
            )
            .With(
                "score.py",
                Table + "def load():\n    import gensim\n    return gensim.load('weights.txt')\n"
            )
            .With("train.py", "import gensim\ngensim.fit()")
            .With("weights.txt", "1");

        await _folder.ImportAsync("score.flinkproj");

        _folder.Says(
            "score.flinkproj",
            "FlinkVersion 1.20",
            "PythonEntry score.py",
            "Content weights.txt",
            "PythonRequirements environment.yaml"
        );
        await _folder.BuildsAsync(
            "score.flinkproj",
            "score.py",
            "train.py",
            "weights.txt",
            "dep/gensim"
        );
    }

    [Fact]
    public async Task One_pom_above_a_folder_of_jobs()
    {
        _folder
            .With("pom.xml", Pom("org.apache.flink:flink-connector-kafka:3.3.0-1.20"))
            .With("src/main-lake.py", Table + Sql("kafka"))
            .With("src/main-db.py", Table + Sql("kafka"))
            .With("examples/deploy.py", "import boto3\nboto3.client('x')");

        await _folder.ImportAsync("main-db.flinkproj", "main-lake.flinkproj");

        _folder.Says(
            "main-db.flinkproj",
            "FlinkVersion 1.20",
            "PythonEntry src/main-db.py",
            "MavenReference org.apache.flink:flink-connector-kafka 3.3.0-1.20",
            "PythonFile -examples/**"
        );
        await _folder.BuildsAsync("main-db.flinkproj", "src/main-db.py", "src/main-lake.py");
    }

    [Fact]
    public async Task A_Dockerfile_with_variables_and_no_requirements_file()
    {
        _folder
            .With(
                "Dockerfile",
                "ARG V=1.11.2\nFROM flink:$V\nRUN set -e; \\\n pip install gensim; \\\n"
                    + $" pip install black\nRUN wget {Url("flink-connector-jdbc_2.11", "${V}")};\n"
            )
            .With(
                "topics.py",
                "import gensim\n"
                    + Table
                    + Sql("jdbc")
                    + "tables.add_python_archive('/opt/model.zip')"
            )
            .WithJar("model.zip")
            .With("db/seed.sql", "SELECT 1");

        await _folder.ImportAsync("topics.flinkproj");

        _folder.Says(
            "topics.flinkproj",
            "FlinkVersion 1.15",
            "PythonEntry topics.py",
            "Content model.zip",
            "PythonPackage gensim",
            "FlinkConnector jdbc"
        );
        _folder.Lists("Dockerfile(2", Problems.NotImported);
        _folder.Lists("topics.py(5", Problems.LeftToDo);
        await _folder.BuildsAsync("topics.flinkproj", "topics.py", "model.zip", "dep/gensim");
    }

    [Fact]
    public async Task A_driver_script_for_a_PyFlink_that_is_gone()
    {
        _folder
            .With(
                "driver.py",
                "from pyflink.table import BatchTableEnvironment\nimport steps\n"
                    + "steps.run(BatchTableEnvironment.create())"
            )
            .With("steps.py", "def run(tables):\n    " + Sql("jdbc", Postgres));

        await _folder.ImportAsync("driver.flinkproj");

        _folder.Lists("driver.py(1", Problems.RemovedApi);
        await _folder.StopsAsync("driver.flinkproj");
    }

    [Fact]
    public async Task A_repository_with_the_job_its_jar_and_its_infrastructure_apart()
    {
        const string Group =
            """,{"PropertyGroupId":"db","PropertyMap":{"host":"h","password":"hunter2"}}""";
        _folder
            .With("java/pom.xml", Pom("org.apache.flink:flink-connector-kinesis:1.15.2"))
            .With("java/src/main/resources/log4j.properties", "a=b")
            .With("pipeline/conf/application_properties.json", RunOptions("", Group))
            .With("pipeline/cars.py", "from models.car import Car\n" + Table + Sql("kinesis"))
            .With("pipeline/models/car.py", "class Car: pass")
            .With("handlers/notify.py", "import requests")
            .With("infra/requirements.txt", "absent\n")
            .With("requirements.txt", "boto3\n");

        await _folder.ImportAsync("cars.flinkproj");

        _folder.Says(
            "cars.flinkproj",
            "FlinkVersion 1.15",
            "PythonEntry pipeline/cars.py",
            "FlinkConnector kinesis 1.15.2",
            "PythonFile -handlers/**",
            "RuntimeProperty host db h"
        );
        Assert.Contains(
            """SourceDirectory="java/src/main/resources" """,
            _folder.Read("cars.flinkproj")
        );
        _folder.Lists("pipeline/conf/application_properties.json(1", Problems.LeftToDo);
        await _folder.BuildsAsync(
            "cars.flinkproj",
            "pipeline/cars.py",
            "pipeline/models/car.py",
            "dep/boto3"
        );
    }

    [Fact]
    public async Task Change_capture_with_a_connector_that_has_no_name_here()
    {
        _folder
            .With(
                "get.sh",
                $"curl -O {Url("flink-sql-connector-postgres-cdc", "3.1.0")}\n"
                    + $"curl -O {Url("flink-connector-jdbc", "3.1.2-1.18")}\n"
            )
            .With("jobs/mirror.py", Table + Sql("postgres-cdc") + Sql("jdbc"));

        await _folder.ImportAsync("mirror.flinkproj");

        _folder.Says(
            "mirror.flinkproj",
            "FlinkVersion 1.18",
            "PythonEntry jobs/mirror.py",
            "MavenReference org.apache.flink:flink-sql-connector-postgres-cdc 3.1.0",
            "FlinkConnector jdbc 3.1.2-1.18"
        );
        await _folder.BuildsAsync("mirror.flinkproj", "jobs/mirror.py");
    }

    [Fact]
    public async Task Jars_of_several_Flinks_beside_the_script()
    {
        _folder
            .With("sales.py", Table + Sql("jdbc"))
            .WithJar("flink-connector-jdbc_2.11-1.14.0.jar")
            .WithJar("flink-metrics-prometheus_2.11-1.13.3.jar")
            .WithJar(
                "flink-extras_2.12-1.12.3.jar",
                "META-INF/maven/org.apache.flink/flink-extras_2.12/pom.properties"
            );

        await _folder.ImportAsync("sales.flinkproj");

        _folder.Says(
            "sales.flinkproj",
            "FlinkVersion 1.15",
            "PythonEntry sales.py",
            "FlinkConnector jdbc",
            "MavenReference org.apache.flink:flink-extras_2.12 1.12.3"
        );
        _folder.Lists("flink-extras_2.12-1.12.3.jar", Problems.LeftToDo);
        await _folder.BuildsAsync("sales.flinkproj", "sales.py");
    }

    [Fact]
    public async Task A_short_entry_whose_module_makes_the_environment()
    {
        _folder
            .With("start.py", "from detect import run\nif __name__ == '__main__':\n    run()\n")
            .With("detect.py", "import sinks.db\n" + Table + "def run(): pass\n")
            .With("sinks/db.py", "def add(tables):\n    " + Sql("jdbc", Postgres))
            .With("fake/readings.py", "print(1)")
            .WithJar("lib/flink-connector-jdbc_2.12-1.13.2.jar");

        await _folder.ImportAsync("start.flinkproj");

        await _folder.BuildsAsync("start.flinkproj", "start.py", "detect.py", "sinks/db.py");
    }

    [Fact]
    public async Task Jobs_that_share_a_framework_beside_their_folder()
    {
        _folder
            .With("requirements.txt", "boto3\n")
            .With("lib/pom.xml", Pom("org.apache.flink:flink-sql-connector-kafka:3.4.0-1.20"))
            .With("kit/requirements.txt", "absent\n")
            .With("kit/plan.py", "import boto3\nPLAN = 'config/plan.yml'")
            .With("config/plan.yml", "a: 1")
            .With("jobs/planned.py", "from kit import plan\n" + Table)
            .With("jobs/plain.py", DataStream + KafkaSource)
            .With("build/cloud/stack.py", "import aws_cdk");

        await _folder.ImportAsync("plain.flinkproj", "planned.flinkproj");

        Assert.Contains("""<PythonRoot Include="." />""", _folder.Read("planned.flinkproj"));
        await _folder.BuildsAsync(
            "planned.flinkproj",
            "config/plan.yml",
            "jobs/plain.py",
            "jobs/planned.py",
            "kit/plan.py",
            "dep/boto3"
        );
    }

    [Fact]
    public async Task A_guarded_import_and_a_data_file_as_an_arguments_default()
    {
        _folder
            .With(
                "src/weather.py",
                "try:\n    from pyflink.datastream import StreamExecutionEnvironment\n"
                    + "except ImportError:\n    pass\nimport steps\n"
                    + "def main(path='data/days.jsonl'):\n"
                    + "    StreamExecutionEnvironment.get_execution_environment()\n"
                    + "if __name__ == '__main__':\n    main()\n"
            )
            .With("src/steps.py")
            .With("data/days.jsonl", "{}")
            .With("tests/test_weather.py", "import weather\nweather.main()");

        await _folder.ImportAsync("weather.flinkproj");

        await _folder.BuildsAsync(
            "weather.flinkproj",
            "data/days.jsonl",
            "src/steps.py",
            "src/weather.py"
        );
    }

    [Fact]
    public async Task A_start_script_with_a_blank_to_fill_in_and_a_committed_result()
    {
        _folder
            .With("go.sh", "job=*YOUR SCRIPT*\nflink run --python \"$job\"\n")
            .With(
                "scripts/totals.py",
                Table + "tables.from_path('t').to_pandas().to_csv('/home/me/out/totals.csv')"
            )
            .With("out/totals.csv", "1");

        await _folder.ImportAsync("totals.flinkproj");

        await _folder.BuildsAsync("totals.flinkproj", "scripts/totals.py");
    }

    [Fact]
    public async Task A_generator_with_an_image_of_its_own()
    {
        _folder
            .With(
                "Dockerfile.flink",
                "FROM arm64v8/flink:2.0-scala_2.12\nRUN pip3 install -r /opt/requirements.txt\n"
            )
            .With("requirements.txt", "redis\n")
            .With("feed/Dockerfile", "FROM python:3\nCMD [\"python\", \"feed.py\"]\n")
            .With("feed/requirements.txt", "absent\n")
            .With("feed/feed.py", "print(1)")
            .With("src/signals.py", "import config\n" + DataStream)
            .With("src/config.py");

        await _folder.ImportAsync("signals.flinkproj");

        _folder.Says(
            "signals.flinkproj",
            "FlinkVersion 2.2",
            "PythonEntry src/signals.py",
            "PythonFile -feed/**"
        );
        await _folder.BuildsAsync(
            "signals.flinkproj",
            "src/config.py",
            "src/signals.py",
            "dep/redis"
        );
    }

    [Fact]
    public async Task Packages_that_only_conda_installs()
    {
        _folder
            .With(
                "Makefile",
                "setup:\n\tconda install scikit-learn\n"
                    + "\tpython -m pip install apache-flink==1.18.1\nrun:\n\tpython learn.py\n"
            )
            .With("learn.py", "import sklearn\n" + DataStream)
            .With("probe.py", "import sys\nprint(sys.version)");

        await _folder.ImportAsync("learn.flinkproj");

        _folder.Says("learn.flinkproj", "FlinkVersion 1.18", "PythonEntry learn.py");
        await _folder.StopsAsync("learn.flinkproj");
    }

    [Fact]
    public async Task A_Python_job_beside_a_Java_job_and_scripts_of_the_same_name()
    {
        _folder
            .With(
                "processor/Dockerfile",
                $"FROM flink:1.17.1\nRUN wget {Url("flink-json", "1.17.1")}; \\\n"
                    + $" wget {Url("flink-connector-kafka", "1.17.1")}\n"
            )
            .With("processor/run.py", DataStream + KafkaSource)
            .With("processor/bridge/pom.xml", Pom("org.apache.flink:flink-connector-kafka:1.17.1"))
            .With(
                "processor/bridge/src/main/java/Bridge.java",
                "class Bridge { public static void main(String[] all) {} }"
            )
            .With("producer/run.py", "print(1)");

        await _folder.ImportAsync("run.flinkproj");

        _folder.Says(
            "run.flinkproj",
            "FlinkVersion 1.18",
            "PythonEntry processor/run.py",
            "FlinkConnector kafka",
            "PythonFile -producer/**"
        );
        await _folder.BuildsAsync("run.flinkproj", "processor/run.py");
    }

    [Fact]
    public async Task Namespace_packages_two_folders_down()
    {
        _folder
            .With("setup.py", "import setuptools\nsetuptools.setup()")
            .With(
                "core/src/games/main.py",
                "from kafka.read import read\n" + DataStream + "read(env, 'file:///me/k.jar')"
            )
            .With(
                "core/src/kafka/read.py",
                KafkaSource + "def read(env, jar):\n    env.add_jars(jar)\n"
            );

        await _folder.ImportAsync("games.flinkproj");

        _folder.Says(
            "games.flinkproj",
            "FlinkVersion 1.20",
            "PythonEntry core/src/games/main.py",
            "PythonRoot core/src",
            "FlinkConnector kafka"
        );
        Assert.Contains("core/src/kafka/read.py(4,", _folder.Messages);
        _folder.With("core/src/kafka/read.py", KafkaSource + "def read(env, jar): pass\n");
        await _folder.BuildsAsync(
            "games.flinkproj",
            "core/src/games/main.py",
            "core/src/kafka/read.py",
            "setup.py"
        );
    }

    [Fact]
    public async Task A_Gradle_build_of_Java_twins_beside_the_Python_jobs()
    {
        const string Build = """
            val kafka: String = "3.2.0-1.19"
            repositories {
                maven { url = uri("https://repo.invalid/maven") }
            }
            dependencies {
                implementation("org.apache.flink:flink-connector-kafka:${kafka}")
                testImplementation("g:tests:1")
            }
            """;
        _folder
            .With("java/app/build.gradle.kts", Build)
            .With("java/app/src/main/java/Flights.java")
            .With("python/flights.py", Table + Sql("kafka"));

        await _folder.ImportAsync("flights.flinkproj");

        _folder.Says(
            "flights.flinkproj",
            "FlinkVersion 1.19",
            "PythonEntry python/flights.py",
            "FlinkConnector kafka 3.2.0-1.19"
        );
        _folder.Lists("java/app/build.gradle.kts(3", Problems.NotImported);
        await _folder.BuildsAsync("flights.flinkproj", "python/flights.py");
    }
}
