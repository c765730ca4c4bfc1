using System.Text.RegularExpressions;
using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>A job's Python packages: its requirements file, and what that leaves out.</summary>
internal sealed partial class PackageImport(Job job, Evidence evidence)
{
    /// <summary>The first that a folder has is taken, so a lock comes before its source.</summary>
    public static readonly string[] FileNames = DataTable.Words(
        "requirements.txt poetry.lock uv.lock Pipfile.lock Pipfile pyproject.toml "
            + "environment.yml environment.yaml"
    );

    private readonly List<string> _files = FindFiles(job);

    /// <summary>The Flink that <c>apache-flink</c> is pinned to.</summary>
    public IEnumerable<Clue<Version>> Pins() =>
        from file in _files
        from pin in FlinkPin().Matches(job.Survey.Text(file))
        select new Clue<Version>(
            new(pin.Groups[1].Value),
            file,
            job.Survey.Locate(file, pin.Index)
        );

    public void Run()
    {
        var usual = job.Home + Translation.Requirements;
        var file = _files.FirstOrDefault();
        if (file != usual && job.Survey.Files.Contains(usual))
        {
            job.Project.RemoveFiles(ItemKinds.PythonRequirements, Translation.Requirements);
        }

        if (file is not null && file != usual)
        {
            job.Project.Add(ItemKinds.PythonRequirements, job.ProjectPath(file));
        }

        foreach (var import in job.Code.Foreign.Where(each => each.IsRelative && !each.IsGuarded))
        {
            var cause = $"The folder has no module '{import.Module}'.";
            job.Leave(import.Site.Location, cause, "Correct the import, or add the file.");
        }

        var listed = PackageName.Normalize(file is null ? "" : job.Survey.Text(file));
        var provided = ImportRule.ModulesOf(job.Target);
        var needed = job.Code.Foreign.Where(import =>
            import is { IsGuarded: false, IsRelative: false, Site.MayRun: true, FallbackFor: null }
            && !provided.Contains(import.TopLevel)
        );
        foreach (var import in needed.DistinctBy(import => import.TopLevel))
        {
            var package = PackageName.Normalize(ImportRule.PackageOf(import.TopLevel));
            if (!listed.Contains(package, StringComparison.Ordinal))
            {
                AddUnlisted(import.TopLevel, package, import.Site.Location);
            }
        }
    }

    /// <summary>Those nearest above the entry, or else those that install PyFlink.</summary>
    private static List<string> FindFiles(Job job)
    {
        var survey = job.Survey;
        bool ListsPackages(string file) =>
            Path.GetExtension(file) switch
            {
                ".toml" => survey.Text(file).Contains("dependencies", StringComparison.Ordinal),
                ".yml" or ".yaml" => survey.Text(file).Contains("pip:", StringComparison.Ordinal),
                _ => survey.Text(file).Length > 0,
            };
        List<string> In(string folder) =>
            [
                .. FileNames
                    .Select(name => folder + name)
                    .Where(survey.Files.Contains)
                    .Where(ListsPackages),
            ];

        var near = Survey.Above(job.Code.Entry).Select(In).FirstOrDefault(files => files.Count > 0);
        if (near is not null)
        {
            return near;
        }

        var others = survey.Named([
            .. FileNames.Select(name => name.ToLowerInvariant()),
            "*requirements*.txt",
        ]);
        var forFlink = others.FindAll(file =>
            survey.Text(file).Contains("apache-flink", StringComparison.Ordinal)
        );
        return job.Own(forFlink, file => file);
    }

    private void AddUnlisted(string module, string package, Location location)
    {
        if (Installed(package) is { } installed)
        {
            job.Project.Add(
                ItemKinds.PythonPackage,
                installed.Name,
                ("Version", installed.Version)
            );
        }
        else if (job.Survey.Files.Any(file => IsPartOf(file, module)))
        {
            var cause = $"The folder has a '{module}', but not what this line imports from it.";
            job.Leave(location, cause, "Correct the import, or add the file.");
        }
        else
        {
            // A name that nobody wrote down may be a stranger's on PyPI, so it is not fetched.
            var fix = $"""Add <PythonPackage Include="{package}" />, or the package that has it.""";
            job.Leave(location, $"No requirement names the module '{module}'.", fix);
        }
    }

    private static bool IsPartOf(string file, string module) =>
        Path.GetExtension(file) == ".py" && file[..^".py".Length].Split('/').Contains(module);

    /// <summary>What a command installs, or pip has installed into the folder.</summary>
    private Pin? Installed(string package)
    {
        var folders = job.Survey.Installed.Select(info =>
            Path.GetFileNameWithoutExtension(info).Replace("-", "==", StringComparison.Ordinal)
        );
        foreach (var word in job.Own(evidence.Packages).Select(clue => clue.Value).Concat(folders))
        {
            var match = Requirement().Match(word);
            var name = PackageName.Normalize(match.Groups[1].Value);
            if (name == package || name == package + "-binary")
            {
                return new(name, match.Groups[2].Value);
            }
        }

        return null;
    }

    /// <summary>In a requirement, a table of Poetry's or Pipenv's, or a lock.</summary>
    [GeneratedRegex(
        """^[^#\n]*?apache[-_]flink["'\s=~^>({-]*(?:version["'\s=~^>]*)?([12]\.[0-9]{1,2})\b""",
        RegexOptions.Multiline | RegexOptions.IgnoreCase
    )]
    private static partial Regex FlinkPin();

    [GeneratedRegex(@"^(\w[\w.-]*)(?:\[[\w,-]*\])?(?:==)?([\w.*,<>=~!]*)$")]
    private static partial Regex Requirement();

    private sealed record Pin(string Name, string Version);
}
