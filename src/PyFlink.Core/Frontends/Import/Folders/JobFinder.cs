using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>Decides which scripts are jobs, and where the project of each belongs.</summary>
internal sealed class JobFinder(Survey survey, SourceTree sources, DiagnosticLog log)
{
    private static readonly string[] ApplicationFiles = [PropertyGroups.FileName, "pom.xml"];

    /// <summary>Where files say what is started, the code is not asked.</summary>
    public List<string> FindEntries(Evidence evidence)
    {
        string? Script(Clue<string> start) => Survey.Match(start.Value, start.File, sources.Files);
        var commanded = evidence.Starts.Select(Script).OfType<string>().Where(sources.StartsFlink);
        var named = RunOptions().Select(Script).OfType<string>().Union(commanded).ToList();
        var settled = named.ConvertAll(entry => HomeOf(entry, isAlone: false));
        foreach (var entry in sources.FindJobs().Except(named).ToList())
        {
            if (settled.Contains(HomeOf(entry, isAlone: false)))
            {
                var cause = "This looks like a job too, but nothing starts it.";
                var fix = "For a project of its own, give the script to dotnet flink import.";
                log.Report(
                    Problems.ImportedDifferently.At(new(survey.FullPath(entry)), cause, fix)
                );
            }
            else
            {
                named.Add(entry);
            }
        }

        return [.. named.Order(StringComparer.Ordinal)];
    }

    /// <summary>The innermost folder that is an application's and holds all the code.</summary>
    /// <param name="isAlone">Then a requirements file does not set its folder apart.</param>
    public string HomeOf(string entry, bool isAlone)
    {
        var code = sources.Load(entry);
        string[] marks = isAlone
            ? ApplicationFiles
            : [.. ApplicationFiles, .. PackageImport.FileNames];
        bool IsHome(string folder) =>
            marks.Any(name => survey.Files.Contains(folder + name))
            && code.Modules.Keys.Concat(code.Roots).All(path => Survey.IsIn(path, folder));
        return Survey.Above(entry).FirstOrDefault(IsHome, "");
    }

    private IEnumerable<Clue<string>> RunOptions()
    {
        foreach (var file in survey.Named(PropertyGroups.FileName))
        {
            var groups = survey.Read(file, path => PropertyGroups.Read(path));
            if (groups?.Find(PropertyGroups.RunOptions, "python") is { } option)
            {
                yield return new(option.Value, file, option.Location);
            }
        }
    }
}
