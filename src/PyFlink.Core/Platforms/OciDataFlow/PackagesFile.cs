using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>
/// packages.txt, in which Oracle's packager takes Java dependencies: a line holds Maven coordinates
/// or a jar's address.
/// </summary>
/// <param name="Items">
/// <c>MavenReference</c> items, and a <c>JarReference</c> for each local jar.
/// </param>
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

        if (line.Contains("://", StringComparison.Ordinal) || ArchiveFolders.IsJar(line))
        {
            AddAddress(line, location, project);
        }
        else if (IsCoordinates(line))
        {
            Items.Add(ProjectItem.Create(ItemKinds.MavenReference, line, location));
        }
        else
        {
            throw Invalid(
                location,
                $"'{line}' is neither Maven coordinates nor the address of a jar."
            );
        }
    }

    private void AddAddress(string line, Location location, Project project)
    {
        // The packager sees the project's folder at the place where the archive is later unpacked.
        var address = line.StartsWith(ArchiveFolders.Mount, StringComparison.Ordinal)
            ? line[ArchiveFolders.Mount.Length..]
            : line;
        var url = line.Contains('\0') ? null : Address.Parse(address, project.Folder);
        if (url is { IsFile: true })
        {
            Items.Add(ProjectItem.Create(ItemKinds.JarReference, url.LocalPath, location));
            return;
        }

        var name = url is null ? null : Address.FileName(url);
        if (string.IsNullOrEmpty(name) || name.AsSpan().ContainsAny("/\\:\0"))
        {
            // An address may hold a password, so it is not repeated.
            throw Invalid(location, "This is not the address of a jar.");
        }

        var fileName = ArchiveFolders.IsJar(name) ? name : name + ".jar";
        Downloads.Add(new(url!) { FileName = fileName, Location = location });
    }

    private static bool IsCoordinates(string line)
    {
        var parts = line.Split(':');
        return parts.Length is >= 3 and <= 5 && !parts.Contains("") && !line.Contains(' ');
    }

    private static DiagnosticException Invalid(Location location, string cause) =>
        Problems.InvalidPackagesLine.Exception(
            location,
            cause,
            "Write group:artifact:version or a URL. "
                + $"{FileName} lists Java libraries, not system or Python packages."
        );
}
