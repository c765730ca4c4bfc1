using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Platforms.ManagedFlink;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>Writes a project for each job in a folder. It runs none of the folder's code.</summary>
internal sealed class FolderImport
{
    private readonly Survey _survey;
    private readonly SourceTree _sources;
    private readonly Evidence _evidence = new();
    private readonly Machine _machine;
    private readonly DiagnosticLog _log;

    public FolderImport(string folder, Machine machine, DiagnosticLog log)
    {
        _survey = new(folder, log);
        _sources = new(_survey);
        _machine = machine;
        _log = log;
        var builds = _survey.Named(GradleReader.FileNames);
        var commands = _survey.Named(CommandReader.FileNames);
        builds.ForEach(file => GradleReader.Read(_survey, file, _evidence, log));
        commands.ForEach(file => CommandReader.Read(_survey, file, _evidence, log));
        _survey.Named("*.jar").ForEach(file => JarReader.Read(_survey, file, _evidence));
    }

    /// <summary>The full path of the one script to import, in place of all the jobs.</summary>
    public string? Script { get; set; }

    /// <summary>The full path of the one POM to read, in place of all the folder's.</summary>
    public string? Pom { get; init; }

    /// <returns>The projects' paths.</returns>
    public async Task<List<string>> RunAsync(CancellationToken cancellation)
    {
        var finder = new JobFinder(_survey, _sources, _log);
        var entries = Script is null ? finder.FindEntries(_evidence) : [_survey.PathOf(Script)];
        if (entries is [])
        {
            throw Problems.NothingToImport.Exception(
                null,
                "No script in the folder starts a Flink job.",
                "Name the folder that holds the job, or the job's script."
            );
        }

        var homes = entries.ConvertAll(entry => finder.HomeOf(entry, isAlone: entries.Count == 1));
        var jobs = entries
            .Zip(homes, (entry, home) => new Job(_survey, _sources.Load(entry), home, homes, _log))
            .ToList();
        var paths = jobs.ConvertAll(job => Path.Combine(job.Folder, FileNameOf(job, jobs)));
        paths.ForEach(ProjectFile.RefuseIfTaken);
        foreach (var (job, path) in jobs.Zip(paths))
        {
            await DescribeAsync(job, cancellation);
            job.Project.SharesFolder =
                !IsAlone(job) || Disk.FilesIn(job.Folder, "*.flinkproj").Length > 0;
            await Rehearsal.RunAsync(job, path, _machine, cancellation);
        }

        foreach (var (job, path) in jobs.Zip(paths))
        {
            job.Project.Create(path);
        }

        return paths;
    }

    private static bool IsAlone(Job job) => job.Homes.Count(home => home == job.Home) == 1;

    /// <summary>After the script, or its folder if the script's name says nothing.</summary>
    private static string FileNameOf(Job job, List<Job> all)
    {
        static string Short(Job job)
        {
            var script = job.Survey.FullPath(job.Code.Entry);
            var name = Path.GetFileNameWithoutExtension(script);
            var isPlain = name is "main" or "__main__" or "app" or "job";
            return ProjectFile.FileName(
                isPlain ? Path.GetFileName(Path.GetDirectoryName(script)!) : name
            );
        }

        var namesakes = all.Count(other =>
            other.Home == job.Home
            && Short(other).Equals(Short(job), StringComparison.OrdinalIgnoreCase)
        );
        return namesakes == 1
            ? Short(job)
            : ProjectFile.FileName(job.ProjectPath(job.Code.Entry)[..^".py".Length]);
    }

