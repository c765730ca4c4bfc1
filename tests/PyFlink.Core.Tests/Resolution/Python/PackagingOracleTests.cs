using System.Text.Json.Nodes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Tests.Resolution.Python;

/// <summary>Seeded random questions, put both to us and to Python's <c>packaging</c>.</summary>
public sealed class PackagingOracleTests
{
    // An answer is null where the rule changed in a later packaging than the one at hand;
    // StandardsTests holds those.
    private const string Oracle = """
        import importlib, json, sys, warnings
        warnings.simplefilter("ignore")
        try:
            import packaging
        except ImportError:
            from pip._vendor import packaging
        load = lambda name: importlib.import_module(packaging.__name__ + "." + name)
        Version, Specifier = load("version").Version, load("specifiers").Specifier
        Marker, tags = load("markers").Marker, load("tags")
        release = Version(packaging.__version__).release

        def normal(text):
            try:
                return str(Version(text))
            except ValueError:
                return "invalid"

        def order(a, b):
            return str((Version(a) > Version(b)) - (Version(a) < Version(b)))

        def contains(text, candidate):
            try:
                specifier = Specifier(text)
            except ValueError:
                return "invalid"
            bound, version = Version(specifier.version.rstrip(".*")), Version(candidate)
            plain = lambda v: v == Version(v.base_version)
            related = Version(bound.base_version) == Version(version.base_version)
            if release < (26, 1) and specifier.operator in "<>" and related and not plain(bound):
                return None
            pre_and_post = version.pre and version.post is not None
            if release < (26, 1) and specifier.operator == ">" and pre_and_post:
                return None
            by_prefix = specifier.operator == "~=" or text.endswith("*")
            if release < (24, 0) and by_prefix and ("!" in text + candidate or not plain(version)):
                return None
            return str(specifier.contains(version, prereleases=True))

        def marker(text, environment):
            return str(Marker(text).evaluate(json.loads(environment)))

        def ladder(minor, platforms):
            python, platforms = (3, int(minor)), platforms.split()
            abi = "cp3" + minor + ("m" if python < (3, 8) else "")
            ranked = list(tags.cpython_tags(python, [abi], platforms))
            ranked += tags.compatible_tags(python, "cp3" + minor, platforms)
            return " ".join(map(str, ranked))

        with open(sys.argv[1], encoding="utf-8") as questions:
            answers = [globals()[name](*arguments) for name, *arguments in json.load(questions)]
        print(json.dumps(answers))
        """;

    private readonly Random _random = new(440);

    private static int Count => CurrentTest.Iterations(4_000, 200_000);

    [Fact]
    public Task Versions_are_read_and_normalised_alike() =>
        AgreeAsync("normal", Repeat(() => [Spelt()]), question =>
            PackageVersion.Parse(question[0])?.ToString() ?? "invalid"
        );

    [Fact]
    public Task Versions_are_ordered_alike() =>
        AgreeAsync("order", Repeat(() => [Version(), Version()]), question =>
        {
            var (a, b) = (PackageVersion.Parse(question[0])!, PackageVersion.Parse(question[1]));
            return FormattableString.Invariant($"{Math.Sign(a.CompareTo(b))}");
        });

    [Fact]
    public Task Specifiers_accept_the_same_versions() =>
        AgreeAsync(
            "contains",
            Repeat(() =>
                [
                    Pick("==", "!=", "~=", "<=", ">=", "<", ">")
                        + Pick(Version(), Version(), Release(), Release() + ".*"),
                    Version(),
                ]
            ),
            question =>
                Specifier
                    .Parse(question[0])
                    ?.Contains(PackageVersion.Parse(question[1])!)
                    .ToString()
                ?? "invalid"
        );

