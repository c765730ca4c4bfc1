using PyFlink.Core.Frontends.Klio.Editing;

namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>Makes the image install the system packages that setup.py did, before pip may need them to build something.</summary>
internal static class SystemPackagesStep
{
    /// <summary>Klio's template keeps a slot for the user's steps above a banner with these words.</summary>
    private const string Banner = "DO NOT EDIT BELOW THIS LINE";

    public static Dockerfile Apply(Dockerfile file, IReadOnlyList<AptCommand> installs)
    {
        var present = file
            .Steps.SelectMany(step => step.Commands())
            .Select(command => AptCommand.Read(command.ConvertAll(word => word.Value)))
            .SelectMany(apt => apt?.Verb == "install" ? apt.Packages.Select(AptCommand.NameOf) : [])
            .ToHashSet();
        bool IsNew(string package) => present.Add(AptCommand.NameOf(package));

        var commands = installs
            .GroupBy(apt => string.Join(' ', apt.Options))
            .Select(alike =>
                alike.First() with
                {
                    Packages = [.. alike.SelectMany(apt => apt.Packages).Where(IsNew)],
                }
            )
            .Where(apt => apt.Packages.Count > 0)
            .ToList();
        if (commands is [])
        {
            return file;
        }

        string[] line = [$"RUN apt-get update && {string.Join(" && ", commands)}"];
        var requirements = PipStep.In(file.Steps).First(step => step.InstallsRequirements).Run;
        var banner = file.Text.IndexOf(Banner, StringComparison.Ordinal);
        var first = file.Steps.Find(step =>
            step.Start == requirements.Start
            || Dockerfile.Copies(step, JobRequirements.FileName)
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
