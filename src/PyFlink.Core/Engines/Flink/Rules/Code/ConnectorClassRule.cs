using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// PyFlink's connector and format classes are thin wrappers: the Java classes that they call must
/// be in the jar.
/// </summary>
internal sealed class ConnectorClassRule : IRule<Application>
{
    private const string Shaded = ".shaded.";

    public void Check(Application application)
    {
        var scripts = application
            .Code.Modules.Select(module => module.Script)
            .Where(script => script.Imports.Exists(MayBringConnectors))
            .ToList();
        if (scripts is [])
        {
            return;
        }

        var needs = application
            .Engine.Rows("flink-python-classes.tsv")
            .ToDictionary(row => row["class"].Split('.')[^1], row => DataTable.Words(row["java"]));
        var uses = scripts.SelectMany(Uses).Where(use => use.Site.MayRun);

        // One missing jar is one fault, however many of its classes the code uses.
        var remedies = new HashSet<string>();
        foreach (var (name, site) in uses.OrderByDescending(use => (int)use.Site.Reach))
        {
            // The offsets' default strategy is an argument that nobody writes.
            var key = name == "committed_offsets" ? "KafkaOffsetResetStrategy" : name;

            // KafkaSource and its like reach Java through a builder.
            var needed = needs.GetValueOrDefault(key) ?? needs.GetValueOrDefault(name + "Builder");
            var missing = Array.Find(needed ?? [], java => !application.ClassPath.Has(java));
            if (missing is null)
            {
                continue;
            }

            var remedy = Remedy(application, missing);
            if (remedies.Add(remedy))
            {
                var cause = $"{name} calls the Java class {missing}, which is not in the jar.";
                application.Report(Problems.MissingConnectorClass, site, cause, remedy);
            }
        }
    }

    private static bool MayBringConnectors(PythonImport import) =>
        import.Module == "pyflink"
        || import.Module.StartsWith("pyflink.datastream", StringComparison.Ordinal);

    /// <summary>
    /// The names from PyFlink that are called or whose members are. An import or an annotation
    /// alone calls no Java.
    /// </summary>
    private static IEnumerable<Use> Uses(Script script)
    {
        var imports = script.Imports.FindAll(MayBringConnectors);
        var bound = imports
            .Where(import => import.Bound is not null)
            .DistinctBy(import => import.Bound)
            .ToDictionary(import => import.Bound!, import => import.Member);
        var own = script
            .Statements.Where(statement => statement.Keyword is "class" or "def")
            .Select(statement => statement.TokenAt(1)?.Text)
            .ToHashSet();
        bool IsPyFlinks(string name) =>
            !own.Contains(name)
            && (bound.ContainsKey(name) || (bound.ContainsKey("*") && char.IsUpper(name[0])));

        foreach (var statement in script.Statements.FindAll(statement => !statement.IsImport()))
        {
            var isInChain = false;
            for (var i = 0; i < statement.Tokens.Count; i++)
            {
                var token = statement.Tokens[i];
                if (token.Kind != TokenKind.Name)
                {
                    continue;
                }

                var isMember = statement.Has(i - 1, ".");
                var continuesChain = isInChain && statement.TokenAt(i - 2)?.Kind == TokenKind.Name;
                isInChain = isMember ? continuesChain : IsPyFlinks(token.Text);
                if (isInChain && (statement.Has(i + 1, "(") || statement.Has(i + 1, ".")))
                {
                    var imported = isMember ? null : bound.GetValueOrDefault(token.Text);
                    yield return new(imported ?? token.Text, script.At(statement, token));
                }
            }
        }
    }

    private static string Remedy(Application application, string missing)
    {
        var advice = application.Advice;
        if (Connector.WithClass(missing) is not { } connector)
        {
            return advice.AddUnknownArtifact();
        }

        var shaded = missing.IndexOf(Shaded, StringComparison.Ordinal);
        if (shaded > 0 && application.ClassPath.Has(missing[(shaded + Shaded.Length)..]))
        {
            return "PyFlink is written for the SQL jar, which has these classes under other names. "
                + advice.AddConnector(connector.Name, "the plain jar");
        }

        if (
            application.Engine.Number.Major >= 2
            && missing.Contains(".FlinkKafka", StringComparison.Ordinal)
        )
        {
            return "The Kafka connector for Flink 2 no longer has it: "
                + "use KafkaSource and KafkaSink.";
        }

        return application.Factories.Lists(connector.Name)
            ? $"The jar has {connector.Name}, but in a release without that class: "
                + $"use the one that PyFlink {application.Engine.Version} is written for, "
                + "or use SQL."
            : advice.AddConnector(connector.Name);
    }

    private sealed record Use(string Name, Site Site);
}