    [Fact]
    public Task Markers_hold_alike()
    {
        var environment = new MarkerEnvironment(new(3, 10, 4), "aarch64") { Extra = "fast" };
        string[] variables =
        [
            "python_version",
            "python_full_version",
            "os_name",
            "sys_platform",
            "platform_machine",
            "implementation_name",
            "extra",
        ];
        var values = new JsonObject(
            variables.Select(name => KeyValuePair.Create(name, (JsonNode?)environment[name]))
        ).ToJsonString();
        string Atom() =>
            Pick(
                $"{Pick(variables[..2])} {Pick("==", "!=", "<", "<=", ">", ">=", "~=")} "
                    + $"'{Pick("3.9", "3.10", "3.10.0", "3.10.4", "3.11")}'",
                $"\"{Pick("3.9", "3.10", "3.10.4")}\"{Pick("==", "<", ">=")}{Pick(variables[..2])}",
                $"python_version {Pick("==", "!=")} '3.{Pick("*", "10.*", "1.*")}'",
                $"{Pick(variables[2..])} {Pick("==", "!=", "in", "not in")} "
                    + $"'{Pick("linux", "linux2", "posix", "aarch64 arm64", "fast")}'",
                $"'{Pick("lin", "arch", "win")}' {Pick("in", "not in")} "
                    + Pick("sys_platform", "platform_machine", "sys.platform")
            );
        string Expression(int depth) =>
            depth == 0
                ? Atom()
                : _random.Next(4) switch
                {
                    0 => $"({Expression(depth - 1)})",
                    var choice => $"{Expression(depth - 1)} {(choice == 1 ? "or" : "and")} "
                        + Expression(_random.Next(depth)),
                };
        return AgreeAsync(
            "marker",
            Repeat(() => [Expression(_random.Next(4)), values]).Take(Count / 8),
            question => Marker.Parse(question[0]).Evaluate(environment).ToString()
        );
    }

    [Theory]
    [InlineData(6)]
    [InlineData(12)]
    public async Task Tags_rank_in_the_same_order(int minor)
    {
        const string Platforms =
            "manylinux_2_18_x86_64 manylinux_2_17_x86_64 manylinux2014_x86_64 "
            + "manylinux_2_12_x86_64 manylinux2010_x86_64 manylinux1_x86_64";
        var tags = new WheelTags(new(new(3, minor, 0), "x86_64"), new(2, 18));
        var ladder = (
            await AskAsync([
                ["ladder", $"{minor}", Platforms],
            ])
        )[0]!.Split(' ');
        var ranks = ladder
            .Select(tag => tags.Rank(DistributionName.Parse($"a-1-{tag}.whl")!)!.Value)
            .ToList();
        Assert.Equal(ranks.Distinct().Order(), ranks);
    }

    private static async Task<List<string?>> AskAsync(IEnumerable<string[]> questions)
    {
        using var folder = new TempFolder();
        var file = folder.Write(
            "questions.json",
            questions
                .Select(question => (JsonNode?)question.ToJsonArray())
                .ToJsonArray()
                .ToJsonString()
        );
        return
        [
            .. JsonNode
                .Parse(await Judges.RunAsync("python3", folder.Write("oracle.py", Oracle), file))!
                .AsArray()
                .Select(answer => answer.Text()),
        ];
    }

    private static async Task AgreeAsync(
        string function,
        IEnumerable<string[]> generated,
        Func<string[], string> ours
    )
    {
        var questions = generated.ToList();
        var answered = questions
            .Zip(await AskAsync(questions.Select(question => (string[])[function, .. question])))
            .Where(pair => pair.Second is not null)
            .ToList();
        Assert.True(answered.Count > questions.Count / 2);
        Assert.Equal(
            "",
            string.Join(
                '\n',
                answered
                    .Where(pair => ours(pair.First) != pair.Second)
                    .Take(9)
                    .Select(pair => $"{string.Join(" | ", pair.First)}: {pair.Second}")
            )
        );
    }

    private static IEnumerable<string[]> Repeat(Func<string[]> question) =>
        Enumerable.Range(0, Count).Select(_ => question());

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];

    private string Sometimes(params string[] choices) => _random.Next(4) == 0 ? Pick(choices) : "";

    private string Release() =>
        Pick("0", "1", "1", "1", "2") + Pick("", ".0", ".0", ".1", ".0.0", ".0.1", ".10");

    private string Version() =>
        Sometimes("", "", "1!")
        + Release()
        + Sometimes("a0", "a1", "b1", "rc1")
        + Sometimes(".post0", ".post1")
        + Sometimes(".dev0", ".dev1")
        + Sometimes("+1", "+10", "+2", "+a", "+a.1", "+b");

    private string Spelt()
    {
        string Suffix(params string[] words) =>
            Sometimes(
                Pick("", ".", "-", "_")
                    + Pick(words)
                    + Pick("", "", ".", "-")
                    + Pick("", "0", "01", "7")
            );
        return Sometimes("v", "V", " ", "0!", "2!")
            + Release()
            + Sometimes(".007", ".", "..1", ".x")
            + Suffix("a", "ALPHA", "beta", "c", "pre", "preview", "RC")
            + Suffix("post", "r", "rev", "")
            + Suffix("dev", "DEV")
            + Sometimes("+", "+Ubuntu-01_x", "+a..b", "+007", " ", "\n");
    }
}
