using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Tests.Resolution.Python;

public sealed class ResolverTests : IDisposable
{
    private readonly TestProject _project = new();

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task Random_graphs_resolve_exactly_when_brute_force_finds_a_solution()
    {
        int solved = 0,
            graphs = CurrentTest.Iterations(300, 20_000);
        for (var seed = 0; seed < graphs; seed++)
        {
            var graph = new RandomGraph(new(seed));
            var exists = graph.Selections().Any(graph.IsSolution);
            try
            {
                var found = await new MemoryProvider(graph.Wheels).ResolveAsync(
                    _project,
                    graph.Roots
                );
                Assert.True(
                    graph.IsSolution(found) && found.Count == graph.Needed(found)!.Count,
                    $"Seed {seed} gave a wrong solution."
                );
                solved++;
            }
            catch (DiagnosticException failure)
            {
                Assert.False(exists, $"Seed {seed} has a solution, but: {failure.Message}");
                Assert.Contains("the project requires", failure.Message);
            }
        }

        Assert.InRange(solved, graphs / 4, graphs * 9 / 10);
    }

    [Theory]
    [InlineData("boto3", "botocore==1.100")]
    [InlineData("boto3", "aiobotocore")]
    [InlineData("aiobotocore", "boto3")]
    public async Task Thousands_of_releases_in_lockstep_are_bisected(string first, string second)
    {
        var provider = new MemoryProvider([
            .. Lockstep(3_000),
            new TestWheel("aiobotocore").Requires("botocore>=1.90,<=1.100"),
        ]);
        var found = await provider.ResolveAsync(_project, first, second);
        Assert.Equal(("1.100", "1.100"), (found["boto3"].ToString(), found["botocore"].ToString()));
        Assert.InRange(provider.Read.Count, 3, 60);
    }

    [Fact]
    public async Task Thousands_of_releases_whose_floor_rises_in_steps_are_bisected_too()
    {
        var provider = new MemoryProvider([
            .. Enumerable.Range(0, 11).Select(minor => new TestWheel("s3transfer", $"0.{minor}")),
            .. Enumerable
                .Range(0, 3_100)
                .Select(minor =>
                    new TestWheel("boto3", $"1.{minor}").Requires($"s3transfer>=0.{minor / 300}")
                ),
        ]);
        Assert.Equal(
            "1.1199",
            (await provider.ResolveAsync(_project, "boto3", "s3transfer<0.4"))["boto3"].ToString()
        );
        Assert.InRange(provider.Read.Count, 3, 60);
    }

    [Fact]
    public async Task A_release_that_bisection_leaps_over_is_still_found()
    {
        var provider = new MemoryProvider([.. Lockstep(200), new TestWheel("boto3", "1.170.1")]);
        Assert.Equal(
            "1.170.1",
            (await provider.ResolveAsync(_project, "boto3>=1.50", "botocore==1.10"))["boto3"]
                .ToString()
        );
    }

    [Fact]
    public async Task An_often_rejected_package_goes_first_instead_of_sliding_to_an_old_version()
    {
        var provider = new MemoryProvider([
            new("urllib3", "1.26"),
            new("urllib3", "2.0"),
            new("botocore", "0.1"),
            .. Enumerable
                .Range(1, 2_000)
                .Select(minor => new TestWheel("botocore", $"1.{minor}").Requires("urllib3<1.27")),
        ]);
        var found = await provider.ResolveAsync(_project, "urllib3", "botocore");
        Assert.Equal(
            ("1.2000", "1.26"),
            (found["botocore"].ToString(), found["urllib3"].ToString())
        );
        Assert.InRange(provider.Read.Count, 3, 12);
    }

    [Fact]
    public async Task A_conflict_is_explained_as_a_short_chain_of_reasons()
    {
        var provider = new MemoryProvider([
            .. Lockstep(300),
            new TestWheel("tool").Requires("botocore<1.5"),
        ]);
        var failure = await Expect.ThrowsAsync(Problems.PackageConflict, () =>
            provider.ResolveAsync(_project, "boto3>=1.200", "tool")
        );
        Assert.Equal(
            """
            The Python packages cannot be resolved for Flink 1.20:
              the project requires boto3>=1.200 (app.flinkproj, line 1)
              the project requires tool (app.flinkproj, line 2)
              boto3 1.300 requires botocore>=1.300,<2
              each of boto3 1.200 to 1.299 (100 versions) requires something from botocore>=1.200,<2 to botocore>=1.299,<2
              tool 1.0 requires botocore<1.5
              so no version of botocore suits them all.
            Loosen or remove boto3>=1.200 or tool.
            """,
            failure.Text,
            ignoreLineEndingDifferences: true
        );
    }

