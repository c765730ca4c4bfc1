using PyFlink.Core.Frontends.Klio.Editing;

namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>Installs setup.py's system packages, before pip may need them for a build.</summary>
internal static class SystemPackagesStep
{
    /// <summary>Klio's template has a slot for the user's steps above these words.</summary>
    private const string Banner = "DO NOT EDIT BELOW THIS LINE";

    public static Dockerfile Apply(Dockerfile file, IReadOnlyList<AptCommand> installs)
    {
        var present = file
            .Steps.SelectMany(step => step.Commands())
            .Select(command => AptCommand.Read(command.ConvertAll(word => word.Value)))
            .SelectMany(apt => apt?.Verb == "install" ? apt.Packages.Select(AptCommand.NameOf) : [])
            .ToHashSet();
        var commands = new List<AptCommand>();
        foreach (var alike in installs.GroupBy(apt => string.Join(' ', apt.Options)))
        {
            var packages = alike.SelectMany(apt => apt.Packages);
            var added = packages.Where(name => present.Add(AptCommand.NameOf(name))).ToList();
            if (added.Count > 0)
            {
                commands.Add(alike.First() with { Packages = added });
            }
        }

        if (commands is [])
        {
            return file;
        }

        string[] line = [$"RUN apt-get update && {string.Join(" && ", commands)}"];
        var requirements = file.RequirementsInstall!.Run;
        var banner = file.Text.IndexOf(Banner, StringComparison.Ordinal);
        var first = file.Steps.Find(step =>
            step.Copies(JobRequirements.FileName)
            || step == file.SourceCopy
            || PipStep.In([step]).Any()
            || step is { Keyword: "USER", Words: [{ Value: not ("root" or "0") }] }
        )!;
        var hasSlot =
            banner > first.Start
            && banner < requirements.Start
            && !file.Steps.Exists(step => step.Keyword == "USER" && step.Start < banner)
            && !file.All.Exists(step => step.Start <= banner && banner < step.End);
        return hasSlot
            ? file.InsertAt(StartOfComment(file.Text, banner), line)
            : file.Insert(first, line);
    }

    private static int StartOfComment(string text, int offset)
    {
        var start = text.LineStart(offset);
        while (start > 0 && text.LineAt(start - 1).StartsWith('#'))
        {
            start = text.LineStart(start - 1);
        }

        return start;
    }
}
