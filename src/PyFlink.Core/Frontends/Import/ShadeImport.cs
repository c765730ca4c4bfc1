using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import;

/// <summary>maven-shade's configuration. What the build does anyway is not written out.</summary>
internal sealed class ShadeImport
{
    private static readonly string[] ExcludedByDefault = RestoreProperties.UsualExclusions.Split(
        ';'
    );

    private static readonly string[] DroppedByDefault =
    [
        "META-INF/*.SF",
        "META-INF/*.DSA",
        "META-INF/*.RSA",
        "META-INF/*.EC",
        "META-INF/MANIFEST.MF",
        "META-INF/INDEX.LIST",
        "module-info.class",
    ];

    private readonly Translation _translation;
    private readonly Tag? _configuration;
    private readonly List<string> _included;
    private readonly List<string> _excluded;
    private readonly List<string> _droppedEntries = [];

    public ShadeImport(Translation translation)
    {
        var configurations = translation.Configurations("maven-shade-plugin");
        (_translation, _configuration) = (translation, configurations.FirstOrDefault());
        _included = Translation.Texts(_configuration?["artifactSet"]?["includes"]);
        _excluded = Translation.Texts(_configuration?["artifactSet"]?["excludes"]);
        configurations
            .Skip(1)
            .ToList()
            .ForEach(extra =>
                translation.Lose(
                    extra.Location,
                    "a second shaded jar",
                    "The service takes only one."
                )
            );
    }

    /// <summary>Whether the artifact set names some of the POM's own dependencies, and so leaves out all else.</summary>
    public bool BundlesOnlyNamed =>
        _included.Count > 0
        && _included.TrueForAll(name =>
            _translation.Pom.DeclaredDependencies.Any(each => each.Artifact.Name == name)
        );

    public bool Bundles(Artifact artifact)
    {
        bool Matches(string pattern) =>
            ArtifactPattern
                .Parse(pattern, _configuration!.Location)
                .Matches(artifact.Group, artifact.Id, artifact.Type, artifact.Classifier);
        return (_included.Count == 0 || _included.Exists(Matches)) && !_excluded.Exists(Matches);
    }

    public void Run()
    {
        if (_configuration is null)
        {
            return;
        }

        AddArtifactSet(_configuration);
        _configuration["filters"]
            ?.Children.Index()
            .ToList()
            .ForEach(pair => AddFilter(pair.Item, pair.Index + 1));
        _configuration["relocations"]?.Children.ToList().ForEach(AddRelocation);
        _configuration["transformers"]?.Children.ToList().ForEach(AddTransformer);
        if (_droppedEntries.Count > 0)
        {
            _translation.Project.Set(
                "ExcludeJarEntries",
                string.Join(';', _droppedEntries.Distinct())
            );
        }

        if (_configuration.Flag("minimizeJar"))
        {
            _translation.Lose(
                _configuration["minimizeJar"]!.Location,
                "minimizeJar",
                "The jar keeps every class. A JarFilter can leave packages out."
            );
        }
    }

    private void AddArtifactSet(Tag configuration)
    {
        if (_included.Count > 0 && !BundlesOnlyNamed && !_included.Contains("*:*"))
        {
            _translation.Lose(
                configuration["artifactSet"]!.Location,
                $"the artifact set's includes ({string.Join(", ", _included)})",
                "Every dependency is bundled. Name those that should not be in ExcludeArtifacts."
            );
        }

        if (
            (BundlesOnlyNamed ? ["*:*"] : _excluded.Except(ExcludedByDefault).ToList())
            is [_, ..] more
        )
        {
            _translation.Project.Extend("ExcludeArtifacts", more);
        }
    }

    private void AddFilter(Tag filter, int number)
    {
        var artifacts = filter.Value("artifact") is { } pattern and not ("*" or "*:*")
            ? pattern
            : null;
        var includes =
            Translation.Texts(filter["includes"]) is var listed && listed.Contains("**")
                ? []
                : listed;
        var excludes = Translation.Texts(filter["excludes"]).Except(DroppedByDefault).ToList();
        if (artifacts is null && includes.Count == 0)
        {
            _droppedEntries.AddRange(excludes);
        }
        else if (includes.Count + excludes.Count > 0)
        {
            _translation.Project.Add(
                ItemKinds.JarFilter,
                $"filter{number}",
                ("Artifacts", artifacts),
                ("Includes", string.Join(';', includes)),
                ("Excludes", string.Join(';', excludes))
            );
        }
    }

    private void AddRelocation(Tag relocation)
    {
        if (relocation.Flag("rawString") || relocation.Value("pattern") is not [_, ..] pattern)
        {
            _translation.Lose(
                relocation.Location,
                "a relocation by rawString, or without a pattern",
                "Write a Relocation for each package."
            );
            return;
        }

        _translation.Project.Add(
            ItemKinds.Relocation,
            pattern,
            ("To", relocation.Value("shadedPattern")),
            ("Includes", string.Join(';', Translation.Texts(relocation["includes"]))),
            ("Excludes", string.Join(';', Translation.Texts(relocation["excludes"])))
        );
    }

    private void AddTransformer(Tag transformer)
    {
        var name = transformer.Attributes.GetValueOrDefault("implementation", "").Split('.')[^1];
        var resource = transformer.Value("resource");
        switch (name)
        {
            case "ServicesResourceTransformer"
            or "ApacheLicenseResourceTransformer"
            or "ApacheNoticeResourceTransformer":
            case var _
                when name.Contains("PluginCacheFileTransformer", StringComparison.Ordinal)
                    || name == "PluginsCacheFileTransformer":
            case "PropertiesMergingResourceTransformer"
                when resource == "META-INF/spring.factories":
                break;
            case "ManifestResourceTransformer":
                AddManifest(transformer);
                break;
            case "AppendingTransformer" or "PropertiesTransformer" when resource is [_, ..]:
                _translation.Project.Add(
                    ItemKinds.JarMerge,
                    resource,
                    ("Entries", resource),
                    ("Strategy", name[0] == 'A' ? "Append" : "Properties")
                );
                break;
            case "DontIncludeResourceTransformer":
                // It matches the end of a name.
                var endings = Translation
                    .Texts(transformer["resources"])
                    .Append(resource)
                    .OfType<string>();
                _droppedEntries.AddRange(endings.Select(ending => "**/*" + ending));
                break;
            default:
                _translation.Lose(
                    transformer.Location,
                    $"the transformer {name}",
                    "See whether a JarMerge does its job."
                );
                break;
        }
    }

    private void AddManifest(Tag transformer)
    {
        var entries = transformer["manifestEntries"]?.Children ?? [];
        if (
            (transformer.Value("mainClass") ?? transformer["manifestEntries"]?.Value("Main-Class"))
            is [_, ..] mainClass
        )
        {
            _translation.Project.Set("FlinkMainClass", mainClass);
        }

        foreach (
            var entry in entries.Where(entry => entry.Name is not ("Main-Class" or "Multi-Release"))
        )
        {
            _translation.Lose(
                entry.Location,
                $"the manifest entry {entry.Name}",
                "Flink reads none of it for a Python job."
            );
        }
    }
}