    [Fact]
    public async Task A_chain_of_hundreds_of_packages_is_reported_in_few_lines()
    {
        var provider = new MemoryProvider(
            Enumerable.Range(0, 300).Select(n => new TestWheel($"p{n}").Requires($"p{n + 1}"))
        );
        await Expect.ThrowsAsync(
            Problems.PackageNotFound,
            () => provider.ResolveAsync(_project, "p0"),
            "more reasons",
            "p300 was not found"
        );
    }

    private static IEnumerable<TestWheel> Lockstep(int count) =>
        Enumerable
            .Range(1, count)
            .SelectMany(minor =>
                new[]
                {
                    new TestWheel("botocore", $"1.{minor}"),
                    new TestWheel("boto3", $"1.{minor}").Requires($"botocore>=1.{minor},<2"),
                }
            );

    /// <summary>Five packages with extras, cycles, pre-releases and missing versions.</summary>
    private sealed class RandomGraph
    {
        private static readonly string[] Names = ["a", "b", "c", "d", "e"];

        private readonly Dictionary<string, List<Requirement>> _requires = [];

        public RandomGraph(Random random)
        {
            string Pick(params string[] choices) => choices[random.Next(choices.Length)];
            string[] Some(int most) =>
                [
                    .. Enumerable
                        .Range(0, random.Next(most + 1))
                        .Select(_ =>
                            Pick(Names)
                            + Pick("", "", "[x]")
                            + Pick(
                                "",
                                Pick("==", "==", ">=", ">=", "<", "<=", "!=") + Pick("1", "2", "3")
                            )
                        ),
                ];

            Roots = [Pick(Names), .. Some(2)];
            _requires[""] = [.. Roots.Select(Requirement.Parse)];
            foreach (var name in Names)
            {
                foreach (
                    var version in new[] { "1", "2", "3a1", "3" }.Where(_ => random.Next(5) > 0)
                )
                {
                    string[] own = Some(3),
                        ofExtra = Some(1);
                    Wheels.Add(new TestWheel(name, version).Requires(own).WithExtra("x", ofExtra));
                    (_requires[$"{name} {version}"], _requires[$"{name} {version} x"]) = (
                        [.. own.Select(Requirement.Parse)],
                        [.. ofExtra.Select(Requirement.Parse)]
                    );
                }
            }
        }

        public string[] Roots { get; }

        public List<TestWheel> Wheels { get; } = [];

        public IEnumerable<Dictionary<string, PackageVersion>> Selections() =>
            Wheels
                .GroupBy(wheel => wheel.Name)
                .Aggregate(
                    (IEnumerable<Dictionary<string, PackageVersion>>)
                        [
                            [],
                        ],
                    (selections, versions) =>
                        selections.SelectMany(selection =>
                            versions.Select(wheel => new Dictionary<string, PackageVersion>(
                                selection
                            )
                            {
                                [wheel.Name] = PackageVersion.Parse(wheel.Version)!,
                            })
                        )
                );

        public bool IsSolution(Dictionary<string, PackageVersion> selection) =>
            Needed(selection) is not null;

        /// <summary>What the roots lead to, or null if a requirement is unmet.</summary>
        public HashSet<string>? Needed(Dictionary<string, PackageVersion> selection)
        {
            HashSet<string> names = [],
                opened = [];
            for (
                var pending = new Queue<Requirement>(_requires[""]);
                pending.TryDequeue(out var requirement);

            )
            {
                if (
                    !selection.TryGetValue(requirement.Name, out var version)
                    || !requirement.Versions.Contains(version)
                )
                {
                    return null;
                }

                names.Add(requirement.Name);
                var parts = requirement
                    .Extras.Select(extra => $"{requirement.Name} {version} {extra}")
                    .Append($"{requirement.Name} {version}");
                parts
                    .Where(opened.Add)
                    .SelectMany(part => _requires[part])
                    .ToList()
                    .ForEach(pending.Enqueue);
            }

            return names;
        }
    }
}
