using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>
/// Zipping a folder, and not its content, puts everything one level down. The service allows that if the run options say so.
/// </summary>
internal static class WrappingFolderCheck
{
    /// <summary>It also mends the run options, so that the other checks can go on.</summary>
    public static void Run(Application application)
    {
        var files = application.Files;
        var folder = files is [var first, ..] ? first.Name[..(first.Name.IndexOf('/') + 1)] : "";
        if (
            folder.Length == 0
            || !files.All(file => file.Name.StartsWith(folder, StringComparison.Ordinal))
            || application.PathsOf("python") is not [var entry, ..]
            || (
                application.KnowsProperties
                && (application.Entry is not null || application.Find(folder + entry) is null)
            )
        )
        {
            return;
        }

        var option = application.Properties.Find(PropertyGroups.RunOptions, "python")!;
        application.Report(
            Problems
                .WrappingFolder.At(
                    option.Location,
                    $"Everything in the zip is inside the folder '{folder}'.",
                    $"Zip the folder's content, or start each run option with it, "
                        + $"as in python = {(application.KnowsProperties ? folder : "")}{entry}."
                )
                .CertainIf(application.KnowsProperties)
        );
        foreach (var key in (string[])["python", "jarfile", "pyFiles", "pyArchives"])
        {
            if (application.Properties.Find(PropertyGroups.RunOptions, key) is { } written)
            {
                var paths = application
                    .PathsOf(key)
                    .Select(path =>
                        (path + "/").StartsWith(folder, StringComparison.Ordinal)
                            ? path
                            : folder + path
                    );
                application.Properties.Set(
                    PropertyGroups.RunOptions,
                    written with
                    {
                        Value = string.Join(',', paths),
                    }
                );
            }
        }
    }
}
