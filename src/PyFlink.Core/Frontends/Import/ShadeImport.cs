using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import;

/// <summary>maven-shade's configuration. What the build does anyway is not written out.</summary>
internal sealed class ShadeImport
{
    public const string AllBundled =
        "Every dependency is bundled. Name those that should not be in ExcludeArtifacts.";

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
        _translation = translation;
        _configuration = configurations.FirstOrDefault();
        _included = Translation.Texts(_configuration?["artifactSet"]?["includes"]);
        _excluded = Translation.Texts(_configuration?["artifactSet"]?["excludes"]);
        foreach (var extra in configurations.Skip(1))
        {
            translation.Lose(extra.Location, "a second shaded jar", "The service takes only one.");
        }
    }

    /// <summary>Whether the artifact set names dependencies, and so leaves out all else.</summary>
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
        foreach (var (index, filter) in _configuration["filters"]?.Children.Index() ?? [])
        {
            AddFilter(filter, index + 1);
        }

        _configuration["relocations"]?.Children.ToList().ForEach(AddRelocation);
        _configuration["transformers"]?.Children.ToList().ForEach(AddTransformer);
        if (_droppedEntries.Count > 0)
        {
            var entries = string.Join(';', _droppedEntries.Distinct());
            _translation.Project.Set(BuildProperties.ExcludeJarEntries, entries);
        }

        if (_configuration.Flag("minimizeJar"))
        {
            var fix = "The jar keeps every class. A JarFilter can leave packages out.";
            _translation.Lose(_configuration["minimizeJar"]!.Location, "minimizeJar", fix);
        }
    }

    private void AddArtifactSet(Tag configuration)
    {
        var unmatched = new List<string>();
        if (
            _included.Count > 0
            && !BundlesOnlyNamed
            && !_included.Exists(each => each is "*" or "*:*")
        )
        {
            var declared = _translation.Pom.DeclaredDependencies.Select(each => each.Artifact);
            unmatched.AddRange(declared.Where(each => !Bundles(each)).Select(each => each.Name));
            _translation.Explain(
                configuration["artifactSet"]!.Location,
                "The artifact set's includes are applied to the POM's own dependencies, "
                    + "and all that those bring along is bundled.",
                "For a smaller jar, add to ExcludeArtifacts."
            );
        }

        var usual = RestoreProperties.UsualExclusions.Split(';');
        var more = BundlesOnlyNamed ? ["*:*"] : _excluded.Union(unmatched).Except(usual).ToList();
        if (more.Count > 0)
        {
            _translation.Project.Extend(RestoreProperties.ExcludeArtifacts, more);
        }
    }

    private void AddFilter(Tag filter, int number)
    {
        var pattern = filter.Value("artifact");
        var artifacts = pattern is "*" or "*:*" ? null : pattern;
        var listed = Translation.Texts(filter["includes"]);
        var includes = listed.Contains("**") ? [] : listed;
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
            var what = "a relocation by rawString, or without a pattern";
            _translation.Lose(relocation.Location, what, "Write a Relocation for each package.");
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
            case "ManifestResourceTransformer":
                AddManifest(transformer);
                break;
            case "AppendingTransformer" when resource is [_, ..]:
                AddMerge(resource, "Append");
                break;
            case "PropertiesTransformer" when resource is [_, ..]:
                AddMerge(resource, "Properties");
                break;
            case "DontIncludeResourceTransformer":
                // It matches the end of a name.
                var endings = Translation.Texts(transformer["resources"]).Append(resource);
                _droppedEntries.AddRange(endings.OfType<string>().Select(end => "**/*" + end));
                break;
            case var _ when !IsDoneAnyway(name, resource):
                var fix = "See whether a JarMerge does its job.";
                _translation.Lose(transformer.Location, $"the transformer {name}", fix);
                break;
        }
    }

    private static bool IsDoneAnyway(string transformer, string? resource) =>
        transformer switch
        {
            "ServicesResourceTransformer" or "PluginsCacheFileTransformer" => true,
            "ApacheLicenseResourceTransformer" or "ApacheNoticeResourceTransformer" => true,
            "PropertiesMergingResourceTransformer" => resource == "META-INF/spring.factories",
            _ => transformer.Contains("PluginCacheFileTransformer", StringComparison.Ordinal),
        };

    private void AddMerge(string entry, string strategy) =>
        _translation.Project.Add(
            ItemKinds.JarMerge,
            entry,
            ("Entries", entry),
            ("Strategy", strategy)
        );

    private void AddManifest(Tag transformer)
    {
        var entries = transformer["manifestEntries"];
        var mainClass = transformer.Value("mainClass") ?? entries?.Value("Main-Class");
        if (!string.IsNullOrEmpty(mainClass))
        {
            _translation.Project.Set(BuildProperties.FlinkMainClass, mainClass);
        }

        foreach (var entry in entries?.Children ?? [])
        {
            if (entry.Name is not ("Main-Class" or "Multi-Release"))
            {
                var fix = "Flink reads none of it for a Python job.";
                _translation.Lose(entry.Location, $"the manifest entry {entry.Name}", fix);
            }
        }
    }
}
