
namespace PyFlink.Core.Model.Projects;

/// <summary>An evaluated project, free of MSBuild. Each part of Core reads the properties and items that concern it.</summary>
/// <param name="Properties">Its names are compared without regard to case.</param>
internal sealed record Project(ProjectSource Source, IReadOnlyDictionary<string, string> Properties, IReadOnlyList<ProjectItem> AllItems)
{
    public string File => Source.File;

    public string Folder => Path.GetDirectoryName(File)!;

    public string Name => Path.GetFileNameWithoutExtension(File);

    public Location Location => new(File);

    /// <summary>The build's result.</summary>
    public string TargetPath => this["TargetPath"].Text is { } path ? FullPath(path) : OutputPath(Name + ".zip");

    public Setting this[string property] =>
        new(property, Setting.Clean(Properties.GetValueOrDefault(property)), Source.LocateProperty(property));

    /// <summary>The items of some kinds, in the order in which they were declared.</summary>
    public List<ProjectItem> Items(params string[] kinds) => [.. AllItems.Where(item => Array.IndexOf(kinds, item.Kind) >= 0)];

    public Project With(IEnumerable<ProjectItem> moreItems) => this with { AllItems = [.. AllItems, .. moreItems] };

    /// <summary>A path that the user wrote, with either kind of slash, as a full path.</summary>
    public string FullPath(string path) => Path.GetFullPath(path.Replace('\\', '/'), Folder);

    /// <summary>A path as seen from the project's folder, with forward slashes.</summary>
    public string RelativePath(string path) => Path.GetRelativePath(Folder, FullPath(path)).Replace('\\', '/');

    /// <summary>A file among the build's own, under obj/.</summary>
    public string IntermediatePath(string name) => Path.Combine(FullPath(this["FlinkIntermediatePath"].Text ?? "obj/flink"), name);

    /// <summary>A file beside the build's result, under bin/.</summary>
    public string OutputPath(string name) => Path.Combine(FullPath(this["TargetDir"].Text ?? "bin"), name);

    public DiagnosticPolicy ReadDiagnosticPolicy()
    {
        string[] Codes(string property) => this[property].Text?.Split([';', ',', ' ', '\t', '\r', '\n']) ?? [];
        return new()
        {
            NoWarn = Codes("NoWarn"),
            WarningsAsErrors = Codes("WarningsAsErrors"),
            WarningsNotAsErrors = Codes("WarningsNotAsErrors"),
            TreatWarningsAsErrors = string.Equals(this["TreatWarningsAsErrors"].Text, "true", StringComparison.OrdinalIgnoreCase),
        };
    }
}
