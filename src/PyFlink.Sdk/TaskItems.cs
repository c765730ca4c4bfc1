using System.Collections;
using System.Globalization;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms;

namespace PyFlink.Sdk;

/// <summary>Translates between MSBuild's items and Core's.</summary>
internal static class TaskItems
{
    /// <summary>
    /// On a step's result: "type|line|column|file", so that a later step can point at the line that
    /// caused it.
    /// </summary>
    private const string Origin = "_FlinkOrigin";

    public static string FullPath(ITaskItem item) => item.GetMetadata("FullPath");

    public static Project ReadProject(ITaskItem properties, ITaskItem[] items)
    {
        var source = new ProjectSource(FullPath(properties));
        var read = new List<ProjectItem>(items.Length);
        var heading = "";
        foreach (var item in items)
        {
            if (item.ItemSpec is ['[', .. var name, ']'] && name.All(char.IsAsciiLetter))
            {
                heading = name;
            }
            else
            {
                read.Add(Read(item, heading, source));
            }
        }

        return new(source, ReadMetadata(properties), read, KnownPlatforms.ReadTarget);
    }

    public static ITaskItem Write(ProjectItem item)
    {
        ITaskItem2 written = new TaskItem(Escape(item.Include));
        foreach (var (name, value) in item.Metadata)
        {
            written.SetMetadataValueLiteral(name, value);
        }

        written.SetMetadataValueLiteral(
            Origin,
            FormattableString.Invariant(
                $"{item.Kind}|{item.Location.Line}|{item.Location.Column}|{item.Location.File}"
            )
        );
        return written;
    }

    private static ProjectItem Read(ITaskItem item, string heading, ProjectSource source)
    {
        var metadata = ReadMetadata(item);
        if (
            metadata.Remove(Origin, out var origin)
            && origin.Split('|', 4) is [var kind, var line, var column, var file]
        )
        {
            var location = new Location(
                file,
                int.Parse(line, CultureInfo.InvariantCulture),
                int.Parse(column, CultureInfo.InvariantCulture)
            );
            return new(heading.Length > 0 ? heading : kind, item.ItemSpec, metadata, location);
        }

        if (
            (
                item.ItemSpec.StartsWith("..", StringComparison.Ordinal)
                || Path.IsPathRooted(item.ItemSpec)
            ) && ProjectFiles.Kinds.Contains(heading)
        )
        {
            metadata["RecursiveDir"] = item.GetMetadata("RecursiveDir");
        }

        return new(heading, item.ItemSpec, metadata, source.LocateItem(heading, item.ItemSpec));
    }

    private static Dictionary<string, string> ReadMetadata(ITaskItem item)
    {
        var metadata = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (DictionaryEntry entry in item.CloneCustomMetadata())
        {
            metadata[(string)entry.Key] = item.GetMetadata((string)entry.Key);
        }

        return metadata;
    }

    private static string Escape(string text) =>
        text.Replace("%", "%25", StringComparison.Ordinal)
            .Replace(";", "%3B", StringComparison.Ordinal)
            .Replace("*", "%2A", StringComparison.Ordinal)
            .Replace("?", "%3F", StringComparison.Ordinal);
}
