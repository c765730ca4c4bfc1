using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Where packages are looked for.</summary>
/// <param name="Indexes">In the order in which they are asked.</param>
/// <param name="Wheelhouses">Folders, pages of links and single files, whose files are offered beside an index's.</param>
internal sealed record PackageSources(
    IReadOnlyList<Uri> Indexes,
    IReadOnlyList<Uri> Wheelhouses,
    IReadOnlyList<string> TrustedHosts
)
{
    private static readonly Uri PyPI = new("https://pypi.org/simple/");

    /// <summary>The project's settings, and pip's for whatever the project leaves unsaid.</summary>
    public static PackageSources Read(BuildContext context, PipOptions files)
    {
        var project = context.Project;
        var pip = PipConfiguration.Read(context.Machine, project.Folder);
        List<Uri> main =
        [
            .. files.Index is { } index ? [index] : Array.Empty<Uri>(),
            .. Addresses(context, project[RestoreProperties.PythonIndexUrl]),
        ];
        List<Uri> extra =
        [
            .. Addresses(context, project[RestoreProperties.PythonExtraIndexUrls]),
            .. files.ExtraIndexes,
        ];
        var noIndex =
            files.NoIndex
            || project[RestoreProperties.PythonNoIndex]
                .Flag(pip.NoIndex && main.Count + extra.Count == 0);

        // A private index comes before a public one, or a stranger could publish its names there. The machine's index stands for PyPI.
        List<Uri> indexes = noIndex
            ? []
            :
            [
                .. main,
                .. extra,
                .. main.Count > 0 || pip.NoIndex ? Array.Empty<Uri>() : [pip.Index ?? PyPI],
                .. project[RestoreProperties.PythonExtraIndexUrls].Text is null && !pip.NoIndex
                    ? pip.ExtraIndexes
                    : [],
            ];
        var wheelhouses = project
            .Items(ItemKinds.PythonWheelhouse)
            .Select(item => Wheelhouse(project, item));
        return new(
            [
                .. indexes
                    .Distinct()
                    .OrderBy(
                        url => url.Host is "pypi.org" or "pypi.python.org" ? "last" : "first",
                        StringComparer.Ordinal
                    ),
            ],
            [.. wheelhouses.Union(files.FindLinks).Union(pip.FindLinks)],
            [.. files.TrustedHosts, .. pip.TrustedHosts]
        );
    }

    /// <summary>A download with the trust and the credentials that the configuration gives its host.</summary>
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

    /// <summary>What sends pip to these sources. Addresses may hold passwords, which arguments would show to every user.</summary>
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

    public override string ToString() =>
        Indexes.Count + Wheelhouses.Count == 0
            ? "any source, for there is no index and no wheelhouse"
            : Wording.List(
                Wheelhouses
                    .Concat(Indexes)
                    .Select(url => Address.Shown(url) + (IsMissing(url) ? " (missing)" : "")),
                "or"
            );

    private static bool IsMissing(Uri url) => url.IsFile && !Disk.Exists(url.LocalPath);

    private static IEnumerable<Uri> Addresses(BuildContext context, Setting setting)
    {
        Uri? Parse(string text) =>
            Address.Parse(
                RequirementsText.Expand(text, context.Machine.Variable),
                context.Project.Folder
            );

        // One folder's name may hold a semicolon.
        return
            setting.Text is not null
            && Parse(setting.Text) is { IsFile: true } folder
            && !IsMissing(folder)
            ? [folder]
            : setting
                .List()
                .Select(text =>
                    Parse(text)
                    ?? throw Problems.InvalidSetting.Exception(
                        setting.Location,
                        $"{setting.Name} holds a malformed URL.",
                        "Correct it, and percent-encode any password."
                    )
                );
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
