using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// A Java class that the code names, as a function, a driver or a login module, is in the jar.
/// </summary>
internal sealed class NamedClassRule : IRule<Application>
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

    public void Check(Application application)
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
        if (!NamesClass(option))
        {
            return null;
        }

        // In a value that is not a plain literal, a dollar sign starts a placeholder.
        bool IsOfName(char character) =>
            char.IsLetterOrDigit(character)
            || character is '.' or '_'
            || (character == '$' && option.Value is not null);

        var words = option.Written.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        var name = words.FirstOrDefault("");
        return name.Contains('.') && name.All(IsOfName) && !MayBeRuntimes(name) ? name : null;
    }

    private static bool NamesClass(Option option) =>
        option.Kind == OptionKind.JavaFunction
        || (option.Kind is OptionKind.Table or OptionKind.Catalog && Keys.Contains(option.Key))
        || Array.Exists(KeyEndings, end => option.Key.EndsWith(end, StringComparison.Ordinal));

    private static bool MayBeRuntimes(string name) =>
        !name.StartsWith(ShadedKafka, StringComparison.Ordinal)
        && Array.Exists(RuntimePackages, start => name.StartsWith(start, StringComparison.Ordinal));

    private static string Remedy(Application application, string name)
    {
        var classPath = application.ClassPath;
        var moved = classPath.FindRelocated(name)
            ?? classPath.Find(ShadedKafka + name)
            ?? classPath.Find(name.Replace(ShadedKafka, ""));
        if (moved is not null)
        {
            return $"The jar has it under another name: write {moved.ClassName}.";
        }

        if (Connector.WithClass(name) is { } connector)
        {
            return application.Advice.AddConnector(connector.Name);
        }

        var ending = "/" + name.Split('.')[^1] + ".class";
        var namesakes = classPath.Where(each =>
            each.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        );
        return ending != "/Driver.class" && namesakes.Take(2).ToList() is [var only]
            ? $"Did you mean {only.ClassName}?"
            : application.Advice.AddUnknownArtifact();
    }
}
