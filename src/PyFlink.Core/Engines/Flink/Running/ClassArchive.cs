using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// Java's class-data sharing, which saves seconds of each start. A run notes the classes that it
/// loaded; the next one archives them beside its own work; later ones map that archive. Nothing
/// here may fail a run.
/// </summary>
internal sealed class ClassArchive
{
    /// <summary>Fewer new classes than this would not repay a new archive.</summary>
    private const int WorthArchiving = 1500;

    private readonly ChildProcess _java;
    private readonly IReadOnlyList<string> _jars;
    private readonly string _folder;
    private readonly string _archive;

    public ClassArchive(BuildContext context, LocalJava java, IReadOnlyList<string> jars)
    {
        var files = jars.Prepend(java.Executable).Select(FileState.Resolve);
        var key = new Fingerprint().Add(
            files.Select(file => $"{file} {FileState.SizeAndTime(file)}")
        );
        _folder = Path.Combine(context.CacheFolder, "v1", "classes", key.ToString()[..16]);
        _archive = Path.Combine(_folder, FileState.Of(ClassList) + ".jsa");
        _java = new(context.Machine, java.Executable, []);
        _jars = jars;
    }

    private string ClassList => Path.Combine(_folder, "classes.txt");

    /// <param name="loadLog">Where Java is to list what it loads.</param>
    public IEnumerable<string> JavaOptions(string loadLog)
    {
        // An archive that does not fit is passed over in silence.
        yield return "-Xlog:disable";
        yield return $"-Xlog:class+load:file={loadLog}:none:filecount=0";
        if (File.Exists(_archive))
        {
            yield return "-Xshare:auto";
            yield return $"-XX:SharedArchiveFile={_archive}";
        }
    }

    /// <summary>Adds to the list the classes of Java and Flink that a run had to read.</summary>
    public void Learn(string loadLog) =>
        Attempt(() =>
        {
            var known = File.Exists(ClassList) ? File.ReadAllLines(ClassList) : [];
            string[] sources =
            [
                "jrt:/",
                "shared objects file",
                .. _jars.Select(jar => Path.GetFileName(jar)),
            ];
            var loaded = File.ReadLines(loadLog)
                .Select(line => line.Split(" source: "))
                .Where(parts => parts is [_, var source] && sources.Any(source.Contains))
                .Select(parts => parts[0].Trim())
                .Where(name => !name.Contains('/'))
                .Select(name => name.Replace('.', '/'));
            var all = known.Union(loaded).ToList();
            if (all.Count - known.Length >= WorthArchiving)
            {
                AtomicFile.Write(ClassList, string.Join('\n', all) + '\n');
            }
        });

    /// <summary>Archives the list, unless that has been done or has failed before.</summary>
    public async Task UpdateAsync(CancellationToken cancellation)
    {
        var failed = _archive + ".failed";
        if (!File.Exists(ClassList) || File.Exists(_archive) || File.Exists(failed))
        {
            return;
        }

        var partial = $"{_archive}.{Guid.NewGuid():N}.partial";
        string[] arguments =
        [
            "-Xshare:dump",
            $"-XX:SharedClassListFile={ClassList}",
            $"-XX:SharedArchiveFile={partial}",
            "-cp",
            string.Join(Path.PathSeparator, _jars),
        ];
        try
        {
            var dump = await (_java with { Arguments = arguments }).RunAsync(cancellation);
            Attempt(() =>
            {
                if (dump.ExitCode != 0)
                {
                    File.WriteAllText(failed, dump.Errors);
                    return;
                }

                Array.ForEach(Directory.GetFiles(_folder, "*.jsa"), Delete);
                File.Move(partial, _archive, overwrite: true);
            });
        }
        finally
        {
            Delete(partial);
        }
    }

    /// <summary>Java makes its archives read-only, and Windows deletes no such file.</summary>
    private static void Delete(string path) =>
        Attempt(() =>
        {
            File.SetAttributes(path, FileAttributes.Normal);
            File.Delete(path);
        });

    private static void Attempt(Action optional)
    {
        try
        {
            optional();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The cache is read-only, or another run holds the file.
        }
    }
}
