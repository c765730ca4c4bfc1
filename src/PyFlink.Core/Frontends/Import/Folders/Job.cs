using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>One job on its way to a project.</summary>
/// <param name="Home">The project's folder.</param>
/// <param name="Homes">Those of all the jobs.</param>
internal sealed record Job(
    Survey Survey,
    JobCode Code,
    string Home,
    List<string> Homes,
    DiagnosticLog Log
)
{
    public ProjectFile Project { get; } = new();

    public Target Target { get; set; } = null!;

    public string Folder => Survey.FullPath(Home);

    /// <summary>The data files that the code names.</summary>
    public List<string> Data { get; } = [];

    /// <summary>The file of runtime properties, wherever it is.</summary>
    public string? Properties =>
        Survey
            .Above(Code.Entry)
            .Select(folder => folder + PropertyGroups.FileName)
            .Where(Survey.Files.Contains)
            .Concat(Own(Survey.Named(PropertyGroups.FileName), file => file))
            .FirstOrDefault();

    /// <summary>A path of the survey, as the project must write it.</summary>
    public string ProjectPath(string path) =>
        Path.GetRelativePath(Folder, Survey.FullPath(path)).Replace('\\', '/');

    /// <summary>
    /// What stands in this job's part of the folder or, if nothing does, in the parts around it.
    /// </summary>
    public List<T> Own<T>(List<T> all, Func<T, string> fileOf)
    {
        string HomeOf(T each) => Survey.Above(fileOf(each)).FirstOrDefault(Homes.Contains, "");
        var inside = all.FindAll(each => HomeOf(each) == Home);
        return inside.Count > 0 ? inside : all.FindAll(each => Survey.IsIn(Home, HomeOf(each)));
    }

    public List<Clue<T>> Own<T>(List<Clue<T>> clues) => Own(clues, clue => clue.File);

    public void Leave(Location location, string cause, string fix) =>
        Log.Report(Problems.LeftToDo.At(location, cause, fix));

    public void Explain(Location location, string cause, string fix) =>
        Log.Report(Problems.ImportedDifferently.At(location, cause, fix));
}
