using System.Text;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>
/// <c>pyFiles</c> comes first on the path, so a package in there replaces the one that PyFlink and
/// Beam were installed with.
/// </summary>
internal sealed class RuntimePackageRule : IRule<Application>
{
    public void Check(Application application)
    {
        foreach (var own in application.Engine.PythonPackages.Where(package => package.Owned))
        {
            var bundled = Bundled(application, own);
            if (bundled is null || Minor(bundled.Version) == Minor(own.Version))
            {
                continue;
            }

            var breaksPyarrow =
                own is { Name: "numpy", Version: ['1', '.', ..] }
                && bundled.Version is not ['1', '.', ..]
                && !application.Code.Path.Workers.Exists(folder => folder.Has("pyarrow"));
            var effect = breaksPyarrow
                ? "whose pyarrow then fails with \"_ARRAY_API not found\"."
                : "which PyFlink's workers are made for.";
            application.Report(
                Problems.RuntimePackageReplaced,
                bundled.Location,
                $"{own.Name} {bundled.Version} hides the {own.Name} {own.Version} of "
                    + $"{application.Engine.Name}, {effect}",
                $"Install your packages with the constraint {own.Name}=={own.Version}, "
                    + $"then leave {own.Name} out of the zip.",
                isCertain: breaksPyarrow
            );
        }
    }

    private static string Minor(string version) => string.Join('.', version.Split('.').Take(2));

    private static InstalledPackage? Bundled(Application application, RuntimePackage own)
    {
        var import = own.Imports.FirstOrDefault(name =>
            !name.Contains("._", StringComparison.Ordinal)
        );
        var module = (import ?? own.Name).Replace('.', '/');
        if (application.Code.Path.Workers.Find(folder => folder.Has(module)) is not { } folder)
        {
            return null;
        }

        return application.Packages.Find(package => package.Name == own.Name)
            ?? (own.Name == "numpy" ? BareNumpy(application, folder) : null);
    }

    /// <summary>
    /// Guides tell people to delete the dist-info folders, to save room. numpy also has its version
    /// in a module.
    /// </summary>
    private static InstalledPackage? BareNumpy(Application application, PythonFolder folder)
    {
        if (folder.SourcePathOf("numpy/version") is not { } source)
        {
            return null;
        }

        var file = folder.Source(source);
        foreach (var line in TextFile.Lines(Encoding.UTF8.GetString(application.Read(file))))
        {
            if (line.Split('"', '\'') is ["version = " or "version: str = ", var version, ..])
            {
                return new("numpy", version, new(Application.PathOf(file)), []);
            }
        }

        return null;
    }
}
