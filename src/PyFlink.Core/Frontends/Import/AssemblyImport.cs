using PyFlink.Core.Model.Settings;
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
        descriptors
            .SelectMany(descriptor => descriptor.List("files", "file"))
            .ToList()
            .ForEach(AddFile);
        descriptors.ForEach(ReportTheRest);
        if (sets.Count == 0)
        {
            new FileSetImport(
                translation,
                pipFolders,
                translation.Pom.Root with
                {
                    Children = [],
                }
            ).Add(FileSetImport.AllPython);
        }
        else if (!sets.Exists(set => set.UsesDefaultPython))
        {
            translation.Project.Set("EnableDefaultPythonItems", "false");
        }

        if (translation.HasRequirements && !translation.IsBesidePom)
        {
            translation.Project.Add(
                ItemKinds.PythonRequirements,
                translation.ProjectPath(Translation.Requirements)
            );
        }
    }

    private List<Tag> ReadDescriptors()
    {
        var descriptors = new List<Tag>();
        foreach (var configuration in translation.Configurations("maven-assembly-plugin"))
        {
            if (configuration["inlineDescriptors"] is { } inline)
            {
                descriptors.AddRange(inline.Children);
            }

            foreach (
                var path in Translation
                    .Texts(configuration["descriptors"])
                    .Append(configuration.Value("descriptor"))
                    .OfType<string>()
            )
            {
                if (File.Exists(translation.FullPath(path)))
                {
                    descriptors.Add(
                        MavenXml.Read(translation.FullPath(path)).Map(translation.Pom.Expand)
                    );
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
            var name =
                FileSetImport.AsFolder(file.Value("outputDirectory") ?? "")
                + (file.Value("destName") ?? Path.GetFileName(path));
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
        foreach (
            var files in descriptor
                .List("fileSets", "fileSet")
                .Concat(descriptor.List("files", "file"))
        )
        {
            if (files.Flag("filtered"))
            {
                translation.Lose(
                    files.Location,
                    "the filtering of files",
                    "They go in as they are. Use RuntimeProperty for settings."
                );
            }
        }

        foreach (
            var other in descriptor.Children.Where(tag =>
                tag.Name is "moduleSets" or "componentDescriptors"
            )
        )
        {
            translation.Lose(
                other.Location,
                $"the assembly's {other.Name}",
                "Add their files as Content."
            );
        }

        var dependencySets = descriptor.List("dependencySets", "dependencySet");
        foreach (
            var set in dependencySets.Where(set => (set["includes"] ?? set["excludes"]) is not null)
        )
        {
            translation.Lose(
                set.Location,
                "the choice of a dependency set",
                "Every dependency is bundled. Name those that should not be in ExcludeArtifacts."
            );
        }
    }
}
