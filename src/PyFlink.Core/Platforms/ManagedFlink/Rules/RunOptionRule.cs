using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>
/// The run options are ones that the service supports, and name what the zip holds.
/// </summary>
internal sealed class RunOptionRule : IRule<Application>
{
    public static readonly string[] Supported = ["python", "jarfile", "pyFiles", "pyArchives"];

    public void Check(Application application)
    {
        var group = application.Properties.Groups.FirstOrDefault(each =>
            each.Id == PropertyGroups.RunOptions
        );
        var hasEntry = group?.Properties.ContainsKey("python") == true;
        if (!hasEntry && application.KnowsProperties)
        {
            application.Report(
                Problems.InvalidRunOption,
                group?.Location ?? application.Location,
                "No run option names the entry script.",
                $"Set python in the property group {PropertyGroups.RunOptions}."
            );
        }
        else if (!hasEntry)
        {
            application.Report(
                Problems.InvalidRunOption,
                application.Location,
                "The zip has no Python script to start.",
                "Check that it is the right file."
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
                var cause = $"The service does not support the run option '{option.Key}'.";
                application.Report(
                    Problems.InvalidRunOption,
                    option.Location,
                    cause,
                    KeyRemedy(option.Key)
                );
            }
        }
    }

    private static string KeyRemedy(string key)
    {
        var isFlinks = key is "pyModule" or "pyExecutable" or "pyRequirements";
        return !isFlinks && Spelling.Nearest(key, Supported) is [var nearest, ..]
            ? $"Did you mean '{nearest}'?"
            : $"Remove it: there are only {Wording.List(Supported)}, "
                + "and all that the job needs must be in the zip.";
    }

    private static void JudgePaths(Application application, RuntimeProperty option)
    {
        var paths = application.PathsOf(option.Key);
        if (option.Key is "python" or "jarfile" && paths.Count > 1 && application.KnowsProperties)
        {
            application.Report(
                Problems.InvalidRunOption,
                option.Location,
                $"The run option {option.Key} takes one file, and not '{option.Value}'.",
                option.Key == "jarfile"
                    ? "Merge the jars into one."
                    : "Name the one script that starts the job."
            );
        }

        foreach (var path in paths.Where(path => application.Find(path) is null))
        {
            if (option.Key != "pyFiles" || !application.HasFolder(path))
            {
                application.Report(
                    Problems.InvalidRunOption,
                    option.Location,
                    $"The run option {option.Key} names '{path}', which is not in the zip.",
                    PathRemedy(application, option.Key, path)
                );
            }
        }
    }

    private static string PathRemedy(Application application, string key, string path)
    {
        var wanted = Path.GetFileName(path.Replace('\\', '/').Trim('/'));
        var names = application.OwnFiles.ConvertAll(file => file.Name);
        var guess = names.Find(name =>
            Path.GetFileName(name).Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
        if (key == "jarfile")
        {
            guess ??= names.Find(name => name.EndsWith(".jar", StringComparison.Ordinal));
        }

        return guess is not null
            ? $"Write '{guess}'."
            : application.Advice.Either(
                "Remove the option: the build writes those that the zip needs.",
                "Write a path from the zip's root, with forward slashes."
            );
    }
}
