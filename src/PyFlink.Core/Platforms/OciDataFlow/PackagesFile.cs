using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>packages.txt, in which Oracle's packager takes Java dependencies: a line holds Maven coordinates or a jar's address.</summary>
/// <param name="Items"><c>MavenReference</c> items, and a <c>JarReference</c> for each local jar.</param>
internal sealed record PackagesFile(List<ProjectItem> Items, List<Download> Downloads)
{
    public const string FileName = "packages.txt";

    public static PackagesFile Parse(string text, Project project)
    {
        var file = new PackagesFile([], []);
        var lines = TextFile.Lines(text);
        for (var i = 0; i < lines.Length; i++)
        {
            var line = (" " + lines[i]).Replace('\t', ' ').Split(" #")[0].Trim();
            if (line.Length > 0)
            {
                file.Add(line, new(project.FullPath(FileName), i + 1), project);
            }
        }

        return file;
    }

    private void Add(string line, Location location, Project project)
    {
        if (line.StartsWith("<<<<<<<", StringComparison.Ordinal))
        {
            throw Problems.UnreadableFile.Exception(
                location,
                "The file holds merge-conflict markers.",
                "Finish the merge."
            );
        }

        var isAddress =
            line.Contains("://", StringComparison.Ordinal)
            || line.EndsWith(".jar", StringComparison.OrdinalIgnoreCase);
        if (
            !isAddress
            && line.Split(':') is { Length: >= 3 and <= 5 } parts
            && Array.IndexOf(parts, "") < 0
            && !line.Contains(' ')
        )
        {
            Items.Add(ProjectItem.Create(ItemKinds.MavenReference, line, location));
            return;
        }

        // The packager sees the project's folder at the place where the archive is later unpacked.
        var address = line.StartsWith(ArchiveFolders.Mount, StringComparison.Ordinal)
            ? line[ArchiveFolders.Mount.Length..]
            : line;
        switch (isAddress && !line.Contains('\0') ? Address.Parse(address, project.Folder) : null)
        {
            case { IsFile: true } local:
                Items.Add(ProjectItem.Create(ItemKinds.JarReference, local.LocalPath, location));
                break;
            case { } url
                when Address.FileName(url) is { Length: > 0 } name
                    && !name.AsSpan().ContainsAny("/\\:\0"):
                var fileName = name.EndsWith(".jar", StringComparison.OrdinalIgnoreCase)
                    ? name
                    : name + ".jar";
                Downloads.Add(new(url) { FileName = fileName, Location = location });
                break;
            default:
                // An address may hold a password, so it is not repeated.
                throw Problems.InvalidPackagesLine.Exception(
                    location,
                    isAddress
                        ? "This is not the address of a jar."
                        : $"'{line}' is neither Maven coordinates nor the address of a jar.",
                    $"Write group:artifact:version or a URL. {FileName} lists Java libraries, not system or Python packages."
                );
        }
    }
}
