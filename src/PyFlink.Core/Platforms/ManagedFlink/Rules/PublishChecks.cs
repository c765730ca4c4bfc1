using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>Runs the rules for publishing. They read only the project's own files.</summary>
internal static class PublishChecks
{
    public static void Run(BuildContext context, CancellationToken cancellation)
    {
        // Whatever else reading the project brings up is the build's to say.
        var own = context.Project.Without(item => item.Kind == ResolvedWheel.Kind);
        var quiet = FoundFiles.Sift(context with { Project = own, Log = new() });
        try
        {
            var files = ProjectFiles.Read(quiet.Project, quiet.Log);
            using var layout = ApplicationLayout.Open(quiet, files, cancellation);
            using var application = Application.Of(quiet, layout, cancellation);

            // Reading the scripts is part of that.
            _ = application.Code;
            var knownToBuild = quiet.Log.Reported.Count;
            RuleRunner.Run(ServiceRules.Published(), application, cancellation);
            quiet.Log.Reported.Skip(knownToBuild).ToList().ForEach(context.Log.Report);
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.MissingEntryScript))
        {
            // Publishing with --no-build needs no sources, and compiles no note.
        }
    }
}
