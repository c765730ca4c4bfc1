using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Repositories;

namespace PyFlink.Core.Frontends.Import;

/// <summary>Repositories, management and dependencies, with parents' included and properties written out.</summary>
internal static class DependencyImport
{
    public static void Run(Translation translation, Engine engine, ShadeImport shade)
    {
        var pom = translation.Pom;
        foreach (
            var repository in pom.Repositories.Where(each =>
                each.Id != Repository.CentralId || each.Url.TrimEnd('/') != Repository.CentralUrl
            )
        )
        {
            translation.Project.Add(
                ItemKinds.MavenRepository,
                repository.Id,
                ("Url", UrlOf(repository, translation)),
                ("Releases", repository.Releases ? null : "false"),
                ("Snapshots", repository.Snapshots ? null : "false")
            );
        }

        foreach (var entry in pom.DeclaredManagement)
        {
            Add(
                translation,
                entry.IsBom ? "MavenBom" : "MavenVersion",
                entry.IsBom ? entry with { Type = "jar", Scope = null } : entry
            );
        }

        foreach (var dependency in pom.DeclaredDependencies)
        {
            var scope = dependency.Scope
                ?? pom.DeclaredManagement.FirstOrDefault(entry =>
                    entry.Key == dependency.Key
                )?.Scope;
            var wasBundled =
                scope is not (Scopes.Provided or Scopes.Test) && shade.Bundles(dependency.Artifact);
            var isProvided = engine.Provides(dependency.Group, dependency.Id);
            if (wasBundled && isProvided)
            {
                translation.Explain(
                    dependency.Location,
                    $"{engine.Name} has {dependency.Id}, and the POM bundles it too.",
                    "Unless you relocate its classes, delete its Bundle=\"true\" for a smaller zip."
                );
            }

            Add(
                translation,
                "MavenReference",
                dependency,
                bundle: wasBundled && (isProvided || shade.BundlesOnlyNamed)
            );
        }
    }

    private static void Add(
        Translation translation,
        string kind,
        Dependency dependency,
        bool bundle = false
    )
    {
        if (dependency.Scope == Scopes.System)
        {
            translation.Lose(
                dependency.Location,
                $"{dependency.Id}, which has the system scope",
                "Maven left it out of the jar too. To bundle it, name its file in a JarReference."
            );
            return;
        }

        if (dependency.Artifact.ToString().Contains("${", StringComparison.Ordinal))
        {
            translation.Lose(
                dependency.Location,
                $"a property in {dependency.Artifact}, which no POM defines",
                "Write its value in the project."
            );
        }

        // A stated "compile" matters only where it overrides another scope.
        var overrides =
            kind == "MavenVersion"
            || translation.Pom.DeclaredManagement.Any(entry =>
                entry.IsBom || entry.Key == dependency.Key
            );
        translation.Project.Add(
            kind,
            dependency.Artifact.Name,
            ("Version", dependency.Version),
            ("Classifier", dependency.Classifier),
            ("Type", dependency.Type == "jar" ? null : dependency.Type),
            ("Scope", dependency.Scope == Scopes.Compile && !overrides ? null : dependency.Scope),
            ("Exclusions", string.Join(';', dependency.Exclusions)),
            ("Bundle", bundle ? "true" : null)
        );
    }

    /// <summary>A folder becomes a relative path, so that the project works in any checkout.</summary>
    private static string UrlOf(Repository repository, Translation translation)
    {
        var url = repository.Url.Replace(
            "${project.baseUri}",
            $"file:{translation.PomFolder}/",
            StringComparison.Ordinal
        );
        if (url.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
        {
            var inside = url.IndexOf(translation.PomFolder, StringComparison.Ordinal);
            return inside >= 0 ? translation.ProjectPath(url[inside..])
                : url[5..] is ['/', ..] ? url
                : translation.ProjectPath(url[5..]);
        }

        if (Uri.TryCreate(url, UriKind.Absolute, out var parsed) && parsed.UserInfo.Length > 0)
        {
            translation.Lose(
                repository.Location,
                $"the password in the URL of '{repository.Id}'",
                "Put it in a <server> of settings.xml."
            );
            return Address.Shown(parsed);
        }

        if (url.Contains("${", StringComparison.Ordinal))
        {
            translation.Lose(
                repository.Location,
                $"a property in the URL of '{repository.Id}'",
                "Write a variable as $(NAME) in the project."
            );
        }

        return url;
    }
}
