using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>A connector's plain jar, unlike its SQL jar, does not hold the client library. Downloaded alone, it cannot work.</summary>
internal static class ClientLibraryCheck
{
    private const string AwsSdk = "software/amazon/awssdk/";

    /// <summary>By the connector's name, the folder of its library's classes.</summary>
    private static readonly Dictionary<string, string> Libraries = new()
    {
        ["kafka"] = "org/apache/kafka/",
        ["kinesis"] = AwsSdk,
        ["firehose"] = AwsSdk,
        ["dynamodb"] = AwsSdk,
        ["sqs"] = AwsSdk,
        ["opensearch"] = "org/opensearch/",
        ["mongodb"] = "com/mongodb/",
        ["avro"] = "org/apache/avro/",
        ["parquet"] = "org/apache/parquet/",
    };

    public static void Run(Application application)
    {
        var classPath = application.ClassPath;
        var factories = classPath.Providers(service => service == Factories.Service);
        foreach (var connector in factories is [] ? [] : Connector.All())
        {
            bool IsOwn(string className) =>
                Array.Exists(connector.ClassPrefixes, prefix =>
                    className.StartsWith(prefix, StringComparison.Ordinal)
                );

            if (
                Libraries.TryGetValue(connector.Name, out var library)
                && factories.Exists(factory => IsOwn(factory.Class))
                && !classPath
                    .Where(name =>
                        name.Contains(library, StringComparison.Ordinal)
                        && ClassFile.IsClassEntry(name)
                    )
                    .Any()
            )
            {
                Judge(
                    application,
                    connector,
                    library,
                    classPath.Where(name =>
                        ClassFile.IsClassEntry(name) && IsOwn(ClassFile.NameOfEntry(name))
                    )
                );
            }
        }
    }

    /// <summary>The library may be there under quite another name, so only a reference to its own name shows the fault.</summary>
    private static void Judge(
        Application application,
        Connector connector,
        string library,
        IEnumerable<JarEntry> classes
    )
    {
        foreach (var entry in classes)
        {
            if (
                entry
                    .References()
                    .FirstOrDefault(name => name.StartsWith(library, StringComparison.Ordinal)) is
                { } missing
            )
            {
                var advice = application.Advice;
                application.Report(
                    Problems
                        .MissingClientLibrary.At(
                            entry.Location,
                            $"{entry.Artifact ?? $"The jar's {connector.Name}"} calls {missing.Replace('/', '.')}, "
                                + "and nothing of that library is in the jar.",
                            advice.Either(
                                advice.AddConnector(connector.Name, "this line"),
                                "Use the connector's SQL jar, which holds the library, or merge all that the plain jar depends on."
                            )
                        )
                        .CertainIf(application.Code.UseOf(connector.Identifiers) is not null)
                );
                return;
            }
        }
    }
}
