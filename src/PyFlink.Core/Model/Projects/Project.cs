using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Model.Projects;

/// <summary>
/// An evaluated project, free of MSBuild. Each part of Core reads the properties and items that
/// concern it, and a running step notes which.
/// </summary>
/// <param name="Properties">Its names are compared without regard to case.</param>
/// <param name="ReadTarget">Asks the project's platform what it is built for.</param>
internal sealed record Project(
    ProjectSource Source,
    IReadOnlyDictionary<string, string> Properties,
    IReadOnlyList<ProjectItem> AllItems,
    Func<Project, Target> ReadTarget
)
{
    public string File => Source.File;

    public string Folder => Path.GetDirectoryName(File)!;

    public string Name => Path.GetFileNameWithoutExtension(File);

    public Location Location => new(File);

    public Target Target => ReadTarget(this);

    public bool IsLibrary =>
        string.Equals(
            this[DotnetProperties.OutputType].Text,
            "Library",
            StringComparison.OrdinalIgnoreCase
        );

    /// <summary>The build's result.</summary>
    public string TargetPath =>
        this[DotnetProperties.TargetPath].Text is { } path
            ? FullPath(path)
            : OutputPath(Name + ".zip");

    /// <summary>What the project says or, failing that, the property's default.</summary>
    public Setting this[Property property] =>
        new(
            property.Name,
            Written(property) ?? property.Default,
            Source.LocateProperty(property.Name)
        );

    public bool IsSet(Property property) => Written(property) is not null;

    /// <summary>The items of some kinds, in the order in which they were declared.</summary>
    public List<ProjectItem> Items(params string[] kinds)
    {
        StepInputs.NoteRead(InputKind.Items, string.Join(' ', kinds));
        return [.. AllItems.Where(item => Array.IndexOf(kinds, item.Kind) >= 0)];
    }

    /// <summary>What earlier steps have handed on.</summary>
    public List<T> Results<T>()
        where T : IStepResult<T> => Items(T.Kind).ConvertAll(T.From);

    public Project With(IEnumerable<IStepResult> results) =>
        this with
        {
            AllItems = [.. AllItems, .. results.Select(result => result.ToItem())],
        };

    public Project Without(Func<ProjectItem, bool> isLeftOut) =>
        this with
        {
            AllItems = [.. AllItems.Where(item => !isLeftOut(item))],
        };

    /// <summary>The project with some properties set anew.</summary>
    public Project WithProperties(IEnumerable<KeyValuePair<string, string>> changes)
    {
        var properties = new Dictionary<string, string>(
            Properties,
            StringComparer.OrdinalIgnoreCase
        );
        foreach (var (name, value) in changes)
        {
            properties[name] = value;
        }

        return this with
        {
            Properties = properties,
        };
    }

    public Project With(Property property, string value) =>
        WithProperties([new(property.Name, value)]);

    /// <summary>A path that the user wrote, with either kind of slash, as a full path.</summary>
    public string FullPath(string path) => Path.GetFullPath(path.Replace('\\', '/'), Folder);

    /// <summary>The full path in a property that has a default.</summary>
    public string FullPath(Property property) => FullPath(this[property].Text!);

    /// <summary>A path as seen from the project's folder, with forward slashes.</summary>
    public string RelativePath(string path) =>
        Path.GetRelativePath(Folder, FullPath(path)).Replace('\\', '/');

    /// <summary>A file among the build's own, under obj/.</summary>
    public string IntermediatePath(string name) =>
        Path.Combine(
            FullPath(this[BuildProperties.FlinkIntermediatePath].Text ?? "obj/flink"),
            name
        );

    /// <summary>A file beside the build's result, under bin/.</summary>
    public string OutputPath(string name) =>
        Path.Combine(FullPath(DotnetProperties.TargetDir), name);

    public DiagnosticPolicy ReadDiagnosticPolicy()
    {
        string[] Codes(Property property) =>
            this[property].Text?.Split([';', ',', ' ', '\t', '\r', '\n']) ?? [];

        var allAreErrors = this[DotnetProperties.TreatWarningsAsErrors].Text;
        return new()
        {
            NoWarn = Codes(DotnetProperties.NoWarn),
            WarningsAsErrors = Codes(DotnetProperties.WarningsAsErrors),
            WarningsNotAsErrors = Codes(DotnetProperties.WarningsNotAsErrors),
            TreatWarningsAsErrors = string.Equals(
                allAreErrors,
                "true",
                StringComparison.OrdinalIgnoreCase
            ),
        };
    }

    private string? Written(Property property)
    {
        StepInputs.NoteRead(InputKind.Property, property.Name);
        return Setting.Clean(Properties.GetValueOrDefault(property.Name));
    }
}
