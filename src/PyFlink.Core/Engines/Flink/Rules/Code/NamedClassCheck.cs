using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>A Java class that the code names, as a function, a driver or a login module, is in the jar.</summary>
internal static class NamedClassCheck
{
    private const string ShadedKafka = "org.apache.flink.kafka.shaded.";

    private static readonly string[] Keys = ["driver", "catalog-impl", "io-impl"];
    private static readonly string[] KeyEndings = ["sasl.jaas.config", "callback.handler.class"];
    private static readonly string[] RuntimePackages =
    [
        "java.",
        "javax.",
        "com.sun.",
        "org.apache.flink.",
    ];

    public static void Run(Application application)
    {
        foreach (var option in application.Code.Options)
        {
            if (ClassOf(option) is { } name && !application.ClassPath.Has(name))
            {
                application.Report(
                    Problems.MissingNamedClass,
                    option.Site,
                    $"The Java class {name} is not in the jar.",
                    Remedy(application, name),
                    isCertain: option.Kind != OptionKind.Pair
                );
            }
        }
    }

    /// <summary>The class that an option names, unless the runtime may have it.</summary>
    public static string? ClassOf(Option option)
    {
        var namesClass =
            option.Kind == OptionKind.JavaFunction
            || (option.Kind is OptionKind.Table or OptionKind.Catalog && Keys.Contains(option.Key))
            || Array.Exists(KeyEndings, ending =>
                option.Key.EndsWith(ending, StringComparison.Ordinal)
            );
        return
            namesClass
            && option.Written.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)
                is [var name, ..]
            && name.Contains('.')
            && name.All(character =>
                char.IsLetterOrDigit(character)
                || character is '.' or '_'
                || (character == '$' && option.Value is not null)
            )
            && (
                name.StartsWith(ShadedKafka, StringComparison.Ordinal)
                || !Array.Exists(RuntimePackages, prefix =>
                    name.StartsWith(prefix, StringComparison.Ordinal)
                )
            )
            ? name
            : null;
    }

    private static string Remedy(Application application, string name)
    {
        var classPath = application.ClassPath;
        var moved = classPath.FindRelocated(name)
            ?? classPath.Find(ShadedKafka + name)
            ?? classPath.Find(name.Replace(ShadedKafka, ""));
        var namesake = "/" + name.Split('.')[^1] + ".class";
        return moved is not null ? $"The jar has it under another name: write {moved.ClassName}."
            : Connector.WithClass(name) is { } connector
                ? application.Advice.AddConnector(connector.Name)
            : classPath
                .Where(entry => entry.EndsWith(namesake, StringComparison.OrdinalIgnoreCase))
                .Take(2)
                .ToList()
                is [var only]
            && namesake != "/Driver.class"
                ? $"Did you mean {only.ClassName}?"
            : application.Advice.AddUnknownArtifact();
    }
}
