using System.Collections.Concurrent;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Resolving;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Tests.Resolution.Python;

/// <summary>Wheels that are never written, to resolve thousands of graphs quickly.</summary>
internal sealed class MemoryProvider(IEnumerable<TestWheel> wheels) : IPackageProvider
{
    private readonly Dictionary<string, TestWheel> _wheels = wheels.ToDictionary(wheel =>
        wheel.FileName
    );

    /// <summary>The files whose metadata was read.</summary>
    public ConcurrentDictionary<string, TestWheel> Read { get; } = new();

    public string Sources => "memory";

    /// <returns>The version of each package.</returns>
    public async Task<Dictionary<string, PackageVersion>> ResolveAsync(
        TestProject project,
        params IEnumerable<string> requirements
    )
    {
        project.Items.Clear();
        requirements.ToList().ForEach(requirement => project.Add("PythonPackage", requirement));
        var context = project.Context();
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(context, downloader, CurrentTest.Cancellation);
        var resolved = await new Resolver(new(request, new(request), []), this).ResolveAsync(
            CurrentTest.Cancellation
        );
        return resolved.ToDictionary(each => each.Release.Name, each => each.Release.Version);
    }

    public Task<IReadOnlyList<Release>> ReleasesAsync(string name, Location location) =>
        Task.FromResult<IReadOnlyList<Release>>([
            .. _wheels
                .Values.Where(wheel => wheel.Name == name)
                .Select(wheel => new Release(
                    name,
                    PackageVersion.Parse(wheel.Version)!,
                    new(name, wheel.FileName, new("file:///unused"))
                ))
                .OrderBy(release => release.Version),
        ]);

    public Task<ReleaseDetails> DetailsAsync(Release release, Location location) =>
        Task.FromResult(
            new ReleaseDetails(
                new(Read.GetOrAdd(release.File!.FileName, file => _wheels[file]).Metadata)
            )
        );

    public bool HasExplicitFiles(string name) => false;

    public bool IsWorthPrefetching(Release release) => true;
}
