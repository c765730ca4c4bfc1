using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// The target's Python can compile each module that the job imports. It compiles a module whole, so
/// a fault counts even in a branch that never runs.
/// </summary>
internal sealed class SyntaxRule : IRule<Application>
{
    /// <summary>The newest Python 3 whose tokens are all known.</summary>
    private const int NewestMinor = 13;

    public void Check(Application application)
    {
        if (application.Target.PythonVersion.Minor > NewestMinor)
        {
            return;
        }

        var certainty = new Certainty(application.Code);
        foreach (var module in application.Code.Modules)
        {
            Check(application, module.Script, certainty);
        }
    }

    private static void Check(Application application, Script script, Certainty certainty)
    {
        void Report(Problem problem, Token token, string cause, string fix)
        {
            var site = new Site(script, null, token.Line, token.Column);
            application.Report(problem, site, cause, fix, certainty.IsImported(script));
        }

        var python = application.Target.PythonVersion;
        var newer = NewerSyntax.Find(script.Statements, python);
        var fault = BrokenSyntax.Find(script.Statements);
        if (fault is not null && !newer.Exists(use => use.Token == fault.Token))
        {
            Report(Problems.BrokenSyntax, fault.Token, $"Syntax error: {fault.Cause}", fault.Fix);
            return;
        }

        foreach (var use in newer)
        {
            var cause =
                $"{use.Subject} needs Python 3.{use.Minor}, "
                + $"and {application.Engine.Name} runs Python {python.ToString(2)}.";
            Report(Problems.NewerSyntax, use.Token, cause, use.Fix);
        }
    }
}
