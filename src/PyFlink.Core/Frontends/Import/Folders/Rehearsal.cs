using System.IO.Compression;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms;
using PyFlink.Core.Platforms.ManagedFlink.Rules;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>Lists what a build will object to, by running its rules with nothing fetched.</summary>
internal static class Rehearsal
{
    /// <summary>What only the real jars and wheels can settle.</summary>
    private static readonly Problem[] Unsettled =
    [
        Problems.MissingModule,
        Problems.MissingFactory,
        Problems.MissingConnectorClass,
        Problems.MissingNamedClass,
        Problems.MissingJdbcDriver,
        Problems.MissingHadoop,
        Problems.IncompleteIceberg,
        Problems.MissingClientLibrary,
    ];

    public static async Task RunAsync(
        Job job,
        string path,
        Machine machine,
        CancellationToken cancellation
    )
    {
        var log = new DiagnosticLog();
        await log.GuardAsync(() =>
        {
            Check(job, new(Describe(job, path), machine, log), cancellation);
            return Task.CompletedTask;
        });

        var findings = log
            .Reported.Where(each => !Unsettled.Any(problem => problem.Code == each.Code))
            .ToList();
        foreach (var finding in findings.Where(each => each.Severity != Severity.Message))
        {
            // The reader's message may quote a damaged file, which is listed already.
            if (finding.Code != Problems.UnreadableFile.Code)
            {
                job.Log.Report(finding with { Severity = Severity.Warning });
            }
        }

        var listed = findings
            .Select(each => (each.Location?.File, each.Location?.Line))
            .ToHashSet();
        foreach (var line in JarLines(job).Where(each => !listed.Contains((each.File, each.Line))))
        {
            var cause = "This line loads jars by their paths, and the build now makes one jar.";
            job.Leave(
                line,
                cause,
                "Delete it: the service and dotnet run load that jar themselves."
            );
        }
    }

    private static Project Describe(Job job, string path)
    {
        var properties = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
        {
            [FlinkProperties.FlinkVersion.Name] = job.Target.Engine.Version,
            [BuildProperties.PythonEntry.Name] = job.ProjectPath(job.Code.Entry),
        };
        var items = job
            .Project.Items(new(path), ItemKinds.PythonRoot, ItemKinds.RuntimeProperty)
            .ToList();
        var jarFile = ProjectItem.Create(ItemKinds.RunOption, "jarfile", new(path));
        items.Add(jarFile.With("Value", ApplicationLayout.JarName));
        return new(new(path), properties, items, KnownPlatforms.ReadTarget);
    }

    private static void Check(Job job, BuildContext context, CancellationToken cancellation)
    {
        var files = job.Code.Modules.Keys.Concat(job.Data);
        var own = files
            .Select(file => new DiskFile(job.ProjectPath(file), job.Survey.FullPath(file)))
            .ToList();
        var emptyJar = Path.GetTempFileName();
        try
        {
            new ZipArchive(File.Create(emptyJar), ZipArchiveMode.Create).Dispose();
            own.Add(new(ApplicationLayout.JarName, emptyJar));
            using var layout = ApplicationLayout.Open(context, own, cancellation);
            using var checks = new ApplicationChecks(context, layout, cancellation);
            checks.CheckContent();
        }
        finally
        {
            File.Delete(emptyJar);
        }
    }

    /// <summary>A computed path escapes the build's rules, but is as wrong as a literal.</summary>
    private static IEnumerable<Location> JarLines(Job job)
    {
        var settings = job.Code.Options.Where(each =>
            each.Key is "pipeline.jars" or "pipeline.classpaths"
        );
        var calls = job.Code.Calls("add_jars", "add_classpaths");
        var ownJar = Path.GetFileName(ApplicationLayout.JarName);
        return settings
            .Select(option => option.Site)
            .Concat(calls.Select(call => call.Site))
            .Where(site =>
                !job
                    .Survey.Text(job.Survey.PathOf(site.Script.Path))
                    .Contains(ownJar, StringComparison.Ordinal)
            )
            .Select(site => site.Location);
    }
}
