using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Finds a package in the files beside a project that the project does not name.</summary>
internal static class UnreadRequirements
{
    /// <summary>A fix for a missing package that such a file lists, or null.</summary>
    public static string? AdviceFor(Project project, string package)
    {
        var named = project
            .Items(ItemKinds.PythonRequirements)
            .Where(item => !item.IsDefault)
            .Select(item => project.FullPath(item.Include));
        string[] files = [PyprojectFile.FileName, "Pipfile", "environment.yml", "environment.yaml"];
        var name = PackageName.Normalize(package);
        var listing = files
            .Select(project.FullPath)
            .Except(named)
            .FirstOrDefault(path => Disk.FileExists(path) && Lists(path, name));
        return Path.GetFileName(listing) is { } file
            ? $"{file} lists {name}, but is not read: add {Item("Include", file)}."
            : null;
    }

    public static string Item(string verb, string file) =>
        $"<PythonRequirements {verb}=\"{file}\" />";

    public static string Some(List<string> names) =>
        Wording.List(names.Count > 6 ? [.. names[..5], $"{names.Count - 5} more"] : names);

    private static bool Lists(string path, string name)
    {
        var isMentioned = false;
        try
        {
            var text = PackageName.Normalize(TextFile.Read(path));
            isMentioned = text.Contains(name, StringComparison.Ordinal);
            var names = isMentioned
                ? Entries(path).Select(each => new Scanner(each).TakeName())
                : [];
            return names.Select(PackageName.Normalize).Contains(name);
        }
        catch (DiagnosticException)
        {
            // Once the file is named, the build says what is wrong with it.
            return isMentioned;
        }
    }

    private static IEnumerable<string> Entries(string path)
    {
        if (Path.GetExtension(path) is ".yml" or ".yaml")
        {
            return new CondaEnvironment(path, new(path)).PipLines.Select(line => line.Text);
        }

        var root = new TomlFile(path, new(path)).Root;
        var table = root.Member("tool").Member("poetry").Member("dependencies");
        var keyed = DependencyEntry.Table(table ?? root.Member("packages"), "packages", new(path));
        return keyed
            .Where(pair => pair.Value.Text("optional") != bool.TrueString)
            .Select(pair => pair.Key)
            .Concat(TomlFile.Texts(root.Member("project").Member("dependencies")));
    }
}
