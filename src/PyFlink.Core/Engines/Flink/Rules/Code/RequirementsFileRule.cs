using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>The file that <c>set_python_requirements</c> names is in the zip.</summary>
internal sealed class RequirementsFileRule : IRule<Application>
{
    private const string Parameter = "requirements_file_path";

    public void Check(Application application)
    {
        foreach (var call in application.Code.Calls("set_python_requirements"))
        {
            if (FileNamedBy(call) is { } name && !application.HasOwnFile(name))
            {
                application.Report(
                    Problems.MissingRequirementsFile,
                    call.Site,
                    $"'{name}' is not in the zip.",
                    application.Advice.Either(
                        "Delete the call, since the build bundles the project's requirements, "
                            + $"""or add <Content Include="{name}" />.""",
                        "Add it to the zip."
                    )
                );
            }
        }
    }

    /// <summary>The folder is nearly always computed. The name is the last thing written.</summary>
    private static string? FileNamedBy(PythonCall call)
    {
        var last = call.Argument(0, Parameter)?.FindLast(token => token.Kind == TokenKind.String);
        var path = call.Text(0, Parameter) ?? last?.Value ?? "";
        var name = path.Split('/', '\\')[^1];
        var isRemote =
            path.Contains("://", StringComparison.Ordinal)
            && !path.StartsWith("file:", StringComparison.Ordinal);
        var isTemplate = name.AsSpan().ContainsAny("{%");
        return Path.HasExtension(name) && !isTemplate && !isRemote ? name : null;
    }
}
