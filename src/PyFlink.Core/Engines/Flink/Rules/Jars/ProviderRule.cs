using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// The classes that service files name are there. Real jars list many that are not, which users
/// cannot mend and nothing loads, so this is only about the services that Flink and JDBC read, and
/// about classes that the project's own filters removed.
/// </summary>
internal sealed class ProviderRule : IRule<Application>
{
    public static bool Matters(string service) =>
        service
            is Factories.Service
                or Factories.LegacyService
                or "java.sql.Driver"
                or "org.apache.flink.core.fs.FileSystemFactory"
                or "org.apache.hadoop.fs.FileSystem"
                or JdbcRule.DialectService;

    public void Check(Application application)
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
        bool IsGone(string service) =>
            removed.Contains(ClassFile.EntryOf(service)) && !classPath.Has(service);
        bool IsWanted(string service) =>
            Matters(service) || (removed.Count > 0 && !IsGone(service));

        var providers = classPath.Providers(IsWanted);
        foreach (var provider in providers.Where(provider => !classPath.Has(provider.Class)))
        {
            var listing = $"{provider.File.Name} names {provider.Class}";

            // Flink reads all table factories to find any one, so a missing one stops every job.
            var isCertain = provider.Service is Factories.Service or Factories.LegacyService;
            if (removed[ClassFile.EntryOf(provider.Class)].FirstOrDefault() is { } removal)
            {
                application.Report(
                    Problems.MissingProvider,
                    removal.Input.Location,
                    $"{listing}, which {removal.RemovedBy} removed.",
                    "Keep the class, or leave out that jar's service file too.",
                    isCertain
                );
            }
            else if (Matters(provider.Service) && !IsInRuntime(application, provider.Class))
            {
                application.Report(
                    Problems.MissingProvider,
                    LocationOf(provider),
                    $"{listing}, which is not in the jar.",
                    "Add the jar that has it, or leave out the one that lists it. "
                        + "If it was relocated, relocate that line too.",
                    isCertain
                );
            }
        }
    }

    private static bool IsInRuntime(Application application, string name) =>
        name.StartsWith("org.apache.flink.table.", StringComparison.Ordinal)
        || application.Engine.Rows("flink-factories.tsv").Exists(row => row["class"] == name);

    /// <summary>
    /// Of the inputs whose service files were merged, the one that has this line.
    /// </summary>
    private static Location LocationOf(Provider provider)
    {
        foreach (var input in provider.Jar.Report?.OriginsOf(provider.File) ?? [])
        {
            using var jar = ZipReader.Open(input.Path);
            var file = jar.Find(provider.File.Name);
            if (file is not null && ServiceFile.Providers(jar.Read(file)).Contains(provider.Class))
            {
                return input.Location;
            }
        }

        return provider.Jar.LocationOf(provider.File);
    }
}
