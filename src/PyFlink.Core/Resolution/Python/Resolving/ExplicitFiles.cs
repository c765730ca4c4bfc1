using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Packages whose files come from a URL, a path or another tool's lock file.</summary>
internal sealed class ExplicitFiles(PythonRequest request, RuntimePolicy policy)
{
    private readonly Dictionary<string, IReadOnlyList<PackageFile>> _files = [];

    public IReadOnlyList<PackageFile>? this[string name] => _files.GetValueOrDefault(name);

    /// <summary>
    /// Collects the project's, and those that their own requirements give. The resolver must know a
    /// package's versions once and for all. As in uv, one from an index may not point elsewhere.
    /// </summary>
    public async Task CollectAsync(IPackageProvider provider)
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
            foreach (var child in await RequirementsOfAsync(parent, provider))
            {
                if (
                    child.Url is null
                    || !policy.IsBundled(child.Name)
                    || !seen.Add(child.ToString())
                )
                {
                    continue;
                }

                // The project's own choice of a file beats its dependency's.
                if (!_files.ContainsKey(child.Name))
                {
                    var url = new RequirementLine(request, location).Locate(child.Url);
                    _files[child.Name] = [RequirementLine.DirectFile(child.Name, url, location)];
                }

                pending.Enqueue(new(child, location));
            }
        }
    }

    private async Task<IEnumerable<Requirement>> RequirementsOfAsync(
        UserRequirement parent,
        IPackageProvider provider
    )
    {
        if (await provider.ReleasesAsync(parent.Name, parent.Location) is not [var release])
        {
            return [];
        }

        var details = await provider.DetailsAsync(release, parent.Location);
        return details.Requirements(request.Environment, parent.Requirement.Extras);
    }

    private static Uri? DirectUrl(IReadOnlyList<PackageFile>? files) =>
        files is [{ IsDirect: true } file] ? file.Url : null;

    private void Add(IReadOnlyList<PackageFile> files, Location location)
    {
        var name = files[0].Package;
        var (earlier, later) = (DirectUrl(this[name]), DirectUrl(files));
        if (earlier is not null && later is not null && earlier != later)
        {
            throw Problems.PackageConflict.Exception(
                location,
                $"{name} is required both from {Address.Shown(earlier)} "
                    + $"and from {Address.Shown(later)}.",
                "Keep one of them."
            );
        }

        if (files[0].IsDirect || this[name] is null)
        {
            _files[name] = files;
        }
    }
}
