using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Spark.Rules;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Runs Data Flow's rules on an archive that a build or any other tool makes.</summary>
internal static class ArchiveValidation
{
    /// <summary>Whether a zip has the shape of an archive, and of no Flink application.</summary>
    public static bool Resembles(ZipReader zip) =>
        zip.Entries.Any(entry =>
            entry.Name.Split('/') is ["java", [_, ..]] or ["python", "lib", _, ..]
        )
        && zip.Entries.All(entry =>
            entry.Name.Split('/')[0] is "java" or "python" or "__MACOSX" or VersionFile.Name
        );

    public static void CheckFile(
        string path,
        Target target,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        using var zip = ZipReader.Open(path);
        zip.Verify(cancellation);
        var files = new List<PackedFile>();
        foreach (var entry in zip.Entries.Where(entry => !entry.IsFolder))
        {
            var name = entry.Name is ['.', '/', .. var rest] ? rest : entry.Name;
            files.Add(new ArchivedFile(name, zip, entry));
        }

        CheckFiles(files, target, log, cancellation);
    }

    public static void CheckFiles(
        List<PackedFile> files,
        Target target,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        using var archive = new SparkApplication(target, files, log, cancellation)
        {
            Packages = ArchivePackages.Group(files),
            JarFiles = files.FindAll(IsOnClassPath),
        };
        RuleRunner.Run(DataFlowRules.All(), archive, cancellation);
    }

    /// <summary>Findings then point at the project's lines.</summary>
    public static void CheckBuild(
        BuildContext context,
        List<PackedFile> files,
        List<ShadeInput> jars,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var locations = new Dictionary<string, Location>();
        project.Results<ResolvedWheel>().ForEach(wheel => locations[wheel.Path] = wheel.Location);
        jars.FindAll(jar => !jar.IsDefault).ForEach(jar => locations[jar.Path] = jar.Location);
        using var archive = new SparkApplication(project.Target, files, context.Log, cancellation)
        {
            Packages = ArchivePackages.Group(files),
            JarFiles = files.FindAll(IsOnClassPath),
            Project = project,
            Locations = locations,
            ResolvedJars = [.. jars.Where(jar => jar.IsResolved).Select(jar => jar.Path)],
        };
        RuleRunner.Run(DataFlowRules.All(), archive, cancellation);
    }

    private static bool IsOnClassPath(PackedFile file) =>
        ArchiveFolders.IsJar(file.Name)
        && file.Name.StartsWith(ArchiveFolders.Java, StringComparison.Ordinal);
}
