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
            var value = string.Join(',', paths.Where(path => !path.Contains(',')));
            if (value.Length > 0)
            {
                groups.Set(PropertyGroups.RunOptions, new(key, value, application.Location));
            }
        }

        var own = application.OwnFiles;
        var entry = own.Where(file => file.Name.EndsWith(".py", StringComparison.Ordinal))
            .GroupBy(file => file.Name.Count('/'))
            .MinBy(level => level.Key)
            ?.MaxBy(Likelihood);
        var home = entry?.Name[..(entry.Name.LastIndexOf('/') + 1)] ?? "";
        var installedInto = application
            .Packages.Select(package => FolderOf(package, application))
            .Where(folder => !folder.Contains("_vendor"));
        var nested = own.Select(file => file.Name)
            .Where(name => Path.GetExtension(name) is ".zip" or ".whl" or ".egg");

        var usual = UsualFolders.Select(folder => home + folder).Where(application.HasFolder);

        Set("python", entry is null ? [] : [entry.Name]);
        Set("jarfile", own.Where(ClassPath.IsJar).Select(file => file.Name));
        Set("pyFiles", installedInto.Concat(usual).Concat(nested).Distinct());
        return groups;
    }

    /// <summary>The folder of the zip that a package was installed into.</summary>
    private static string FolderOf(InstalledPackage package, Application application)
    {
        var distInfo = package.Location.File[(application.Location.File.Length + 1)..];
        var slash = distInfo.LastIndexOf('/');
        return slash > 0 ? distInfo[..slash] : ".";
    }

    private static int Likelihood(PackedFile script)
    {
        var text = script.ReadStart(1 << 20).AsSpan();
        return (Path.GetFileName(script.Name) == BuildProperties.PythonEntry.Default! ? 8 : 0)
            + (text.IndexOf("Environment"u8) >= 0 ? 4 : 0)
            + (text.IndexOf("pyflink"u8) >= 0 ? 2 : 0)
            + (text.IndexOf("__main__"u8) >= 0 ? 1 : 0);
    }
}
