using PyFlink.Core.Tests.Engines.Flink.Rules;

namespace PyFlink.Core.Tests.Platforms.ManagedFlink;

/// <summary>PyFlink's own examples, each built as the entry script of a bare project.</summary>
public sealed class EngineExampleTests
{
    [Theory]
    [InlineData("1.20")]
    [InlineData("2.2")]
    public async Task Only_the_examples_that_the_service_cannot_run_have_findings(string flink)
    {
        var libraries = Path.Combine(RealEngine.Flink(flink).Folder, "lib");
        var folder = Directory
            .GetDirectories(libraries, "python3.*")
            .Select(python => Path.Combine(python, "site-packages", "pyflink", "examples"))
            .First(Directory.Exists);
        var examples = Directory
            .GetFiles(folder, "*.py", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != "__init__.py")
            .ToList();

        Assert.Equal(29, examples.Count);
        foreach (var path in examples)
        {
            using var app = new TestApplication().On(flink);
            var text = await File.ReadAllTextAsync(path, Cancellation);
            var log = await app.BuildAsync(text);
            var name = Path.GetRelativePath(folder, path).Replace('\\', '/');

            // A connector also lacks its classes, which differ from one release to the next.
            var found = log.Reported.Select(each => each.Code).Distinct().Order().ToList();
            if (name.Contains("/connectors/"))
            {
                found.RemoveAll(code => string.CompareOrdinal(code, "PYFL5040") < 0);
            }

            // From 2.2 on, the service does not let code set the parallelism.
            if (flink != "1.20" && text.Contains("\"parallelism.default\""))
            {
                Assert.True(found.Remove(Problems.ForbiddenOption.Code), name);
            }

            var expected = FaultsOf(name).Select(problem => problem.Code);
            Assert.True(
                expected.SequenceEqual(found),
                $"{name}:\n{string.Join('\n', log.Reported)}"
            );
        }
    }

    private static Problem[] FaultsOf(string example) =>
        example.Split('/') switch
        {
            ["table", "basic_operations.py"] =>
            [
                Problems.SecondJobInScript,
                Problems.ScriptAsksAfterJob,
            ],

            // Each of the others waits for its job, or prints its rows.
            ["table", ..] => [Problems.ScriptAsksAfterJob],
            [_, "basic_operations.py"] => [Problems.SecondJobInScript],
            [_, "connectors", "pulsar.py"] => [Problems.JarPathNotInZip],
            [_, "connectors", _] => [Problems.SecondJobInScript, Problems.JarPathNotInZip],
            _ => [],
        };
}
