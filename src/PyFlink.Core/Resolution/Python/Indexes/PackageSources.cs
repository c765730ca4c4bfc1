using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Where packages are looked for.</summary>
/// <param name="Indexes">In the order in which they are asked.</param>
/// <param name="Wheelhouses">Folders, pages of links and files, offered beside an index's.</param>
internal sealed record PackageSources(
    IReadOnlyList<Uri> Indexes,
    IReadOnlyList<Uri> Wheelhouses,
    IReadOnlyList<string> TrustedHosts
)
{
    private static readonly Uri PyPI = new("https://pypi.org/simple/");

    /// <summary>The packages that have an index of their own.</summary>
    private Dictionary<string, Uri> PackageIndexes { get; init; } = [];

    /// <summary>The project's settings, and pip's for whatever the project leaves unsaid.</summary>
    public static PackageSources Read(BuildContext context, PipOptions files)
    {
        var project = context.Project;
        var pip = PipConfiguration.Read(context.Machine, project.Folder);

        // A private index comes before PyPI, or a stranger could publish its names there.
        var indexes = ReadIndexes(context, files, pip).Distinct().ToList();
        var wheelhouses = project
            .Items(ItemKinds.PythonWheelhouse)
            .Select(item => Wheelhouse(project, item));
        return new(
            [.. indexes.Where(url => !IsPyPI(url)), .. indexes.Where(IsPyPI)],
            [.. wheelhouses.Union(files.FindLinks).Union(pip.FindLinks)],
            [.. files.TrustedHosts, .. pip.TrustedHosts]
        )
        {
            PackageIndexes = indexes.Count == 0 ? [] : files.PackageIndexes,
        };
    }

    public static bool IsPyPI(Uri url) => url.Host is "pypi.org" or "pypi.python.org";

    public IReadOnlyList<Uri> IndexesFor(string package) =>
        PackageIndexes.TryGetValue(package, out var own) ? [own] : Indexes;

    /// <summary>A download with the trust and credentials configured for its host.</summary>
    public Download Download(Uri url, Location? location)
    {
        var login = Indexes
            .Concat(Wheelhouses)
            .FirstOrDefault(known => known.UserInfo.Length > 0 && Address.SameOrigin(known, url));
        return new(url)
        {
            Location = location,
            AllowInsecure = TrustedHosts
                .Intersect([url.Host, $"{url.Host}:{url.Port}"], StringComparer.OrdinalIgnoreCase)
                .Any(),
            Credentials =
                url.UserInfo.Length == 0 && login is not null ? Credentials.InUrl(login) : null,
        };
    }

    /// <summary>Sends pip to these sources. Arguments would show passwords to every user.</summary>
    public Dictionary<string, string?> PipVariables(bool offline)
    {
        string[] Usable(IEnumerable<Uri> urls) =>
            [.. urls.Where(url => !offline || url.IsFile).Select(url => url.AbsoluteUri)];
        var indexes = Usable(Indexes);
        return new()
        {
            ["PIP_NO_INDEX"] = indexes is [] ? "1" : "0",
            ["PIP_INDEX_URL"] = indexes.FirstOrDefault(),
            ["PIP_EXTRA_INDEX_URL"] = string.Join(' ', indexes.Skip(1)),
            ["PIP_FIND_LINKS"] = string.Join(' ', Usable(Wheelhouses)),
            ["PIP_TRUSTED_HOST"] = string.Join(' ', TrustedHosts),
            ["PIP_REQUIRE_HASHES"] = "0",
        };
    }

    public override string ToString()
    {
        static string Shown(Uri url) => Address.Shown(url) + (IsMissing(url) ? " (missing)" : "");

        return Indexes.Count + Wheelhouses.Count == 0
            ? "any source, for there is no index and no wheelhouse"
            : Wording.List(
                Wheelhouses.Concat(Indexes).Union(PackageIndexes.Values).Select(Shown),
                "or"
            );
    }

    private static List<Uri> ReadIndexes(BuildContext context, PipOptions files, PipOptions pip)
    {
        var project = context.Project;
        List<Uri> indexes = files.Index is null ? [] : [files.Index];
        indexes.AddRange(Addresses(context, project[RestoreProperties.PythonIndexUrl]));
        var hasMain = indexes.Count > 0;
        var extra = project[RestoreProperties.PythonExtraIndexUrls];
        indexes.AddRange([.. Addresses(context, extra), .. files.ExtraIndexes]);

        var noIndexByDefault = pip.NoIndex && indexes.Count == 0;
        if (files.NoIndex || project[RestoreProperties.PythonNoIndex].Flag(noIndexByDefault))
        {
            return [];
        }

        // The machine's index stands for PyPI.
        if (!hasMain && !pip.NoIndex)
        {
            indexes.Add(pip.Index ?? PyPI);
        }

        return extra.Text is null && !pip.NoIndex ? [.. indexes, .. pip.ExtraIndexes] : indexes;
    }

    private static bool IsMissing(Uri url) => url.IsFile && !Disk.Exists(url.LocalPath);

    private static IEnumerable<Uri> Addresses(BuildContext context, Setting setting)
    {
        Uri? Parse(string text)
        {
            var expanded = RequirementsText.Expand(text, context.Machine.Variable);
            return Address.Parse(expanded, context.Project.Folder);
        }

        // One folder's name may hold a semicolon.
        var whole = setting.Text is null ? null : Parse(setting.Text);
        if (whole is { IsFile: true } && !IsMissing(whole))
        {
            return [whole];
        }

        DiagnosticException Malformed() =>
            Problems.InvalidSetting.Exception(
                setting.Location,
                $"{setting.Name} holds a malformed URL.",
                "Correct it, and percent-encode any password."
            );
        return setting.List().Select(text => Parse(text) ?? throw Malformed());
    }

    private static Uri Wheelhouse(Project project, ProjectItem item) =>
        Address.Parse(item.Include, project.Folder) switch
        {
            null => throw Problems.InvalidSetting.Exception(
                item.Location,
                "A PythonWheelhouse is a malformed URL.",
                "Correct it."
            ),
            var url when IsMissing(url) => throw Problems.MissingFile.Exception(
                item.Location,
                $"The wheelhouse '{item.Include}' does not exist.",
                "Correct the path, or create the folder."
            ),
            var url => url,
        };
}
