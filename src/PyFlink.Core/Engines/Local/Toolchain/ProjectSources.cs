using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Indexes;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>The sources that the build uses, with those that requirements files name.</summary>
internal static class ProjectSources
{
    public static async Task<PackageSources> ReadAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        // The build has said whatever there is to say about those files.
        var quiet = context with { Log = new() };
        using var downloader = quiet.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(quiet, downloader, cancellation);
        return PackageSources.Read(quiet, request.Options);
    }
}
