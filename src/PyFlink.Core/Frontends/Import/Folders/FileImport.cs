using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>Which of the folder's files a job's zip holds, and where its imports start.</summary>
internal sealed class FileImport(Job job, SourceTree sources)
{
    private static readonly string[] SecretWords = ["password", "secret", "token", "jaas"];
    private static readonly string[] Writers = ["to_csv", "to_json", "to_parquet", "write_text"];
    private static readonly string[] NotData = ["", ".py", ".pyc", ".jar", ".flinkproj"];

    private readonly Survey _survey = job.Survey;

    public void FindData()
    {
        var candidates = _survey.Files.Where(IsData).ToList();
        var byName = candidates.ToLookup(Path.GetFileName);
        foreach (var (module, script) in job.Code.Modules)
        {
            foreach (var statement in script.Statements.Where(each => !each.Mentions(Writers)))
            {
                foreach (var token in statement.Tokens.Where(each => each.Kind == TokenKind.String))
                {
                    var text = token.Value;
                    var match = Survey.Match(text, module, byName[text.Split('/', '\\')[^1]]);
                    var named = match is null ? InFolder(text, module, candidates) : [match];
                    job.Data.AddRange([.. named.Except(job.Data)]);
                    if (match is not null && IsAbsolute(token, statement))
                    {
                        var cause = $"'{match}' goes into the zip, but not to this path.";
                        var fix = "Start the path from the script's own folder.";
                        job.Leave(script.At(statement, token).Location, cause, fix);
                    }
                }
            }
        }
    }

    public void Run()
    {
        AddRoots();
        var installed = _survey.Installed.Select(Survey.FolderOf).Where(IsBelowHome);
        foreach (var folder in installed.Concat(UnusedFolders()))
        {
            job.Project.RemoveFiles(ItemKinds.PythonFile, job.ProjectPath(folder) + "/**");
        }

        // The default wildcard passes over these, or over the folder of another project.
        var missed = job.Code.Modules.Keys.Where(file =>
            !sources.Files.Contains(file)
            || Survey.IsIn(file, job.Home + "bin/")
            || Survey.Above(file).Any(folder => IsBelowHome(folder) && job.Homes.Contains(folder))
        );
        foreach (var file in missed)
        {
            job.Project.Add(ItemKinds.PythonFile, job.ProjectPath(file));
        }

        job.Data.ForEach(file => job.Project.Add(ItemKinds.Content, job.ProjectPath(file)));
        AddProperties();
    }

    private static bool IsAbsolute(Token path, PythonStatement statement) =>
        path is { IsComputed: false, Value: ['/', ..] }
        && !statement.Tokens.Any(token => token.Is("+"));

    private bool IsBelowHome(string folder) => folder != job.Home && Survey.IsIn(folder, job.Home);

    private bool IsData(string file) =>
        Survey.IsIn(file, job.Home)
        && !NotData.Contains(Path.GetExtension(file))
        && Path.GetFileName(file) is not (PropertyGroups.FileName or Translation.Requirements);

    /// <summary>The queries and schemas of a folder that the code picks from.</summary>
    private IEnumerable<string> InFolder(string text, string module, List<string> candidates)
    {
        var name = text.Split('/').FirstOrDefault(part => part is not ("" or "." or ".."));
        if (name is null || text.Contains(' '))
        {
            return [];
        }

        string[] folders = [$"{Survey.FolderOf(module)}{name}/", $"{job.Home}{name}/"];
        return candidates.Where(file =>
            folders.Contains(Survey.FolderOf(file)) && Path.GetExtension(file) is ".sql" or ".avsc"
        );
    }

    /// <summary>A plain script that imports its neighbours needs none.</summary>
    private void AddRoots()
    {
        var beside = Survey.FolderOf(job.Code.Entry);
        if (sources.IsPackage(beside) || job.Code.Roots.Exists(root => root != beside))
        {
            job.Code.Roots.ForEach(root =>
                job.Project.Add(ItemKinds.PythonRoot, job.ProjectPath(root))
            );
        }
    }

    /// <summary>Folders that the job never names, such as a data generator's.</summary>
    private IEnumerable<string> UnusedFolders()
    {
        if (job.Code.Calls(ModuleNames.Loaders).Any())
        {
            return [];
        }

        var queries = job.Data.Where(file => Path.GetExtension(file) == ".sql");
        var texts = job.Code.Modules.Keys.Concat(queries).Select(_survey.Text).ToList();
        bool IsUsed(string folder) =>
            job.Code.Modules.Keys.Any(file => Survey.IsIn(file, folder))
            || texts.Exists(text =>
                text.Contains(job.ProjectPath(folder), StringComparison.Ordinal)
            );

        return sources
            .Files.SelectMany(Survey.Above)
            .Distinct()
            .Where(folder => IsBelowHome(folder) && Survey.FolderOf(folder) == job.Home)
            .Where(folder => !job.Homes.Contains(folder) && !IsUsed(folder));
    }

    /// <summary>The build reads the file itself only when it is beside the project.</summary>
    private void AddProperties()
    {
        if (job.Properties is not { } file || Survey.FolderOf(file) == job.Home)
        {
            return;
        }

        var groups = _survey.Read(file, path => PropertyGroups.Read(path))?.Groups ?? [];
        foreach (var group in groups.Where(group => group.Id != PropertyGroups.RunOptions))
        {
            foreach (var (key, property) in group.Properties)
            {
                if (SecretWords.Any(word => key.Contains(word, StringComparison.OrdinalIgnoreCase)))
                {
                    var cause = $"'{key}' may be a secret, so it is not copied into the project.";
                    var fix = "Add a RuntimeProperty whose Value is a variable, as $(NAME).";
                    job.Leave(property.Location, cause, fix);
                    continue;
                }

                job.Project.Add(
                    ItemKinds.RuntimeProperty,
                    key,
                    ("Group", group.Id),
                    ("Value", property.Value)
                );
            }
        }
    }
}
