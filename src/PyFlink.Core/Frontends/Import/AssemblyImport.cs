using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import;

/// <summary>The files of the assembly descriptors.</summary>
internal sealed class AssemblyImport(Translation translation, PipFolders pipFolders)
{
    public void Run()
    {
        var descriptors = ReadDescriptors();
        var sets = descriptors
            .SelectMany(descriptor => descriptor.List("fileSets", "fileSet"))
            .Select(set => new FileSetImport(translation, pipFolders, set))
            .ToList();
        sets.ForEach(set => set.Run());
        foreach (var file in descriptors.SelectMany(descriptor => descriptor.List("files", "file")))
        {
            AddFile(file);
        }

        descriptors.ForEach(ReportTheRest);
        if (sets.Count == 0)
        {
            var emptySet = translation.Pom.Root with { Children = [] };
            new FileSetImport(translation, pipFolders, emptySet).Add(FileSetImport.AllPython);
        }
        else if (!sets.Exists(set => set.UsesDefaultPython))
        {
            translation.Project.Set(BuildProperties.EnableDefaultPythonItems, "false");
        }

        if (translation.HasRequirements && !translation.IsBesidePom)
        {
            var requirements = translation.ProjectPath(Translation.Requirements);
            translation.Project.Add(ItemKinds.PythonRequirements, requirements);
        }
    }

    /// <summary>Where the descriptors put a script, given by its full path.</summary>
    public string NameInZip(string script)
    {
        var descriptors = ReadDescriptors();
        var files = descriptors.SelectMany(descriptor => descriptor.List("files", "file"));
        if (
            files.FirstOrDefault(each =>
                translation.FullPath(each.Value("source") ?? ".") == script
            ) is
            { } file
        )
        {
            var name = file.Value("destName") ?? Path.GetFileName(script);
            return FileSetImport.AsFolder(file.Value("outputDirectory") ?? "") + name;
        }

        foreach (var set in descriptors.SelectMany(each => each.List("fileSets", "fileSet")))
        {
            var folder = translation.FullPath(set.Value("directory") ?? ".");
            if (FoundFiles.IsWithin(script, folder) && set.Value("outputDirectory") is { } output)
            {
                return FileSetImport.AsFolder(output) + Relative(folder, script);
            }
        }

        return Relative(translation.PomFolder, script);
    }

    private static string Relative(string folder, string path) =>
        Path.GetRelativePath(folder, path).Replace('\\', '/');

    private List<Tag> ReadDescriptors()
    {
        var descriptors = new List<Tag>();
        foreach (var configuration in translation.Configurations("maven-assembly-plugin"))
        {
            descriptors.AddRange(configuration["inlineDescriptors"]?.Children ?? []);
            var listed = Translation.Texts(configuration["descriptors"]);
            foreach (var path in listed.Append(configuration.Value("descriptor")).OfType<string>())
            {
                var file = translation.FullPath(path);
                if (File.Exists(file))
                {
                    descriptors.Add(MavenXml.Read(file).Map(translation.Pom.Expand));
                }
                else
                {
                    translation.Lose(
                        configuration.Location,
                        $"the descriptor {path}, which does not exist",
                        "The zip takes the project's Python files. Add any other as Content."
                    );
                }
            }
        }

        return descriptors;
    }

    private void AddFile(Tag file)
    {
        if (file.Value("source") is [_, ..] source && !translation.IsBuildOutput(source))
        {
            var path = translation.ProjectPath(source);
            var folder = FileSetImport.AsFolder(file.Value("outputDirectory") ?? "");
            var name = folder + (file.Value("destName") ?? Path.GetFileName(path));
            translation.Project.Add(
                ItemKinds.Content,
                path,
                ("Link", name == path ? null : name),
                ("Executable", FileSetImport.IsExecutable(file) ? "true" : null)
            );
        }
    }

    private void ReportTheRest(Tag descriptor)
    {
        var files = descriptor.List("fileSets", "fileSet").Concat(descriptor.List("files", "file"));
        foreach (var filtered in files.Where(each => each.Flag("filtered")))
        {
            var fix = "They go in as they are. Use RuntimeProperty for settings.";
            translation.Lose(filtered.Location, "the filtering of files", fix);
        }

        foreach (var tag in descriptor.Children)
        {
            if (tag.Name is "moduleSets" or "componentDescriptors")
            {
                var fix = "Add their files as Content.";
                translation.Lose(tag.Location, $"the assembly's {tag.Name}", fix);
            }
        }

        var sets = descriptor.List("dependencySets", "dependencySet");
        foreach (var set in sets.Where(set => (set["includes"] ?? set["excludes"]) is not null))
        {
            translation.Lose(
                set.Location,
                "the choice of a dependency set",
                ShadeImport.AllBundled
            );
        }
    }
}
