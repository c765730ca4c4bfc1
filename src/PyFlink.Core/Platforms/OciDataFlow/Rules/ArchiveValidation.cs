using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Finds what would make a Data Flow run fail, in an archive that is being built or that any tool has made.</summary>
internal static class ArchiveValidation
{
    public static void CheckFile(
        string path,
        Target target,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        using var zip = ZipReader.Open(path);
        zip.Verify(cancellation);
        var files = zip
            .Entries.Where(entry => !entry.IsFolder)
            .Select(entry => new ArchivedFile(
                entry.Name is ['.', '/', .. var rest] ? rest : entry.Name,
                zip,
                entry
            ));
        Run(new([.. files], target, log), cancellation);
    }

    /// <summary>Whether a zip has the shape of a Data Flow archive, and of no Flink application.</summary>
    public static bool Resembles(ZipReader zip) =>
        zip.Entries.Any(entry =>
            entry.Name.Split('/') is ["java", [_, ..]] or ["python", "lib", _, ..]
        )
        && zip.Entries.All(entry =>
            entry.Name.Split('/')[0] is "java" or "python" or "__MACOSX" or VersionFile.Name
        );

    internal static void Run(CheckedArchive archive, CancellationToken cancellation)
    {
        FolderRule.Check(archive);
        var packages = PythonPackageFiles.Group(archive.Files);
        PythonVersionRule.Check(archive, packages);
        ForbiddenPackageRule.Check(archive, packages);
        NativeCodeRule.Check(archive, packages, cancellation);
        foreach (
            var jar in archive.Files.Where(file =>
                ArchiveFolders.IsJar(file.Name) && file.Name.Split('/') is ["java", ..]
            )
        )
        {
            cancellation.ThrowIfCancellationRequested();
            ScalaRule.Check(archive, jar);
            SparkJarRule.Check(archive, jar);
            try
            {
                using var content = jar is ArchivedFile nested
                    ? nested.Archive.OpenNested(nested.Entry, cancellation)
                    : ZipReader.Open(jar.Origin);
                ClassVersionRule.Check(archive, jar, content);
                NativeCodeRule.CheckJar(archive, jar, content);
            }
            catch (DiagnosticException damage)
            {
                // The other jars are still worth a look.
                archive.Log.Report(damage.Diagnostic);
            }
        }
    }
}
