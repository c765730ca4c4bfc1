using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>The run options are ones that the service supports, and name what the zip holds.</summary>
internal static class RunOptionCheck
{
    private static readonly string[] Supported = ["python", "jarfile", "pyFiles", "pyArchives"];

    public static void Run(Application application)
    {
        var group = application.Properties.Groups.FirstOrDefault(each =>
            each.Id == PropertyGroups.RunOptions
        );
        if (group?.Properties.ContainsKey("python") != true)
        {
            application.Report(
                application.KnowsProperties
                    ? Problems.InvalidRunOption.At(
                        group?.Location ?? application.Location,
                        "No run option names the entry script.",
                        $"Set python in the property group {PropertyGroups.RunOptions}."
                    )
                    : Problems.InvalidRunOption.At(
                        application.Location,
                        "The zip has no Python script to start.",
                        "Check that it is the right file."
                    )
            );
        }

        foreach (var option in group?.Properties.Values.AsEnumerable() ?? [])
        {
            if (Supported.Contains(option.Key))
            {
                JudgePaths(application, option);
            }
            else
            {
                application.Report(
                    Problems.InvalidRunOption.At(
                        option.Location,
                        $"The service does not support the run option '{option.Key}'.",
                        option.Key is not ("pyModule" or "pyExecutable" or "pyRequirements")
                        && Spelling.Nearest(option.Key, Supported) is [var nearest, ..]
                            ? $"Did you mean '{nearest}'?"
                            : $"Remove it: there are only {Wording.List(Supported)}, and all that the job needs must be in the zip."
                    )
                );
            }
        }
    }

    private static void JudgePaths(Application application, RuntimeProperty option)
    {
        var paths = application.PathsOf(option.Key);
        if (option.Key is "python" or "jarfile" && paths.Count > 1 && application.KnowsProperties)
        {
            application.Report(
                Problems.InvalidRunOption.At(
                    option.Location,
                    $"The run option {option.Key} takes one file, and not '{option.Value}'.",
                    option.Key == "jarfile"
                        ? "Merge the jars into one."
                        : "Name the one script that starts the job."
                )
            );
        }

        foreach (
            var path in paths.Where(path =>
                application.Find(path) is null
                && !(option.Key == "pyFiles" && application.HasFolder(path))
            )
        )
        {
            var wanted = path.Replace('\\', '/').Trim('/');
            var near = application.OwnFiles.Select(file => file.Name).ToList();
            var guess = near.Find(name =>
                Path.GetFileName(name)
                    .Equals(Path.GetFileName(wanted), StringComparison.OrdinalIgnoreCase)
            )
                ?? (
                    option.Key == "jarfile"
                        ? near.Find(name => name.EndsWith(".jar", StringComparison.Ordinal))
                        : null
                );
            application.Report(
                Problems.InvalidRunOption.At(
                    option.Location,
                    $"The run option {option.Key} names '{path}', which is not in the zip.",
                    guess is not null
                        ? $"Write '{guess}'."
                        : application.Advice.Either(
                            "Remove the option: the build writes those that the zip needs.",
                            "Write a path from the zip's root, with forward slashes."
                        )
                )
            );
        }
    }
}
