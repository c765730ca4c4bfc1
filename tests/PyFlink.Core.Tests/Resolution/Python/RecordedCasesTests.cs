using System.Text.Json.Nodes;

namespace PyFlink.Core.Tests.Resolution.Python;

/// <summary>Real listings and metadata from PyPI, with the files that uv and pip chose.</summary>
public sealed class RecordedCasesTests
{
    public static TheoryData<string> Names =>
        RealInputs.Cases(() => Cases().Select(each => each.Key));

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_wheels_are_those_of_uv_in_either_order_of_the_requirements(string name)
    {
        var expected = Cases()[name]
            .Member("wheels")
            .Elements()
            .Select(wheel => wheel.Text()!)
            .Order(StringComparer.Ordinal);
        foreach (var reversed in new[] { false, true })
        {
            using var project = Open(name, reversed);
            Assert.Equal(expected, (await project.FilesAsync()).Order(StringComparer.Ordinal));
            project.Log.IsSilent();
            TestContext.Current.TestOutputHelper!.WriteLine(
                string.Join('\n', project.Log.Reported)
            );
        }
    }

    [Theory]
    [InlineData("scipy", "scipy 1.15.3 is used, not", "Flink 1.20 has numpy 1.24.4")]
    [InlineData(
        "opentelemetry",
        "opentelemetry-exporter-otlp-proto-http 1.27.0 is used",
        "Flink 1.20 has protobuf 4.23.4"
    )]
    public async Task A_package_that_the_runtime_holds_back_is_mentioned(
        string name,
        string choice,
        string reason
    )
    {
        using var project = Open(name, reversed: false);
        await project.RestoreAsync();
        Assert.Contains(project.Log.Reported, note =>
            note.Code == Problems.HeldBackByRuntime.Code
            && note.Text.Contains(choice)
            && note.Text.Contains(reason)
        );
    }

    private static JsonObject Cases() =>
        JsonFile.Read(RealInputs.Shared("data/pypi/cases.json")).AsObject();

    private static PythonProject Open(string name, bool reversed)
    {
        var recorded = Cases()[name]!;
        var requirements = recorded["requirements"].Elements().Select(each => each.Text()!);
        var project = new PythonProject()
            .Set("PythonIndexUrl", RealInputs.Recorded("simple"))
            .Require([.. reversed ? requirements.Reverse() : requirements]);
        recorded["properties"]!
            .AsObject()
            .ToList()
            .ForEach(property => project.Set(property.Key, property.Value.Text()!));
        return project;
    }
}
