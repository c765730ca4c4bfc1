using PyFlink.Core.Frontends.Import.Folders;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Frontends.Import;

/// <summary>Hands a path to the import that takes it.</summary>
/// <param name="workingFolder">A script inside it is read with all that it holds.</param>
internal sealed class Importer(string workingFolder, Machine machine, DiagnosticLog log)
{
    /// <param name="output">The project's folder, if the user chose one.</param>
    /// <returns>The paths of the projects.</returns>
    public async Task<List<string>> RunAsync(
        string path,
        string? output,
        CancellationToken cancellation
    )
    {
        if (Disk.FolderExists(path))
        {
            return await Folder(path, output).RunAsync(cancellation);
        }

        var beside = Path.GetDirectoryName(path)!;
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is ".xml" or ".pom")
        {
            return await ImportPomAsync(path, output ?? beside, cancellation);
        }

        if (extension == ".py" && Path.GetFileName(path) != "setup.py")
        {
            var root = RootAround(path);
            var import = Folder(output ?? root, output);
            import.Script = FoundFiles.IsWithin(path, output ?? root)
                ? path
                : throw MisplacedOutput();
            return await import.RunAsync(cancellation);
        }

        return IsBuildFile(Path.GetFileName(path))
            ? await Folder(beside, output).RunAsync(cancellation)
            : [NoteImport.Run(ReadNote(path, extension), output ?? beside, log)];
    }

    private static bool IsBuildFile(string name) =>
        name is "setup.py" or "setup.cfg" or "Dockerfile" or PropertyGroups.FileName
        || PackageImport.FileNames.Contains(name)
        || GradleReader.FileNames.Contains(name);

    private static Note ReadNote(string path, string extension)
    {
        try
        {
            return Note.Read(path);
        }
        catch (DiagnosticException exception)
            when (extension != ".zpln" || exception.Is(Problems.UnreadableFile))
        {
            throw Problems.NothingToImport.Exception(
                new(path, exception.Diagnostic.Location?.Line ?? 0),
                "This file cannot be imported.",
                "Name a folder, a job's script, a pom.xml, or a Zeppelin note in valid JSON."
            );
        }
    }

    private static DiagnosticException MisplacedOutput() =>
        Problems.NothingToImport.Exception(
            null,
            "The projects of a folder go beside their sources.",
            "Leave out --output, which is for a POM or a note."
        );

    /// <summary>A script's checkout or, failing that, the working folder.</summary>
    private string RootAround(string script)
    {
        var folder = Path.GetDirectoryName(script)!;
        while (
            FoundFiles.IsWithin(folder, workingFolder)
            && Path.GetRelativePath(workingFolder, folder) != "."
            && !Disk.Exists(Path.Combine(folder, ".git"))
        )
        {
            folder = Path.GetDirectoryName(folder)!;
        }

        return folder;
    }

    private FolderImport Folder(string folder, string? output)
    {
        var isElsewhere = output is not null && Path.GetRelativePath(folder, output) != ".";
        return isElsewhere ? throw MisplacedOutput() : new(folder, machine, log);
    }

    /// <summary>A POM with no Python beside it only makes the jar of the jobs nearby.</summary>
    private async Task<List<string>> ImportPomAsync(
        string path,
        string folder,
        CancellationToken cancellation
    )
    {
        static bool HasPython(string folder) => new Survey(folder, new()).Named("*.py").Count > 0;

        var beside = Path.GetDirectoryName(path)!;
        if (Disk.FolderExists(folder) && !HasPython(beside) && HasPython(folder))
        {
            return await new FolderImport(folder, machine, log) { Pom = path }.RunAsync(
                cancellation
            );
        }

        return [await PomImport.RunAsync(path, folder, machine, log, cancellation)];
    }
}
