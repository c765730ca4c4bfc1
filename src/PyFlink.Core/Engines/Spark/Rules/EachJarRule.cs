using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>Holds each jar to a list of rules, with one jar open at a time.</summary>
internal sealed class EachJarRule(IRule<SparkJar>[] rules) : IRule<SparkApplication>
{
    public void Check(SparkApplication application)
    {
        foreach (var file in application.JarFiles)
        {
            try
            {
                using var jar = new SparkJar(application, file);
                RuleRunner.Run(rules, jar, application.Cancellation);
            }
            catch (DiagnosticException damage)
            {
                // The other jars are still worth a look.
                application.Log.Report(damage.Diagnostic);
            }
        }
    }
}
