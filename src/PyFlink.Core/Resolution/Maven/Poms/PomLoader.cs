using System.Collections.Concurrent;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Maven.Repositories;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>Builds effective models, fetching parents and BOMs. Any number may be asked for at once.</summary>
internal sealed class PomLoader(
    RepositoryClient client,
    VersionFinder versions,
    TargetJvm jvm,
    CancellationToken cancellation
)
{
    public const int MaximumDepth = 64;

    private readonly Memo<PomFile> _files = new();
    private readonly Memo<Pom?> _inherited = new();
    private readonly Memo<Pom?> _effective = new();

    /// <summary>BOMs are shared only once they are whole: awaiting one in the making would hang on a cycle of imports.</summary>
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
            // Nearly every POM is in the repositories that all chains start with, and is then built once for all of them.
            if (
                chain != client.Configured
                && !pom.IsSnapshot
                && await LoadFromAsync(client.Configured) is { MissingBom: null } found
            )
            {
                return found;
            }
        }
        catch (DiagnosticException)
        {
            // The whole chain may have what was missing. If not, it gives the same error.
        }

        return await LoadFromAsync(chain);
    }

    /// <summary>A POM of the user's, whose parents may be in folders nearby. Its BOMs are not yet imported.</summary>
    public Task<Pom> ReadAsync(string path) => InheritAsync(ReadLocal(path), client.Configured);

    /// <summary>Imports a model's BOMs, none of which may be missing.</summary>
    public async Task<Pom> CompleteStrictlyAsync(Pom pom)
    {
        var whole = await CompleteAsync(pom, client.Configured, []);
        return whole.MissingBom is { } missing ? throw new DiagnosticException(missing) : whole;
    }

    /// <summary>The project's management with its BOMs imported. It reaches the whole graph, so no part of it may be missing.</summary>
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

        return Import(
            management,
            await Task.WhenAll(management.Where(entry => entry.IsBom).Select(LoadBomAsync))
        );
    }

    /// <summary>Replaces the BOMs among managed entries by their own entries, which lose to all earlier ones.</summary>
    private static IReadOnlyList<Dependency> Import(
        IReadOnlyList<Dependency> management,
        IReadOnlyList<Pom> boms
    ) =>
        management.Any(entry => entry.IsBom)
            ? Dependency.Merge(
                management.Where(entry => !entry.IsBom),
                boms.SelectMany(bom => bom.Management)
            )
            : management;

    private static void RequireNoCycle(List<Artifact> earlier, Artifact next, string what)
    {
        if (earlier.Contains(next))
        {
            throw Problems.PomCycle.Exception(
                null,
                $"{what} form a cycle: {string.Join(" -> ", earlier.Append(next).Select(pom => $"{pom.Name}:{pom.Version}"))}.",
                "Use another version, or tell the publisher."
            );
        }

        if (earlier.Count > MaximumDepth)
        {
            throw Problems.LimitExceeded.Exception(
                null,
                $"{what} are more than {MaximumDepth} deep.",
                "Use another version, or tell the publisher."
            );
        }
    }

    private async Task<Pom> CompleteAsync(Pom pom, RepositoryChain chain, List<Artifact> importers)
    {
        RequireNoCycle(importers, pom.Artifact.Pom(), "Imported BOMs");
        chain = chain.Then(pom.Repositories);
        var fetches = pom
            .DeclaredManagement.Where(entry => entry.IsBom)
            .Select(bom => FindBomAsync(bom, chain))
            .ToList();
        await ((Task)Task.WhenAll(fetches)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var boms = new List<Pom>();
        Diagnostic? missing = null;
        foreach (var fetch in fetches)
        {
            try
            {
                var model = await fetch;
                var key = $"{model.Root.Location.File}\n{chain.Key}";
                boms.Add(
                    _boms.GetValueOrDefault(key)
                        ?? (
                            _boms[key] = await CompleteAsync(
                                model,
                                chain,
                                [.. importers, pom.Artifact.Pom()]
                            )
                        )
                );
                missing ??= boms[^1].MissingBom;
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
        var request =
            bom.Version is [_, ..] && bom.Group is [_, ..] && bom.Id is [_, ..]
                ? bom.Artifact.Pom()
                : throw Problems.InvalidPom.Exception(
                    bom.Location,
                    $"The BOM {bom.Group}:{bom.Id} lacks part of its coordinates.",
                    "State them all."
                );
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
            lineage.Add(
                parent.Packaging == "pom"
                    ? parent
                    : throw Problems.InvalidPom.Exception(
                        parent.Root.Location,
                        $"The parent {request.Name} does not have the packaging pom.",
                        "Correct it."
                    )
            );
        }

        return new(lineage, jvm);
    }

    private PomFile? FindLocalParent(PomFile child, Artifact request)
    {
        if (
            child.Folder is null
            || (child.Root["parent"]!.Value("relativePath") ?? "..") is not [_, ..] relative
            || relative.Contains('\0')
        )
        {
            return null;
        }

        var path = Path.GetFullPath(relative.Replace('\\', '/'), child.Folder);
        path = Disk.FolderExists(path) ? Path.Combine(path, "pom.xml") : path;
        return
            Disk.FileExists(path)
            && ReadLocal(path) is var parent
            && $"{parent.Group}:{parent.Id}" == request.Name
            && (
                VersionRange.Parse(request.Version)?.Contains(new(parent.Version))
                ?? parent.Version == request.Version
            )
            ? parent
            : null;
    }

    private PomFile ReadLocal(string path) =>
        new(MavenXml.Read(path), jvm, Path.GetDirectoryName(path));

    private async Task<Artifact> HighestAsync(Artifact request, RepositoryChain chain) =>
        request with
        {
            Version = (await versions.ExpandAsync(request, chain, cancellation))[^1],
        };

    private async Task<PomFile?> FetchAsync(Artifact pom, RepositoryChain chain) =>
        await client.FindAsync(
            await versions.StampAsync(pom, chain, cancellation),
            chain,
            null,
            cancellation
        )
            is { } file
            ? await _files.GetAsync(file.Path, () =>
                Task.Run(() => new PomFile(MavenXml.Read(file.Path), jvm), cancellation)
            )
            : null;

    private DiagnosticException Missing(string what, Artifact pom, RepositoryChain chain) =>
        Problems.MissingArtifact.Exception(
            null,
            $"No repository has the {what} {pom.Name}:{pom.Version}.\n{client.Tried(chain, pom.IsSnapshot)}",
            "Check the coordinates, or add the MavenRepository that has it."
        );
}
