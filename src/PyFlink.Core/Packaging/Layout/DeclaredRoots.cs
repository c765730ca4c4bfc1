using PyFlink.Core.Model.Projects;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>The import roots that a project tells Python's own build tools.</summary>
internal static class DeclaredRoots
{
    /// <summary>A file that cannot be read declares none: a build does not depend on it.</summary>
    public static List<string> Read(Project project)
    {
        try
        {
            return [.. OfPyproject(project).Concat(OfSetupCfg(project))];
        }
        catch (DiagnosticException)
        {
            return [];
        }
    }

    private static IEnumerable<string> OfPyproject(Project project)
    {
        var path = project.FullPath("pyproject.toml");

        // Most say nothing of this, and are not worth loading the parser for.
        var text = Disk.FileExists(path) ? TextFile.Read(path) : "";
        if (!text.Contains("package", StringComparison.Ordinal))
        {
            return [];
        }

        var tool = new TomlFile(path, project.Location).Root.Member("tool");
        var setuptools = tool.Member("setuptools");
        var wheel = tool.Member("hatch").Member("build").Member("targets").Member("wheel");
        string?[] roots =
        [
            .. TomlFile.Texts(setuptools.Member("packages").Member("find").Member("where")),
            setuptools.Member("package-dir").Text(""),
            .. tool.Member("poetry")
                .Member("packages")
                .Elements()
                .Select(each => each.Text("from")),
            .. TomlFile
                .Texts(wheel.Member("packages"))
                .Select(each => Path.GetDirectoryName(each.TrimEnd('/'))),
            tool.Member("pdm").Member("build").Text("package-dir"),
        ];
        return roots.OfType<string>();
    }

    /// <summary>From <c>where = src</c>, and from the <c>= src</c> of <c>package_dir</c>.</summary>
    private static IEnumerable<string> OfSetupCfg(Project project)
    {
        var path = project.FullPath("setup.cfg");
        var section = "";
        var key = "";
        foreach (var line in Disk.FileExists(path) ? TextFile.Lines(TextFile.Read(path)) : [])
        {
            var value = line.Trim();
            if (value is ['[', .. var name, ']'])
            {
                (section, key) = (name, "");
                continue;
            }

            // An indented line goes on with the key before it.
            if (line is [not (' ' or '\t'), ..] && value.Split('=', 2) is [var given, var rest])
            {
                (key, value) = (given.Trim(), rest.Trim());
            }

            switch (section, key, value)
            {
                case ("options", "package_dir", ['=', .. var folder]):
                    yield return folder.Trim();
                    break;
                case ("options.packages.find", "where", [not ('#' or ';'), ..]):
                    yield return value;
                    break;
            }
        }
    }
}
