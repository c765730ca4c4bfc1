using System.Text;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>
/// <c>pyFiles</c> comes first on the path, so a package in there replaces the one that PyFlink and Beam were installed with.
/// </summary>
internal static class RuntimePackageCheck
{
    public static void Run(Application application)
    {
        foreach (var own in application.Engine.PythonPackages.Where(package => package.Owned))
        {
            if (
                Bundled(application, own) is { } bundled
                && Minor(bundled.Version) != Minor(own.Version)
            )
            {
                var breaksPyarrow =
                    own is { Name: "numpy", Version: ['1', '.', ..] }
                    && bundled.Version is not ['1', '.', ..]
                    && !application.Code.Path.Workers.Exists(folder => folder.Has("pyarrow"));
                application.Report(
                    Problems
                        .RuntimePackageReplaced.At(
                            bundled.Location,
                            $"{own.Name} {bundled.Version} hides the {own.Name} {own.Version} of {application.Engine.Name}, "
                                + (
                                    breaksPyarrow
                                        ? "whose pyarrow then fails with \"_ARRAY_API not found\"."
                                        : "which PyFlink's workers are made for."
                                ),
                            $"Install your packages with the constraint {own.Name}=={own.Version}, then leave {own.Name} out of the zip."
                        )
                        .CertainIf(breaksPyarrow)
                );
            }
        }
    }

    private static string Minor(string version) => string.Join('.', version.Split('.').Take(2));

    private static InstalledPackage? Bundled(Application application, RuntimePackage own)
    {
        var module = (
            own.Imports.FirstOrDefault(name => !name.Contains("._", StringComparison.Ordinal))
            ?? own.Name
        ).Replace('.', '/');
        if (application.Code.Path.Workers.Find(folder => folder.Has(module)) is not { } folder)
        {
            return null;
        }

        // Guides tell people to delete the dist-info folders, to save room. numpy also has its version in a module.
        var file =
            own.Name == "numpy" && folder.SourcePathOf("numpy/version") is { } source
                ? folder.Source(source)
                : null;
        var stated = file is null
            ? null
            : TextFile
                .Lines(Encoding.UTF8.GetString(application.Read(file)))
                .Select(line => line.Split('"', '\''))
                .FirstOrDefault(parts => parts is ["version = " or "version: str = ", _, ..])
                ?[1];
        return application.Packages.Find(package => package.Name == own.Name)
            ?? (stated is null ? null : new(own.Name, stated, new(application.PathOf(file!)), []));
    }
}
