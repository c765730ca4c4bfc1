using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>The run options that a zip was most likely made for.</summary>
internal static class GuessedRunOptions
{
    private static readonly string[] UsualFolders =
    [
        "dep",
        "deps",
        "dependencies",
        "site-packages",
        "packages",
        "vendor",
    ];

    public static PropertyGroups Of(Application application)
    {
        var groups = new PropertyGroups();
        void Set(string key, IEnumerable<string> paths)
        {
            if (string.Join(',', paths.Where(path => !path.Contains(','))) is [_, ..] value)
            {
                groups.Set(PropertyGroups.RunOptions, new(key, value, application.Location));
            }
        }

        var own = application.OwnFiles;
        var entry = own.Where(file => file.Name.EndsWith(".py", StringComparison.Ordinal))
            .GroupBy(file => file.Name.Count('/'))
            .MinBy(level => level.Key)
            ?.MaxBy(file => Likelihood(application, file));
        var home = entry?.Name[..(entry.Name.LastIndexOf('/') + 1)] ?? "";
        var installedInto = application
            .Packages.Select(package =>
                package.Location.File[(application.Location.File.Length + 1)..]
            )
            .Select(distInfo =>
                distInfo.LastIndexOf('/') is > 0 and var slash ? distInfo[..slash] : "."
            )
            .Where(folder => !folder.Contains("_vendor"));
        var nested = own.Select(file => file.Name)
            .Where(name => Path.GetExtension(name) is ".zip" or ".whl" or ".egg");

        Set("python", entry is null ? [] : [entry.Name]);
        Set("jarfile", own.Where(ClassPath.IsJar).Select(file => file.Name));
        Set(
            "pyFiles",
            installedInto
                .Concat(UsualFolders.Select(folder => home + folder).Where(application.HasFolder))
                .Concat(nested)
                .Distinct()
        );
        return groups;
    }

    private static int Likelihood(Application application, PackedFile script)
    {
        var text = application.Detach(script).ReadStart(1 << 20).AsSpan();
        return (Path.GetFileName(script.Name) == BuildProperties.PythonEntry.Default! ? 8 : 0)
            + (text.IndexOf("Environment"u8) >= 0 ? 4 : 0)
            + (text.IndexOf("pyflink"u8) >= 0 ? 2 : 0)
            + (text.IndexOf("__main__"u8) >= 0 ? 1 : 0);
    }
}
