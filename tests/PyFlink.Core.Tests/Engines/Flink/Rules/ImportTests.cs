using System.Text;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class ImportTests : IDisposable
{
    private readonly TestApplication _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("import os, boto3.session\nfrom boto3 import client", "boto3", 1)]
    [InlineData("\nfrom yaml import (safe_load,\n dump)", "PyYAML", 2)]
    [InlineData("@udf\ndef f():\n  import sklearn.svm as svm\nt.select(f())", "scikit-learn", 3)]
    [InlineData("if __name__ == '__main__':\n  from PIL import Image", "Pillow", 2)]
    [InlineData("from google.cloud import storage", "google-cloud-storage", 1)]
    [InlineData("try:\n  import redis\nexcept KeyError:\n  pass", "redis", 2)]
    [InlineData(
        "try:\n  import cv2\nexcept Exception as e:\n  log(e)\n  raise",
        "opencv-python-headless",
        2
    )]
    [InlineData("if not is_local:\n  import aws_lambda_powertools", "aws-lambda-powertools", 2)]
    [InlineData("importlib.import_module('jinja2')", "jinja2", 1)]
    public async Task A_missing_import_gets_its_line_and_its_package(
        string code,
        string package,
        int line
    ) =>
        (await _app.BuildAsync(code))
            .Fails(Problems.MissingModule, $"""<PythonPackage Include="{package}" />""")
            .At("main.py", line);

    [Fact]
    public async Task A_slip_for_an_own_module_gets_that_module() =>
        (await _app.With("udfs.py", "").BuildAsync("import udf")).Fails(
            Problems.MissingModule,
            "your module 'udfs'"
        );

    [Theory]
    [InlineData(
        "from __future__ import annotations\nimport os.path, json, tomllib\n"
            + "from collections.abc import Mapping"
    )]
    [InlineData(
        "import pyflink.table, numpy, pandas, dateutil.tz, requests\n"
            + "from google.protobuf import json_format\n"
            + "from google import protobuf"
    )]
    [InlineData("try:\n  import ujson as json\nexcept ImportError:\n  import json")]
    [InlineData("try: import tomllib\nexcept (KeyError, ModuleNotFoundError): import tomli")]
    [InlineData("try:\n  import a\nexcept:\n  pass\nelse:\n  import a.b")]
    [InlineData("with contextlib.suppress(ImportError):\n  import uvloop")]
    [InlineData("if typing.TYPE_CHECKING:\n  from mypy_boto3_s3 import Client")]
    [InlineData("if sys.version_info >= (3, 11):\n  import tomllib\nelse:\n  import tomli")]
    [InlineData(
        "if sys.version_info[0] == 2 or sys.platform.startswith('win'):\n  import win32api"
    )]
    [InlineData(
        "if os.getenv('IS_LOCAL', 'false').lower() == 'true':\n  from dotenv import load_dotenv"
    )]
    [InlineData("text = '''\nimport boto3\n'''  # import yaml\nyield_from = 1")]
    public async Task An_import_that_works_or_may_fail_is_silent(string code) =>
        (await _app.BuildAsync(code)).IsSilent();

    [Theory]
    [InlineData("def fit():\n  import torch")]
    [InlineData("def fit():\n  import torch\ndef offline():\n  fit()")]
    [InlineData("@cache\ndef fit():\n  import torch\nCOMMANDS = {'fit': fit}")]
    [InlineData("def fit():\n  import torch\nother.fit()")]
    [InlineData("class Model:\n  def fit(self):\n    import torch\nModel()")]
    [InlineData("def fit():\n  import training")]
    public async Task An_import_in_code_that_the_job_is_not_seen_to_use_gets_a_warning(
        string code
    ) =>
        (await _app.With("training.py", "import torch").BuildAsync(code)).Warns(
            Problems.MissingModule,
            "torch"
        );

    [Theory]
    [InlineData("def fit():\n  import torch\ndef main():\n  fit()\nmain()")]
    [InlineData("@udf(result_type='INT')\ndef f(n):\n  import torch\nt.select(f(col('n')))")]
    [InlineData("import model\nt.create_temporary_function('f', udf(model.score))")]
    [InlineData("from model import score as rate\nstream.map(rate)")]
    [InlineData("class F(MapFunction):\n  def open(self, c):\n    import torch\nstream.map(F())")]
    [InlineData("class Job:\n  def run(self):\n    import torch\nJob().run()")]
    public async Task An_import_in_a_function_that_is_called_or_handed_over_is_an_error(
        string code
    ) =>
        (await _app.With("model.py", "def score(n):\n  import torch").BuildAsync(code)).Fails(
            Problems.MissingModule,
            "torch"
        );

    [Fact]
    public async Task A_fallback_that_is_missing_too_gets_a_warning() =>
        (
            await _app.BuildAsync("try:\n  import ujson\nexcept ImportError:\n  import simplejson")
        ).Warns(Problems.MissingModule, "simplejson");

    [Fact]
    public async Task The_standard_library_is_the_targets()
    {
        (await _app.BuildAsync("import imp")).IsSilent();
        (await _app.On("2.2").BuildAsync()).Fails(
            Problems.MissingModule,
            "Python 3.12",
            "other versions"
        );
    }

    [Fact]
    public async Task Own_packages_are_followed_and_installed_ones_are_trusted()
    {
        _app.WithWheel(new TestWheel("lib").WithFile("lib/extra.py", "import nowhere"))
            .With("jobs/__init__.py", "from . import orders")
            .With(
                "jobs/orders.py",
                "from .tables import A\nif __name__ == '__main__':\n  import pytest"
            )
            .With("jobs/tables.py", "import lib.extra, lib.made_up\nfrom shared.names import B")
            .With("shared/names.py", "")
            .With("tools/generate.py", "import faker");
        (await _app.BuildAsync("import jobs")).IsSilent();

        (await _app.With("jobs/tables.py", "\nfrom .gone import A").BuildAsync())
            .Fails(Problems.MissingModule, "'jobs.gone'")
            .At("tables.py", 2);
    }

    [Fact]
    public async Task A_module_in_another_folder_counts_when_the_code_changes_the_path()
    {
        (await _app.With("src/helpers.py", "").BuildAsync("import helpers")).Fails(
            Problems.MissingModule,
            "'src'"
        );
        (
            await _app.BuildAsync("import sys\nsys.path.insert(0, here + '/src')\nimport helpers")
        ).Only(Problems.ModuleNotOnWorkers, Severity.Message, "PythonRoot");
    }

    [Fact]
    public async Task An_own_package_without_an_init_file_is_followed_too()
    {
        (
            await _app.With("shared/names.py", "")
                .BuildAsync("import shared.names\nfrom shared import names")
        ).IsSilent();
        (await _app.BuildAsync("from shared.nmes import A")).Fails(
            Problems.MissingModule,
            "'shared.nmes'"
        );
    }

    [Theory]
    [InlineData(
        "EnvironmentSettings.new_instance().in_streaming_mode().use_blink_planner().build()",
        "use_blink_planner()"
    )]
    [InlineData(
        "from pyflink.table import EnvironmentSettings, BatchTableEnvironment",
        "BatchTableEnvironment"
    )]
    [InlineData("from pyflink.dataset import ExecutionEnvironment", "pyflink.dataset")]
    public async Task What_PyFlink_has_removed_is_a_fault_unless_it_does_not_run(
        string code,
        string name
    )
    {
        (await _app.BuildAsync(code)).Fails(Problems.RemovedApi, name).At("main.py", 1);
        (await _app.BuildAsync($"# {code}\nif is_local:\n  {code}")).IsSilent();
    }

    [Fact]
    public async Task Letter_case_matters() =>
        (await _app.With("Helpers.py", "").BuildAsync("import helpers")).Fails(
            Problems.MissingModule,
            "'Helpers'"
        );

    [Fact]
    public async Task A_computed_import_may_load_any_module() =>
        (
            await _app.With("plugins/a.py", "import yaml")
                .BuildAsync("importlib.import_module('plugins.' + name)")
        ).Warns(Problems.MissingModule, "PyYAML");

    [Fact]
    public async Task A_package_that_is_not_bundled_on_purpose_is_taken_to_be_there() =>
        (
            await _app.WithItems("""<PythonPackage Include="pyyaml" Bundle="false" />""")
                .BuildAsync("import yaml")
        ).IsSilent();

    [Fact]
    public async Task Requirements_that_the_code_installs_reach_the_workers_only()
    {
        const string Code =
            "t_env.set_python_requirements(requirements_file_path='file:///' + here + "
            + "'/requirements.txt')\n"
            + "@udf\ndef f():\n  import boto3\n";
        (await _app.BuildAsync(Code))
            .Fails(Problems.MissingRequirementsFile, """<Content Include="requirements.txt" />""")
            .At("main.py", 1);
        (await _app.With("requirements.txt", "boto3").BuildAsync()).IsSilent();
        (await _app.BuildAsync(Code + "def main():\n  import boto3\nmain()"))
            .Fails(Problems.MissingModule, "workers only")
            .At("main.py", 6);
    }

    [Fact]
    public async Task Adding_Python_files_is_a_fault_only_beside_pyFiles()
    {
        (await _app.BuildAsync("t_env.add_python_file(here + '/dep')")).IsSilent();
        (await _app.With("helpers.py", "").BuildAsync())
            .Warns(Problems.PythonFilesTwice)
            .At("main.py", 1);
        (await _app.BuildAsync("if is_local:\n  t_env.add_python_file(here + '/dep')")).IsSilent();
    }

    [Fact]
    public async Task A_script_that_Python_cannot_read_gets_a_warning()
    {
        (
            await _app.With(
                    "main.py",
                    [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("import os")]
                )
                .BuildAsync()
        ).Warns(Problems.UnreadableScript);
        (await _app.With("main.py", [.. "a = '"u8, 0xE9, .. "'"u8]).BuildAsync()).Warns(
            Problems.UnreadableScript
        );
        (
            await _app.With("main.py", [.. "# coding: latin-1\r\na = '"u8, 0xE9, .. "'"u8])
                .BuildAsync()
        ).IsSilent();
    }
}
