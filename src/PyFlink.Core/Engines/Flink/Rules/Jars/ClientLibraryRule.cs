using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// A connector's plain jar, unlike its SQL jar, does not hold the client library. Downloaded alone,
/// it cannot work.
/// </summary>
internal sealed class ClientLibraryRule : IRule<Application>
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

    public void Check(Application application)
    {
        var classPath = application.ClassPath;
        var factories = classPath.Providers(Factories.Service);
        foreach (var connector in factories is [] ? [] : Connector.All())
        {
            var isListed = factories.Exists(factory => IsOf(connector, factory.Class));
            if (
                isListed
                && Libraries.TryGetValue(connector.Name, out var library)
                && !Holds(classPath, library)
            )
            {
                Judge(application, connector, library);
            }
        }
    }

    private static bool IsOf(Connector connector, string className) =>
        Array.Exists(connector.ClassPrefixes, prefix =>
            className.StartsWith(prefix, StringComparison.Ordinal)
        );

    private static bool Holds(ClassPath classPath, string library) =>
        classPath.Any(name =>
            name.Contains(library, StringComparison.Ordinal) && ClassFile.IsClassEntry(name)
        );

    /// <summary>
    /// The library may be there under quite another name, so only a reference to its own name shows
    /// the fault.
    /// </summary>
    private static void Judge(Application application, Connector connector, string library)
    {
        bool IsLibrarys(string name) => name.StartsWith(library, StringComparison.Ordinal);

        var classes = application.ClassPath.Where(name =>
            ClassFile.IsClassEntry(name) && IsOf(connector, ClassFile.NameOfEntry(name))
        );
        if (classes.FirstOrDefault(entry => entry.References().Any(IsLibrarys)) is not { } caller)
        {
            return;
        }

        var source = caller.Artifact ?? $"The jar's {connector.Name}";
        var missing = caller.References().First(IsLibrarys).Replace('/', '.');
        application.Report(
            Problems.MissingClientLibrary,
            caller.Location,
            $"{source} calls {missing}, and nothing of that library is in the jar.",
            application.Advice.Either(
                application.Advice.AddConnector(connector.Name, "this line"),
                "Use the connector's SQL jar, which holds the library, "
                    + "or merge all that the plain jar depends on."
            ),
            isCertain: application.Code.UseOf(connector.Identifiers) is not null
        );
    }
}
