using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>
/// Zipping a folder, and not its content, puts everything one level down. The service allows that
/// if the run options say so.
/// </summary>
internal sealed class WrappingFolderRule : IRule<Application>
{
    /// <summary>It also mends the run options, so that the other rules can go on.</summary>
    public void Check(Application application)
    {
        var folder = FolderAround(application.Files);
        if (folder is null || application.PathsOf("python") is not [var entry, ..])
        {
            return;
        }

        var lacksFolder = application.Entry is null && application.Find(folder + entry) is not null;
        if (application.KnowsProperties && !lacksFolder)
        {
            return;
        }

        var example = application.KnowsProperties ? folder + entry : entry;
        application.Report(
            Problems.WrappingFolder,
            application.Properties.Find(PropertyGroups.RunOptions, "python")!.Location,
            $"Everything in the zip is inside the folder '{folder}'.",
            "Zip the folder's content, or start each run option with it, "
                + $"as in python = {example}.",
            isCertain: application.KnowsProperties
        );
        Mend(application, folder);
    }

    /// <summary>The one top-level folder, with its slash, or null.</summary>
    private static string? FolderAround(IReadOnlyList<PackedFile> files)
    {
        var folder = files is [var first, ..] ? first.Name[..(first.Name.IndexOf('/') + 1)] : "";
        var holdsAll = files.All(file => file.Name.StartsWith(folder, StringComparison.Ordinal));
        return folder.Length > 0 && holdsAll ? folder : null;
    }

    private static void Mend(Application application, string folder)
    {
        string Inside(string path) =>
            (path + "/").StartsWith(folder, StringComparison.Ordinal) ? path : folder + path;

        foreach (var key in RunOptionRule.Supported)
        {
            if (application.Properties.Find(PropertyGroups.RunOptions, key) is { } written)
            {
                var paths = string.Join(',', application.PathsOf(key).Select(Inside));
                var mended = written with { Value = paths };
                application.Properties.Set(PropertyGroups.RunOptions, mended);
            }
        }
    }
}
