using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules;

/// <summary>
/// The step that finds what is fine while developing, but not in a published application. It reads only the project's own files.
/// </summary>
internal static class PublishChecks
{
    public static void Run(BuildContext context, CancellationToken cancellation)
    {
        // Whatever else reading the project brings up is the build's to say.
        var own = context.Project.Without(item => item.Kind == ResolvedWheel.Kind);
        var quiet = FoundFiles.Sift(context with { Project = own, Log = new() });
        try
        {
            using var layout = ApplicationLayout.Open(
                quiet,
                ProjectFiles.Read(quiet.Project, quiet.Log),
                cancellation
            );
            using var application = ApplicationChecks.Open(quiet, layout, cancellation);
            PrintSinkCheck.Run(application);
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.MissingEntryScript))
        {
            // Publishing with --no-build needs no sources, and compiles no note.
        }

        quiet
            .Log.Reported.Where(diagnostic => diagnostic.Code == Problems.PrintSink.Code)
            .ToList()
            .ForEach(context.Log.Report);
    }
}
