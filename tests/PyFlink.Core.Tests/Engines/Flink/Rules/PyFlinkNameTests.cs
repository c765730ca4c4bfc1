using System.Text.Json.Nodes;
using PyFlink.Core.Engines.Flink.Rules.Code;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class PyFlinkNameTests : IDisposable
{
    private const string Start = """
        from pyflink.datastream import *
        from pyflink.table import StreamTableEnvironment as Tables
        env = StreamExecutionEnvironment.get_execution_environment()
        tables = Tables.create(env)

        """;

    private readonly TestApplication _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("from pyflink.datastream import TimeCharacteristic", "WatermarkStrategy")]
    [InlineData("import pyflink.table.sinks", "CREATE TABLE")]
    [InlineData("backend = FsStateBackend('a')", "state.backend.type")]
    [InlineData("tables.register_function('a', f)", "create_temporary_system_function")]
    [InlineData("tables.get_config().set_idle_state_retention_time(a, b)", "(duration)")]
    [InlineData("c = env.get_checkpoint_config(); c.set_checkpoint_storage_dir('a')", ".dir")]
    public async Task What_Flink_2_removed_is_a_fault_there_alone(string code, string fix)
    {
        (await _app.On("2.2").BuildAsync(Start + code))
            .Fails(Problems.RemovedApi, "removed after 1.20", fix)
            .At("main.py", 5);
        (await _app.On("1.20").BuildAsync(Start + code)).IsSilent();
    }

    [Theory]
    [InlineData("from pyflink.table import Types", "Import it from pyflink.common.")]
    [InlineData("tables.execute_sqll('a')", "Did you mean execute_sql?")]
    [InlineData("tables.create_model('a', b)", "needs Flink 2.2")]
    public async Task Other_missing_names_get_a_hint(string code, string hint) =>
        (await _app.BuildAsync(Start + code)).Fails(Problems.RemovedApi, hint);

    [Theory]
    [InlineData("def add(t_env):\n  t_env.register_function('a', f)\nadd(tables)")]
    [InlineData("def unused():\n  tables.scan('a')")]
    [InlineData("if a:\n  tables.scan('a')")]
    public async Task A_use_that_is_not_certain_is_a_warning(string code) =>
        (await _app.On("2.2").BuildAsync(Start + code)).Warns(Problems.RemovedApi);

    [Theory]
    [InlineData("def read(tables):\n  tables.scan()\nread(dynamo)")]
    [InlineData("tables = dynamo\ntables.scan()")]
    [InlineData("for a, tables in b: tables.scan()")]
    [InlineData("[tables.scan() for tables in b]")]
    [InlineData("if hasattr(tables, 'scan'): tables.scan('a')")]
    [InlineData("tables.scan = f\ntables.scan('a')")]
    [InlineData("try: tables.scan('a')\nexcept AttributeError: pass")]
    [InlineData("try: from pyflink.table import TableSink\nexcept ImportError: pass")]
    [InlineData("class FsStateBackend: pass\nFsStateBackend()")]
    [InlineData("from pyflink.fn_execution.coders import Any")]
    public async Task Namesakes_and_guarded_uses_are_left_alone(string code) =>
        (await _app.On("2.2").BuildAsync(Start + code)).IsSilent();

    [Fact]
    public async Task Generated_code_needs_a_protobuf_that_is_as_new()
    {
        static string Generated(string version) =>
            "from google.protobuf import runtime_version as v\n"
            + $"v.ValidateProtobufRuntimeVersion(v.Domain.PUBLIC, {version}, '', 'a.proto')";

        (await _app.BuildAsync(Generated("5, 28, 1")))
            .Fails(Problems.ProtobufMismatch, "runtime_version", "protoc 23")
            .At("main.py", 1);
        (await _app.On("2.2").BuildAsync()).IsSilent();
        (await _app.BuildAsync(Generated("6, 31, 0")))
            .Fails(Problems.ProtobufMismatch, "6.31.0", "protoc 29")
            .At("main.py", 2);
        _app.WithWheel(new TestWheel("protobuf", "6.31").WithFile("google/protobuf/__init__.py"));
        (await _app.BuildAsync()).IsSilent();
    }

    [Fact]
    public async Task The_table_agrees_with_a_record_of_each_release()
    {
        const string Unpack = "import lzma, sys; print(lzma.open(sys.argv[1], 'rt').read())";
        var file = RealInputs.Shared("data/flink/names.json.xz");
        var record = JsonNode.Parse(await Judges.RunAsync("python3", "-c", Unpack, file))!;
        foreach (var engine in TestTargets.Flink().Offered.Select(target => target.Engine))
        {
            var names = new PyFlinkNames(engine.Number);
            var release = record[engine.Release]!;
            var modules = release["modules"]!.AsObject();
            foreach (var (module, content) in modules)
            {
                if (content is null)
                {
                    Assert.False(names.Knows(module));
                    continue;
                }

                var submodules = modules
                    .Select(each => each.Key)
                    .Where(each =>
                        Path.GetFileNameWithoutExtension(each) == module && each != module
                    )
                    .Select(each => each[(module.Length + 1)..]);
                var expected = content.AsObject().Select(each => each.Key).Union(submodules);
                Assert.Equal(
                    expected.Where(name => name[0] != '_').Order(),
                    names.In(module).Order()
                );
                foreach (
                    var (name, key) in content
                        .AsObject()
                        .Where(each => names.Knows(each.Key) && each.Key != "pyflink")
                )
                {
                    var members = release["classes"]![(string)key!]!["members"]!.AsArray();
                    Assert.Equal(
                        members.Select(member => (string)member!).Order(),
                        names.In(name).Order()
                    );
                }
            }
        }
    }
}
