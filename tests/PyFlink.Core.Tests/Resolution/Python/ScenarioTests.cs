using System.Text.Json.Nodes;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Tests.Resolution.Python;

/// <summary>
/// uv's resolver scenarios, each served as an index in a folder. There is no pip here, so none can
/// build a source archive.
/// </summary>
public sealed class ScenarioTests
{
    /// <summary>uv resolves these to a source archive. So do we, but there is no pip.</summary>
    private static readonly string[] NeedPip =
    [
        "incompatible-python-compatible-override-available-no-wheels",
        "incompatible-python-compatible-override-no-compatible-wheels",
        "incompatible-python-compatible-override-unavailable-no-wheels",
        "no-binary",
        "no-wheels",
        "no-wheels-with-matching-platform",
    ];

    public static TheoryData<string> Names =>
        RealInputs.Cases(() =>
            Directory
                .GetFiles(Folder, "*.toml", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Folder, path))
        );

    private static string Folder => RealInputs.Shared("data/resolver-scenarios");

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_result_is_the_expected_one(string name)
    {
        var path = Path.Combine(Folder, name);
        var scenario = new TomlFile(path, new(path)).Root;
        var expected = scenario.Member("expected");
        using var project = Open(scenario);
        if (NeedPip.Contains(Path.GetFileNameWithoutExtension(name)))
        {
            await project.FailsAsync(Problems.SourceBuildFailed, "there is no pip");
        }
        else if (expected.Text("satisfiable") == "False")
        {
            var failure = (
                await Assert.ThrowsAsync<DiagnosticException>(project.RestoreAsync)
            ).Diagnostic;
            Assert.Contains(
                failure.Code,
                new[]
                {
                    Problems.PackageNotFound.Code,
                    Problems.PackageConflict.Code,
                    Problems.NoUsableWheel.Code,
                }
            );
            Assert.NotEmpty(failure.Fix);
            TestContext.Current.TestOutputHelper!.WriteLine(failure.ToString());
        }
        else if (
            await project.VersionsAsync() is var versions
            && expected.Member("packages") is JsonObject { Count: > 0 } packages
        )
        {
            Assert.Equal(
                string.Join(
                    ", ",
                    packages
                        .Select(pair => $"{pair.Key} {pair.Value.Text()}")
                        .Order(StringComparer.Ordinal)
                ),
                versions
            );
        }
    }

    private static IEnumerable<string> Texts(JsonNode? list) =>
        list.Elements().Select(each => each.Text()!);

    private static PythonProject Open(JsonNode? scenario)
    {
        var options = scenario.Member("resolver_options");
        var python = options.Text("python")
            ?? scenario.Member("environment").Text("python")
            ?? "3.12";
        var project = new PythonProject();

        // Data Flow owns no packages, so the scenario's names mean what it says.
        project
            .Set("DeployTarget", "OciDataFlow")
            .Set("SparkVersion", "3.5.0")
            .Set("PythonIndexUrl", project.Project.Root["index"])
            .Set("PythonVersion", python.Count('.') == 1 ? python + ".0" : python)
            .Require([
                .. Texts(scenario.Member("root").Member("requires")),
                .. Texts(options.Member("no_binary")).Select(package => $"--no-binary {package}"),
                .. Texts(options.Member("no_build")).Select(package => $"--only-binary {package}"),
                options.Text("prereleases") == "True" ? "--pre" : "",
            ]);
        foreach (var (name, package) in scenario.Member("packages") as JsonObject ?? [])
        {
            var links = (package.Member("versions") as JsonObject ?? []).SelectMany(version =>
                Links(project, name, version.Key, version.Value)
            );
            project.Project.Root.Write($"index/{name}/index.html", string.Concat(links));
        }

        return project;
    }

    private static IEnumerable<string> Links(
        PythonProject project,
        string name,
        string version,
        JsonNode? release
    )
    {
        var wheel = (release.Member("extras") as JsonObject ?? []).Aggregate(
            new TestWheel(name, version).Requires(Texts(release.Member("requires"))),
            (each, extra) => each.WithExtra(extra.Key, Texts(extra.Value))
        );
        var tags =
            release.Text("wheel") == "False"
                ? []
                : Texts(release.Member("wheel_tags")).DefaultIfEmpty(wheel.Tag);
        var files = tags.Select(tag =>
                (wheel with { Tag = tag }).WriteTo(project.Project.Root[$"index/{name}"])
            )
            .Concat(
                release.Text("sdist") == "False"
                    ? []
                    :
                    [
                        project.Project.Root.Write(
                            $"index/{name}/{wheel.Module}-{version}.tar.gz",
                            ""
                        ),
                    ]
            );
        var attributes =
            $"data-requires-python='{release.Text("requires_python") ?? ">=3.12"}'"
            + (release.Text("yanked") == "True" ? " data-yanked" : "");
        return files.Select(file =>
            $"<a href='{Uri.EscapeDataString(Path.GetFileName(file))}' {attributes}>file</a>"
        );
    }
}