    private async Task DescribeAsync(Job job, CancellationToken cancellation)
    {
        var packages = new PackageImport(job, _evidence);
        var files = new FileImport(job, _sources);
        var jars = new JarImport(job);
        var found = job.Own(_evidence.Jars);

        // Profiles depend on the runtime's Java, so the POMs are read again once that is known.
        job.Target = ServiceRuntimes.Default;
        ChooseRuntime(job, await LoadPomsAsync(job, cancellation), packages, found);
        var poms = await LoadPomsAsync(job, cancellation);
        files.FindData();
        var translations = poms.ConvertAll(pom => Translate(job, pom));
        job.Project.Set(FlinkProperties.FlinkVersion, job.Target.Engine.Version);
        if (translations is [{ IsBesidePom: true, HasAssembly: true } whole] && IsAlone(job))
        {
            PomImport.AddAll(whole, job.Target.Engine, _survey.FullPath(job.Code.Entry));
        }
        else
        {
            job.Project.Set(BuildProperties.PythonEntry, job.ProjectPath(job.Code.Entry));
            translations.ForEach(each => PomImport.AddJar(each, job.Target.Engine));
            files.Run();
        }

        packages.Run();

        // A copy of what a POM builds would bring every class twice.
        bool IsBuilt(string id) =>
            poms.Exists(pom => id == pom.Artifact.Id || id == "pyflink-dependencies");
        found.FindAll(jar => !IsBuilt(jar.Value.Artifact.Id)).ForEach(jars.Add);
        jars.AddNeeds();
    }

    private Translation Translate(Job job, Pom pom) =>
        new(pom, job.Project, job.Folder, _log)
        {
            IsPartOfFolder = true,
            HasUnusedJava = HasUnusedJava(job, pom),
        };

    private List<string> JavaOf(string pom) =>
        _survey
            .Named("*.java")
            .FindAll(file => Survey.IsIn(file, Survey.FolderOf(pom) + "src/main/"));

    /// <summary>It has a main method, and no factory or class that the job could use.</summary>
    private bool HasUnusedJava(Job job, Pom pom)
    {
        var java = JavaOf(_survey.PathOf(pom.Root.Location.File));
        var code = job.Code.Modules.Keys.Concat(
            job.Data.Where(file => Path.GetExtension(file) == ".sql")
        );
        bool Says(string file, string text) =>
            _survey.Text(file).Contains(text, StringComparison.Ordinal);
        bool IsUsed(string name) =>
            name.EndsWith("Factory", StringComparison.Ordinal)
            || code.Any(file => Says(file, "." + name));

        return java.Exists(file => Says(file, "void main("))
            && !java.Exists(file => IsUsed(Path.GetFileNameWithoutExtension(file)));
    }

    private void ChooseRuntime(
        Job job,
        List<Pom> poms,
        PackageImport packages,
        List<Clue<FoundJar>> jars
    )
    {
        var ofPoms = poms.Select(pom => (Flink: RuntimeChoice.BuiltFor(pom), pom.Root.Location));
        var stated = packages
            .Pins()
            .Concat(job.Own(_evidence.Versions))
            .Select(clue => (Flink: (Version?)clue.Value, clue.Location));
        var ofJars = jars.Select(jar =>
            (Flink: RuntimeChoice.BuiltFor(jar.Value.Artifact), jar.Location)
        );
        var all = ofPoms.Concat(stated).Concat(ofJars.OrderByDescending(jar => jar.Flink));
        var (wanted, location) = all.FirstOrDefault(each => each.Flink is not null);
        location ??= new(_survey.FullPath(job.Code.Entry));
        job.Target = RuntimeChoice.Nearest(wanted, location, "The folder", _log);
    }

    /// <summary>A POM with Java sources and no word of Flink builds another program.</summary>
    private async Task<List<Pom>> LoadPomsAsync(Job job, CancellationToken cancellation)
    {
        bool IsForJobs(string file) =>
            _survey.Text(file).Contains("flink", StringComparison.Ordinal) || JavaOf(file) is [];
        var own = job.Own(_survey.Named("pom.xml").FindAll(IsForJobs), file => file);
        var paths = Pom is null ? own.ConvertAll(_survey.FullPath) : [Pom];
        var poms = new List<Pom>();
        foreach (var path in paths)
        {
            try
            {
                poms.Add(
                    await PomImport.LoadAsync(path, job.Target.Engine, _machine, cancellation)
                );
            }
            catch (DiagnosticException exception) when (Pom is null)
            {
                var cause =
                    $"This POM, or a parent of it, cannot be read ({exception.Diagnostic.Code}).";
                var fix = "For the reason, give the file itself to dotnet flink import.";
                _log.Report(Problems.NotImported.At(new(path), cause, fix));
            }
        }

        return poms;
    }
}
