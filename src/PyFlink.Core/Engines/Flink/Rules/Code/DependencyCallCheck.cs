using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>The calls by which code brings its own dependencies agree with the zip and its run options.</summary>
internal static class DependencyCallCheck
{
    public static void Run(Application application)
    {
        foreach (
            var call in application.KnowsProperties && application.PathsOf("pyFiles") is [_, ..]
                ? application.Code.Calls("add_python_file")
                : []
        )
        {
            application.Report(
                Problems.PythonFilesTwice,
                call.Site,
                "The run option pyFiles is set, and AWS says to use either that or add_python_file, not both.",
                application.Advice.Either(
                    "Delete the call: the build puts the project's files and packages in pyFiles.",
                    "Delete one of them."
                )
            );
        }

        foreach (var call in application.Code.Calls("set_python_requirements"))
        {
            // The folder is nearly always computed, from __file__. The file's name is the last thing written.
            var written = call.Text(0, "requirements_file_path")
                ?? call.Argument(0, "requirements_file_path")
                    ?.FindLast(token => token.Kind == TokenKind.String)
                    ?.Value;
            if (
                written?.Split('/', '\\')[^1] is { } name
                && Path.HasExtension(name)
                && !name.AsSpan().ContainsAny("{%")
                && (
                    !written.Contains("://", StringComparison.Ordinal)
                    || written.StartsWith("file:", StringComparison.Ordinal)
                )
                && !application.OwnFiles.Exists(file => Path.GetFileName(file.Name) == name)
            )
            {
                application.Report(
                    Problems.MissingRequirementsFile,
                    call.Site,
                    $"'{name}' is not in the zip.",
                    application.Advice.Either(
                        $"""Delete the call, since the build bundles the project's requirements, or add <Content Include="{name}" />.""",
                        "Add it to the zip."
                    )
                );
            }
        }
    }
}
