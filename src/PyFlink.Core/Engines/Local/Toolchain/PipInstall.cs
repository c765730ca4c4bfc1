using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Indexes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Writes a <c>pip install</c>, for where uv cannot be had.</summary>
/// <param name="scratch">Takes the files that the command reads.</param>
internal sealed class PipInstall(
    BuildContext context,
    PackageSources sources,
    ScratchFolder scratch
)
{
    public async Task<ChildProcess> CommandAsync(
        LocalPython python,
        Installation installation,
        CancellationToken cancellation
    )
    {
        File.WriteAllLines(scratch["build.txt"], installation.BuildConstraints);
        var forBuilds = Address.OfPath(scratch["build.txt"]).AbsoluteUri;
        var ofSources = sources.PipVariables(
            context.Project[RestoreProperties.FlinkOffline].Flag()
        );
        var inherited = LocalPython.CleanVariables.Concat(ofSources);
        var variables = new Dictionary<string, string?>(inherited)
        {
            ["PIP_USER"] = "0",
            ["PIP_TARGET"] = null,
            ["PIP_PREFIX"] = null,
            ["PIP_REQUIRE_VIRTUALENV"] = "0",
        };
        if (installation.BuildConstraints.Count > 0)
        {
            // Only a variable reaches the pip that prepares a build. pip 25.3 brought the second.
            variables["PIP_CONSTRAINT"] = variables["PIP_BUILD_CONSTRAINT"] = forBuilds;
        }

        var barred = await BarLaterIndexesAsync(installation.Requirements, cancellation);
        var limited = installation with { Constraints = [.. installation.Constraints, .. barred] };
        string[] options = ["--disable-pip-version-check", "--no-input", "--prefer-binary"];
        string[] arguments = ["-m", "pip", "install", .. options, .. limited.Arguments(scratch)];
        var pip = python.Command(context.Machine, arguments);
        return pip with { Variables = variables, WorkingFolder = scratch.Path };
    }

    /// <summary>
    /// pip takes the newest version of any index. These constraints bar the versions of each
    /// requirement that the first index with its name does not have.
    /// </summary>
    private async Task<List<string>> BarLaterIndexesAsync(
        IEnumerable<string> requirements,
        CancellationToken cancellation
    )
    {
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        var indexes = sources.Indexes.Where(url => url.IsFile || !downloader.IsOffline).ToList();
        async Task<IEnumerable<PackageVersion>> VersionsAsync(string name, List<Uri> asked)
        {
            var some = sources with { Indexes = asked };
            var finder = new PackageFinder(some, downloader, cancellation);
            var files = await finder.ListAsync(name, context.Project.Location);
            return files.Select(file => file.Name!.Version);
        }

        var barred = new List<string>();
        var names = requirements
            .Select(text => string.Concat(text.TakeWhile(PackageName.IsNameCharacter)))
            .Where(name => indexes.Count > 1 && PackageName.IsValid(name))
            .Select(name => PackageName.Normalize(name));
        foreach (var name in names)
        {
            var owned = await VersionsAsync(name, indexes);
            foreach (var later in indexes.Skip(1))
            {
                try
                {
                    var others = (await VersionsAsync(name, [later])).Except(owned);
                    barred.AddRange(others.Select(version => $"{name}!={version}"));
                }
                catch (DiagnosticException) when (owned.Any())
                {
                    // The owner has answered, so the failure of a later index need stop nothing.
                    barred.Add($"{name}<={owned.Max()!.Public}");
                }
            }
        }

        return barred;
    }
}
