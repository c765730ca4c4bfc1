using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// The classes that service files name are there. Real jars list many that are not, which users cannot mend and nothing loads, so this
/// is only about the services that Flink and JDBC read, and about classes that the project's own filters removed.
/// </summary>
internal static class ProviderCheck
{
    public static bool Matters(string service) =>
        service
            is Factories.Service
                or Factories.LegacyService
                or "java.sql.Driver"
                or "org.apache.flink.core.fs.FileSystemFactory"
                or "org.apache.hadoop.fs.FileSystem"
                or JdbcCheck.DialectService;

    public static void Run(Application application)
    {
        var classPath = application.ClassPath;
        var removed = classPath
            .Jars.SelectMany(jar => jar.Report?.Removed ?? [])
            .Where(entry =>
                entry.RemovedBy
                    is not (RemovedEntry.ByMultiReleaseRule or FlinkEngine.CommonsCliRule)
            )
            .ToLookup(entry => entry.Name);

        // A service whose own interface went with the filter is never looked up.
        bool IsWanted(string service) =>
            Matters(service)
            || (
                removed.Count > 0
                && (classPath.Has(service) || !removed.Contains(ClassFile.EntryOf(service)))
            );

        foreach (
            var provider in classPath
                .Providers(IsWanted)
                .Where(provider => !classPath.Has(provider.Class))
        )
        {
            var removal = removed[ClassFile.EntryOf(provider.Class)].FirstOrDefault();
            if (
                removal is not null
                || (Matters(provider.Service) && !IsInRuntime(application, provider.Class))
            )
            {
                // Flink reads all table factories to find any one, so a missing one stops every job.
                application.Report(
                    Problems
                        .MissingProvider.At(
                            removal?.Input.Location ?? LocationOf(provider),
                            $"{provider.File.Name} names {provider.Class}, "
                                + (
                                    removal is null
                                        ? "which is not in the jar."
                                        : $"which {removal.RemovedBy} removed."
                                ),
                            removal is null
                                ? "Add the jar that has it, or leave out the one that lists it. If it was relocated, relocate that line too."
                                : "Keep the class, or leave out that jar's service file too."
                        )
                        .CertainIf(provider.Service is Factories.Service or Factories.LegacyService)
                );
            }
        }
    }

    private static bool IsInRuntime(Application application, string name) =>
        name.StartsWith("org.apache.flink.table.", StringComparison.Ordinal)
        || application.Engine.Rows("flink-factories.tsv").Exists(row => row["class"] == name);

    /// <summary>Of the inputs whose service files were merged, the one that has this line.</summary>
    private static Location LocationOf(Provider provider) =>
        provider
            .Jar.Report?.OriginsOf(provider.File)
            .FirstOrDefault(input =>
            {
                using var jar = ZipReader.Open(input.Path);
                return jar.Find(provider.File.Name) is { } file
                    && ServiceFile.Providers(jar.Read(file)).Contains(provider.Class);
            })
            ?.Location
        ?? provider.Jar.LocationOf(provider.File);
}
