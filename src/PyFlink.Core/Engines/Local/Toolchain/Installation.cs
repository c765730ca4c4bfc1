namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>What to install, in terms that uv and pip share.</summary>
internal sealed record Installation(IReadOnlyList<string> Requirements)
{
    public IReadOnlyList<string> Options { get; init; } = [];

    public IReadOnlyList<string> Constraints { get; init; } = [];

    /// <summary>Limits on the tools that build an sdist.</summary>
    public IReadOnlyList<string> BuildConstraints { get; init; } = [];

    /// <summary>
    /// The arguments, for an installer that works in <paramref name="scratch"/>. Files go by
    /// relative names, because uv splits their paths at spaces and pip reads them as URLs.
    /// </summary>
    public string[] Arguments(ScratchFolder scratch)
    {
        // A URL may hold a password, which an argument would show to every user.
        var hasUrl = Requirements.ToLookup(text => text.Contains("://", StringComparison.Ordinal));
        return
        [
            .. Options,
            .. FileOption(scratch, "constraint", Constraints),
            .. FileOption(scratch, "requirement", [.. hasUrl[true]]),
            "--",
            .. hasUrl[false],
        ];
    }

    /// <summary>An option with a file of these lines, or nothing when there are none.</summary>
    public static string[] FileOption(
        ScratchFolder scratch,
        string option,
        IReadOnlyList<string> lines
    )
    {
        File.WriteAllLines(scratch[option + ".txt"], lines);
        return lines.Count == 0 ? [] : ["--" + option, option + ".txt"];
    }
}
