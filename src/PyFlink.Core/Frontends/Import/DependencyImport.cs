using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Repositories;

namespace PyFlink.Core.Frontends.Import;

/// <summary>Repositories, management and dependencies, with those of the POM's parents.</summary>
internal static class DependencyImport
{
    public static void Run(Translation translation, Engine engine, ShadeImport shade)
    {
        var pom = translation.Pom;
        foreach (var repository in pom.Repositories.Where(each => !IsCentral(each)))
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
            var kind = entry.IsBom ? ItemKinds.MavenBom : ItemKinds.MavenVersion;
            Add(translation, kind, entry.IsBom ? entry with { Type = "jar", Scope = null } : entry);
        }

        foreach (var dependency in pom.DeclaredDependencies)
        {
            var managed = pom.DeclaredManagement.FirstOrDefault(each => each.Key == dependency.Key);
            var scope = dependency.Scope ?? managed?.Scope;
            var wasBundled =
                scope is not (Scopes.Provided or Scopes.Test) && shade.Bundles(dependency.Artifact);
            var isProvided = engine.Provides(dependency.Group, dependency.Id);
            if (wasBundled && isProvided)
            {
                var cause = $"{engine.Name} has {dependency.Id}, and the POM bundles it too.";
                var fix =
                    "Unless you relocate its classes, "
                    + "delete its Bundle=\"true\" for a smaller zip.";
                translation.Explain(dependency.Location, cause, fix);
            }

            var bundle = wasBundled && (isProvided || shade.BundlesOnlyNamed);
            var isPlain = wasBundled && !bundle && !dependency.Exclusions.Any() && managed is null;
            var known =
                isPlain && translation.IsPartOfFolder
                    ? KnownConnector.Of(dependency.Artifact, engine)
                    : null;
            if (known is { IsOtherJar: false })
            {
                known.AddTo(translation.Project);
            }
            else
            {
                Add(translation, ItemKinds.MavenReference, dependency, bundle);
            }
        }
    }

    private static bool IsCentral(Repository repository) =>
        repository.Id == Repository.CentralId
        && repository.Url.TrimEnd('/') == Repository.CentralUrl;

    private static void Add(
        Translation translation,
        ItemKind kind,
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
            var what = $"a property in {dependency.Artifact}, which no POM defines";
            translation.Lose(dependency.Location, what, "Write its value in the project.");
        }

        // A stated "compile" matters only where it overrides another scope.
        var management = translation.Pom.DeclaredManagement;
        var overrides =
            kind == ItemKinds.MavenVersion
            || management.Any(entry => entry.IsBom || entry.Key == dependency.Key);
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

    /// <summary>A folder becomes a relative path, which works in any checkout.</summary>
    private static string UrlOf(Repository repository, Translation translation)
    {
        const string FileScheme = "file:";
        var baseUri = $"{FileScheme}{translation.PomFolder}/";
        var url = repository.Url.Replace("${project.baseUri}", baseUri, StringComparison.Ordinal);
        if (url.StartsWith(FileScheme, StringComparison.OrdinalIgnoreCase))
        {
            var inside = url.IndexOf(translation.PomFolder, StringComparison.Ordinal);
            var path = url[(inside < 0 ? FileScheme.Length : inside)..];
            var isElsewhere = inside < 0 && path.StartsWith('/');
            return isElsewhere ? url : translation.ProjectPath(path);
        }

        if (Uri.TryCreate(url, UriKind.Absolute, out var parsed) && parsed.UserInfo.Length > 0)
        {
            var what = $"the password in the URL of '{repository.Id}'";
            translation.Lose(repository.Location, what, "Put it in a <server> of settings.xml.");
            return Address.Shown(parsed);
        }

        if (url.Contains("${", StringComparison.Ordinal))
        {
            var fix = "Write a variable as $(NAME) in the project.";
            translation.Lose(
                repository.Location,
                $"a property in the URL of '{repository.Id}'",
                fix
            );
        }

        return url;
    }
}
