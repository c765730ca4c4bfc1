using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>The packages that no index is asked for, because a URL, a path or another tool's lock file gives their files.</summary>
internal sealed class NamedFiles(PythonRequest request, RuntimePolicy policy)
{
    private readonly Dictionary<string, IReadOnlyList<PackageFile>> _files = [];

    public IReadOnlyList<PackageFile>? this[string name] => _files.GetValueOrDefault(name);

    /// <summary>
    /// Collects the project's, and those that a named file's own requirements name. This comes before resolving, which must know a
    /// package's versions once and for all. As in uv, a package from an index may not point elsewhere.
    /// </summary>
    public async Task CollectAsync(ICatalog catalog)
    {
        var pending = new Queue<UserRequirement>();
        foreach (var requirement in policy.Requirements.Where(each => each.Files.Count > 0))
        {
            Add(requirement.Files, requirement.Location);
            if (requirement is { Files: [{ IsDirect: true }], IsConstraint: false })
            {
                pending.Enqueue(requirement);
            }
        }

        var seen = new HashSet<string>();
        while (pending.TryDequeue(out var parent))
        {
            var location = parent.Location;
            foreach (var child in await RequirementsOfAsync(parent, catalog))
            {
                if (
                    child.Url is not null
                    && policy.IsBundled(child.Name)
                    && seen.Add(child.ToString())
                )
                {
                    // The project's own choice of a file beats its dependency's.
                    _files[child.Name] = this[child.Name]
                        ??
                        [
                            RequirementLine.DirectFile(
                                child.Name,
                                new RequirementLine(request, location).Locate(child.Url),
                                location
                            ),
                        ];
                    pending.Enqueue(new(child, location));
                }
            }
        }
    }

    private async Task<IEnumerable<Requirement>> RequirementsOfAsync(
        UserRequirement named,
        ICatalog catalog
    ) =>
        await catalog.ReleasesAsync(named.Name, named.Location) is [var release]
        && await catalog.DetailsAsync(release, named.Location)
            is { Metadata: { } metadata, Obstacle: null }
            ? metadata.Readable(request.Environment, named.Requirement.Extras)
            : [];

    private void Add(IReadOnlyList<PackageFile> files, Location location)
    {
        var name = files[0].Package;
        if (
            this[name] is [{ IsDirect: true } other]
            && files is [{ IsDirect: true } file]
            && other.Url != file.Url
        )
        {
            throw Problems.PackageConflict.Exception(
                location,
                $"{name} is required both from {Address.Shown(other.Url)} and from {Address.Shown(file.Url)}.",
                "Keep one of them."
            );
        }

        if (files[0].IsDirect || this[name] is null)
        {
            _files[name] = files;
        }
    }
}
