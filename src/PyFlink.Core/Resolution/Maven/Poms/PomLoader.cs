using System.Collections.Concurrent;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Maven.Repositories;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>Builds effective models, fetching parents and BOMs, any number at once.</summary>
internal sealed class PomLoader(
    RepositoryClient client,
    VersionResolver versions,
    TargetJvm jvm,
    CancellationToken cancellation
)
{
    public const int MaximumDepth = 64;

    private readonly Memo<PomFile> _files = new();
    private readonly Memo<Pom?> _inherited = new();
    private readonly Memo<Pom?> _effective = new();

    /// <summary>Only whole ones: awaiting a BOM in the making would hang on a cycle.</summary>
    private readonly ConcurrentDictionary<string, Pom> _boms = new();

    /// <returns>Null when no repository has the POM.</returns>
    public async Task<Pom?> LoadAsync(Artifact artifact, RepositoryChain chain)
    {
        var pom = artifact.Pom();
        Task<Pom?> LoadFromAsync(RepositoryChain repositories) =>
            _effective.GetAsync($"{pom}\n{repositories.Key}", async () =>
                await InheritAsync(pom, repositories) is { } model
                    ? await CompleteAsync(model, repositories, [])
                    : null
            );

        try
        {
            // Nearly every POM is in the repositories that all chains start with, and is then built
            // once for all of them.
            if (chain != client.Configured && !pom.IsSnapshot)
            {
                var found = await LoadFromAsync(client.Configured);
                if (found is { MissingBom: null })
                {
                    return found;
                }
            }
        }
        catch (DiagnosticException)
        {
            // The whole chain may have what was missing. If not, it gives the same error.
        }

        return await LoadFromAsync(chain);
    }

    /// <summary>A POM of the user's, whose parents may be nearby, before its BOMs.</summary>
    public Task<Pom> ReadAsync(string path) => InheritAsync(ReadLocal(path), client.Configured);

    /// <summary>Imports a model's BOMs, none of which may be missing.</summary>
    public async Task<Pom> CompleteStrictlyAsync(Pom pom)
    {
        var whole = await CompleteAsync(pom, client.Configured, []);
        return whole.MissingBom is { } missing ? throw new DiagnosticException(missing) : whole;
    }

    /// <summary>The project's management with its BOMs, none of which may be missing.</summary>
    public async Task<IReadOnlyList<Dependency>> ImportForProjectAsync(
        IReadOnlyList<Dependency> management
    )
    {
        async Task<Pom> LoadBomAsync(Dependency bom)
        {
            try
            {
                return await CompleteStrictlyAsync(await FindBomAsync(bom, client.Configured));
            }
            catch (DiagnosticException exception)
            {
                throw new DiagnosticException(exception.Diagnostic.MovedTo(bom.Location));
            }
        }

        var boms = await Task.WhenAll(management.Where(entry => entry.IsBom).Select(LoadBomAsync));
        return Import(management, boms);
    }

    /// <summary>Replaces BOMs by their own entries, which lose to all earlier ones.</summary>
    private static IReadOnlyList<Dependency> Import(
        IReadOnlyList<Dependency> management,
        IReadOnlyList<Pom> boms
    )
    {
        var own = management.Where(entry => !entry.IsBom).ToList();
        var imported = boms.SelectMany(bom => bom.Management);
        return own.Count == management.Count ? management : Dependency.Merge(own, imported);
    }

    private static void RequireNoCycle(List<Artifact> earlier, Artifact next, string what)
    {
        const string Fix = "Use another version, or tell the publisher.";
        if (earlier.Contains(next))
        {
            var names = earlier.Append(next).Select(pom => $"{pom.Name}:{pom.Version}");
            var cause = $"{what} form a cycle: {string.Join(" -> ", names)}.";
            throw Problems.PomCycle.Exception(null, cause, Fix);
        }

        if (earlier.Count > MaximumDepth)
        {
            var cause = $"{what} are more than {MaximumDepth} deep.";
            throw Problems.LimitExceeded.Exception(null, cause, Fix);
        }
    }

    private async Task<Pom> CompleteAsync(Pom pom, RepositoryChain chain, List<Artifact> importers)
    {
        RequireNoCycle(importers, pom.Artifact.Pom(), "Imported BOMs");
        chain = chain.Then(pom.Repositories);
        var imports = pom.DeclaredManagement.Where(entry => entry.IsBom);
        var fetches = imports.Select(bom => FindBomAsync(bom, chain)).ToList();
        await ((Task)Task.WhenAll(fetches)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var boms = new List<Pom>();
        Diagnostic? missing = null;
        foreach (var fetch in fetches)
        {
            try
            {
                var model = await fetch;
                var key = $"{model.Root.Location.File}\n{chain.Key}";
                if (!_boms.TryGetValue(key, out var bom))
                {
                    bom = await CompleteAsync(model, chain, [.. importers, pom.Artifact.Pom()]);
                    _boms[key] = bom;
                }

                boms.Add(bom);
                missing ??= bom.MissingBom;
            }
            catch (DiagnosticException exception) when (exception.Is(Problems.MissingArtifact))
            {
                missing ??= exception.Diagnostic;
            }
        }

        return pom.WithManagement(Import(pom.DeclaredManagement, boms), missing);
    }

    private async Task<Pom> FindBomAsync(Dependency bom, RepositoryChain chain)
    {
        if (string.IsNullOrEmpty(bom.Version) || bom.Group.Length == 0 || bom.Id.Length == 0)
        {
            throw Problems.InvalidPom.Exception(
                bom.Location,
                $"The BOM {bom.Group}:{bom.Id} lacks part of its coordinates.",
                "State them all."
            );
        }

        var request = bom.Artifact.Pom();
        return await InheritAsync(await HighestAsync(request, chain), chain)
            ?? throw Missing("BOM", request, chain);
    }

    private Task<Pom?> InheritAsync(Artifact pom, RepositoryChain chain) =>
        _inherited.GetAsync($"{pom}\n{chain.Key}", async () =>
            await FetchAsync(pom, chain) is { } file ? await InheritAsync(file, chain) : null
        );

    private async Task<Pom> InheritAsync(PomFile file, RepositoryChain chain)
    {
        List<PomFile> lineage = [file];
        List<Artifact> names = [new(file.Group, file.Id, file.Version, "pom")];
        while (lineage[^1] is { Parent: { } request } child)
        {
            RequireNoCycle(names, request, "Parent POMs");
            names.Add(request);
            chain = chain.Then(child.Repositories);
            var parent = FindLocalParent(child, request)
                ?? await FetchAsync(await HighestAsync(request, chain), chain)
                ?? throw Missing("parent POM", request, chain);
            if (parent.Packaging != "pom")
            {
                throw Problems.InvalidPom.Exception(
                    parent.Root.Location,
                    $"The parent {request.Name} does not have the packaging pom.",
                    "Correct it."
                );
            }

            lineage.Add(parent);
        }

        return new(lineage, jvm);
    }

    private PomFile? FindLocalParent(PomFile child, Artifact request)
    {
        var relative = child.Root["parent"]!.Value("relativePath") ?? "..";
        if (child.Folder is null || relative.Length == 0 || relative.Contains('\0'))
        {
            return null;
        }

        var path = Path.GetFullPath(relative.Replace('\\', '/'), child.Folder);
        path = Disk.FolderExists(path) ? Path.Combine(path, "pom.xml") : path;
        var parent = Disk.FileExists(path) ? ReadLocal(path) : null;
        if (parent is null || $"{parent.Group}:{parent.Id}" != request.Name)
        {
            return null;
        }

        var range = VersionRange.Parse(request.Version);
        var fits = range?.Contains(new(parent.Version)) ?? parent.Version == request.Version;
        return fits ? parent : null;
    }

    private PomFile ReadLocal(string path) =>
        new(MavenXml.Read(path), jvm, Path.GetDirectoryName(path));

    private async Task<Artifact> HighestAsync(Artifact request, RepositoryChain chain)
    {
        var candidates = await versions.ResolveRangeAsync(request, chain, cancellation);
        return request with { Version = candidates[^1] };
    }

    private async Task<PomFile?> FetchAsync(Artifact pom, RepositoryChain chain)
    {
        var stamped = await versions.ResolveSnapshotAsync(pom, chain, cancellation);
        if (await client.FindAsync(stamped, chain, null, cancellation) is not { } file)
        {
            return null;
        }

        PomFile Read() => new(MavenXml.Read(file.Path), jvm);
        return await _files.GetAsync(file.Path, () => Task.Run(Read, cancellation));
    }

    private DiagnosticException Missing(string what, Artifact pom, RepositoryChain chain) =>
        Problems.MissingArtifact.Exception(
            null,
            $"No repository has the {what} {pom.Name}:{pom.Version}.\n"
                + client.Tried(chain, pom.IsSnapshot),
            "Check the coordinates, or add the MavenRepository that has it."
        );
}
