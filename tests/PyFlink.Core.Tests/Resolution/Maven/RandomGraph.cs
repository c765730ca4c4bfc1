using static PyFlink.Testing.TestMavenRepository;

namespace PyFlink.Core.Tests.Resolution.Maven;

/// <summary>
/// A seeded family of POMs and a project that uses them: parents, properties, BOMs, management,
/// profiles, scopes, optional dependencies, exclusions, ranges, classifiers, relocations, missing
/// and invalid POMs and, in every third graph, cycles.
/// </summary>
internal sealed class RandomGraph
{
    private static readonly string[] Versions = ["1.0", "1.1-rc1", "1.1", "2.0"];
    private static readonly string[] Ranges =
    [
        "[1.0,)",
        "[1.0,2.0)",
        "(1.0,2.0]",
        "[1.1]",
        "(,1.1]",
        "[1.0,1.max]",
        "(,1.0],[1.1,)",
    ];
    private static readonly string[] Conditions =
    [
        "<jdk>[11,)</jdk>",
        "<jdk>(,11)</jdk>",
        "<jdk>!1.8</jdk>",
        "<jdk>[1.8,9)</jdk>",
        "<os><family>windows</family></os>",
        "<property><name>!absent</name></property>",
        "<property><name>absent</name></property>",
        "<activeByDefault>true</activeByDefault>",
        "<property><name>absent</name><value>!x</value></property><jdk>[9,)</jdk>",
    ];

    private readonly Random _random;
    private readonly string _group;
    private readonly int _size;
    private readonly bool _hasCycles;
    private readonly List<string> _references;
    private readonly List<string> _managed;
    private readonly List<string> _boms;

    public RandomGraph(int seed, TestMavenRepository repository)
    {
        (_random, _group, _hasCycles) = (new(seed), $"g{seed}", seed % 3 == 0);
        _size = _random.Next(5, 13);
        for (var i = 0; i < 3; i++)
        {
            repository.AddPom(
                $"{_group}:bom{i}:pom:1",
                Management([
                    .. Some(4, () => Managed(0)),
                    .. i > 0 && Chance(40) ? [Import(i)] : (string[])[],
                ])
            );
            repository.AddPom(
                $"{_group}:parent{i}:pom:1",
                (i > 0 && Chance(50) ? Parent($"{_group}:parent{_random.Next(i)}:1") : "")
                    + Body(_size - 2, 1, true)
            );
        }

        for (var i = 0; i < _size; i++)
        {
            foreach (var version in Versions)
            {
                AddLibrary(repository, i, version);
            }
        }

        _references =
        [
            .. Some(4, () => Dependency(0, Version()))
                .Append(Dependency(0, Version()))
                .DistinctBy(Name),
        ];
        _managed = [.. Some(3, () => Managed(0)).DistinctBy(Name)];
        _boms = [.. Some(2, () => Import(3)).Distinct()];
        _references.AddRange(
            _managed
                .Where(entry => Chance(30) && !_references.Any(each => Name(each) == Name(entry)))
                .Select(entry => Name(entry) + ":")
        );
    }

    public string PomBody => Management([.. _managed, .. _boms]) + Dependencies(_references);

    public void AddTo(TestProject project)
    {
        foreach (
            var (kind, entries) in new[]
            {
                ("MavenVersion", _managed),
                ("MavenBom", _boms),
                ("MavenReference", _references),
            }
        )
        {
            foreach (var words in entries.Select(entry => entry.Split(' ')))
            {
                project.Add(
                    kind,
                    words[0],
                    (
                        "Scope",
                        words.Skip(1).FirstOrDefault(word => word[0] != '-' && word != "optional")
                            ?? ""
                    ),
                    (
                        "Exclusions",
                        string.Join(
                            ';',
                            words.Where(word => word[0] == '-').Select(word => word[1..])
                        )
                    )
                );
            }
        }
    }

    private static string Name(string entry) => entry[..entry.Split(' ')[0].LastIndexOf(':')];

    private void AddLibrary(TestMavenRepository repository, int index, string version)
    {
        var coordinates = $"{_group}:a{index}:{version}";
        var hasParent = (_hasCycles || index < _size - 2) && Chance(35);
        repository.AddPom(
            coordinates,
            index + 1 < _size && Chance(3)
                ? "<distributionManagement><relocation>"
                    + $"<artifactId>a{_random.Next(index + 1, _size)}</artifactId>"
                    + "</relocation></distributionManagement>"
                : (hasParent ? Parent($"{_group}:parent{_random.Next(3)}:1") : "")
                    + Body(index + 1, 4, !hasParent || Chance(50))
        );
        repository.AddFile($"{_group}:a{index}:jar:tests:{version}");
        if (Chance(2))
        {
            File.Delete(repository.PathOf($"{_group}:a{index}:pom:{version}"));
        }
    }

    /// <param name="first">The first library that it may depend on.</param>
    private string Body(int first, int most, bool definesProperty)
    {
        var properties = definesProperty ? $"<properties><v>{Pick(Versions)}</v></properties>" : "";
        if (first >= _size)
        {
            return properties;
        }

        var managed = Some(2, () => Managed(first));
        var unversioned = managed.Where(_ => Chance(60)).Select(entry => Name(entry) + ":");
        var dependencies = Some(most, () => Dependency(
                first,
                Chance(1) ? ""
                    : Chance(20) ? "${v}"
                    : Version()
            ));
        var profiles = Some(Chance(25) ? 3 : 0, () =>
            $"<activation>{Pick(Conditions)}</activation>"
            + (
                Chance(50)
                    ? $"<properties><v>{Pick(Versions)}</v></properties>"
                    : Dependencies(Dependency(first, Version()))
            )
        );
        var named = profiles.Select((body, i) => $"<profile><id>p{i}</id>{body}</profile>");
        return properties
            + Management([.. managed, .. Some(Chance(30) ? 2 : 0, () => Import(3))])
            + Dependencies([.. dependencies, .. unversioned])
            + $"<profiles>{string.Concat(named)}</profiles>";
    }

    private string Import(int below) => $"{_group}:bom{_random.Next(below)}:pom:1 import";

    private string Managed(int first) => $"{Library(first)}:{Version()}{Scope(25)}{Exclusions()}";

    private string Dependency(int first, string version) =>
        $"{Library(first)}:{version}{Scope(35)}{(Chance(8) ? " optional" : "")}{Exclusions()}";

    private string Library(int first) =>
        $"{_group}:a{_random.Next(_hasCycles && Chance(20) ? 0 : first, _size)}"
        + (Chance(6) ? Pick([":test-jar", ":jar:tests"]) : "");

    private string Version() => Chance(10) ? Pick(Ranges) : Pick(Versions);

    private string Scope(int percent) =>
        Chance(percent) ? " " + Pick(["compile", "runtime", "runtime", "provided", "test"]) : "";

    private string Exclusions() =>
        string.Concat(
            Some(Chance(25) ? 2 : 0, () =>
                $" -{(Chance(20) ? "*" : _group)}:{(Chance(10) ? "*" : $"a{_random.Next(_size)}")}"
            )
        );

    private List<string> Some(int most, Func<string> make) =>
        [.. Enumerable.Range(0, _random.Next(most + 1)).Select(_ => make())];

    private bool Chance(int percent) => _random.Next(100) < percent;

    private string Pick(string[] choices) => choices[_random.Next(choices.Length)];
}
