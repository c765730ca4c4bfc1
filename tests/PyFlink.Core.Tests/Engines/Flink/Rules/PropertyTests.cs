using PyFlink.Core.Platforms.ManagedFlink.Rules;
using static PyFlink.Core.Tests.Engines.Flink.Rules.TestApplication;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class PropertyTests : IDisposable
{
    private const string Lookup =
        "def pick(groups, wanted):\n  for g in groups:\n    if g['PropertyGroupId'] == wanted:\n"
        + "      return g['PropertyMap']\n";

    private readonly TestApplication _app = new TestApplication().WithItems(
        """<RuntimeProperty Include="topic" Group="Input0" Value="orders" />"""
    );

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData(Lookup + "a = pick(props, 'Input')['topic']", "There is 'Input0'", 5)]
    [InlineData(
        Lookup + "name = 'Output0'\nout = pick(props, wanted=name)\nprint(out['arn'])",
        """Include="arn" Group="Output0" """,
        6
    )]
    [InlineData(
        Lookup + "def main():\n  source = pick(props, 'Input0')\n  run(source['topics'])",
        "'topics' from the property group 'Input0'",
        7
    )]
    [InlineData("a = next(g for g in groups if g['PropertyGroupId'] == 'Sink')", "'Sink'", 1)]
    [InlineData(
        "by_id = {g['PropertyGroupId']: g['PropertyMap'] for g in groups}\nby_id['Sink']['a']",
        "'Sink'",
        2
    )]
    public async Task A_group_or_key_that_nobody_defines_gets_a_warning(
        string code,
        string fragment,
        int line
    ) =>
        (await _app.BuildAsync(code))
            .Warns(Problems.UndefinedProperty, fragment)
            .At("main.py", line);

    [Theory]
    [InlineData(
        "pick(props, 'Input0')['topic']; pick(props, 'Input0').get('other'); pick(props, computed)"
    )]
    [InlineData("tuning = pick(props, 'Tuning') or {}")]
    [InlineData("tuning = pick(props, 'Tuning')\nif tuning:\n  use(tuning['a'])")]
    [InlineData("source = pick(props, 'Input0')\nif 'key' in source:\n  use(source['key'])")]
    [InlineData("if is_local:\n  pick(props, 'Local')['a']")]
    [InlineData("  return {}\ntuning = pick(props, 'Tuning')\ntuning.get('a')")]
    public async Task A_group_that_is_defined_or_optional_is_silent(string code) =>
        (await _app.BuildAsync(Lookup + code)).IsSilent();

    [Theory]
    [InlineData("pyRequirements", "requirements.txt", "must be in the zip")]
    [InlineData("pyfiles", "dep/", "Did you mean 'pyFiles'?")]
    [InlineData("jarfile", "target/fat.jar", "Write 'lib/pyflink-dependencies.jar'")]
    [InlineData(
        "jarfile",
        "lib/pyflink-dependencies.jar,lib/pyflink-dependencies.jar",
        "takes one file"
    )]
    [InlineData("pyFiles", "packages/", "'packages', which is not in the zip")]
    [InlineData("pyArchives", "data.zip#data", "'data.zip', which is not in the zip")]
    public async Task A_run_option_is_supported_and_names_what_the_zip_holds(
        string key,
        string value,
        string fragment
    ) =>
        (await _app.WithItems($"""<RunOption Include="{key}" Value="{value}" />""").BuildAsync())
            .Fails(Problems.InvalidRunOption, fragment)
            .At("app.flinkproj", 3);

    [Theory]
    [InlineData("My Group", 1, 1, "cannot be the id")]
    [InlineData("G", 51, 1, "51 keys")]
    [InlineData("G", 1, 0, "Give it a value")]
    [InlineData("G", 1, 2049, "2049 characters")]
    [InlineData("a-B_1.x", 50, 2048, null)]
    public async Task A_group_keeps_to_the_limits_of_the_API(
        string group,
        int keys,
        int length,
        string? fragment
    )
    {
        Enumerable
            .Range(0, keys)
            .ToList()
            .ForEach(key =>
                _app.Project.Add(
                    "RuntimeProperty",
                    $"k{key}",
                    ("Group", group),
                    ("Value", new('v', length))
                )
            );
        var log = await _app.BuildAsync();
        Assert.Equal(
            fragment is null ? [] : [log.Fails(Problems.PropertyLimit, fragment)],
            log.Reported
        );
    }

    [Fact]
    public async Task The_run_options_count_among_the_fifty_groups()
    {
        Enumerable
            .Range(0, 48)
            .ToList()
            .ForEach(group =>
                _app.Project.Add("RuntimeProperty", "k", ("Group", $"g{group}"), ("Value", "v"))
            );
        (await _app.BuildAsync()).IsSilent();
        (
            await _app.With(
                    "application_properties.json",
                    """[{ "PropertyGroupId": "More", "PropertyMap": { "k": "v" } }]"""
                )
                .BuildAsync()
        ).Fails(Problems.PropertyLimit, "51 property groups");
    }

    [Theory]
    [InlineData("2.2", "config.set_string(\n 'execution.checkpointing.interval', '1 min')", true)]
    [InlineData("2.3", "t_env.get_config().set('parallelism.default', n)", true)]
    [InlineData("2.2", "run(\"SET 'restart-strategy' = 'none'\")", true)]
    [InlineData("1.20", "config.set_string('execution.checkpointing.interval', '1 min')", false)]
    [InlineData(
        "2.2",
        "config.set('table.exec.state.ttl', '1 h'); config.set_string('pipeline.name', "
            + "'a'); cache.set('user.id', 1)",
        false
    )]
    [InlineData("2.2", "if is_local:\n  config.set_string('state.backend', 'rocksdb')", false)]
    public async Task Flink_2_lets_code_set_only_some_options(
        string flink,
        string code,
        bool isFault
    ) =>
        Assert.Equal(
            isFault ? [Problems.ForbiddenOption.Code] : [],
            (await _app.On(flink).BuildAsync(code)).Reported.Select(each => each.Code)
        );

    [Theory]
    [InlineData("run(\"CREATE TABLE t WITH ('connector' = 'print')\")", true)]
    [InlineData("env.from_collection([1]).map(f).print()", true)]
    [InlineData("if is_local:\n  run(\"CREATE TABLE t WITH ('connector' = 'print')\")", false)]
    [InlineData("def debug():\n  run(\"CREATE TABLE t WITH ('connector' = 'print')\")", false)]
    [InlineData(
        "env.from_collection([1]); print('a'); t_env.execute_sql('SHOW TABLES').print()",
        false
    )]
    public async Task A_print_sink_gets_a_warning_on_publish_only(string code, bool isFault)
    {
        (await _app.BuildAsync(code)).IsSilent();
        PublishChecks.Run(_app.Project.Context(), Cancellation);
        Assert.Equal(
            isFault ? [Problems.PrintSink.Code] : [],
            _app.Project.Log.Reported.Select(each => each.Code)
        );
    }

    [Fact]
    public async Task A_warning_is_repeated_by_a_build_that_is_up_to_date()
    {
        var first = (await _app.BuildAsync("if a:\n  " + Table("'connector' = 'kafka'"))).Warns(
            Problems.MissingFactory
        );
        Assert.Equal([first], (await _app.BuildAsync()).Reported);
    }
}
