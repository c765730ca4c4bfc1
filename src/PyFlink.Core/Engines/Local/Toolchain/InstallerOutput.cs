namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Boils what uv and pip print down to a few lines of progress, and any reasons.</summary>
internal static class InstallerOutput
{
    private const int ShownSteps = 6;
    private const int ShownReasons = 16;

    /// <returns>Null on success, else lines of the complaint, each after a line break.</returns>
    public static async Task<string?> RunAsync(
        ChildProcess installer,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        var errors = new List<string>();
        var steps = 0;
        bool ShowProgress(string line)
        {
            var word = line.Trim().Split(' ')[0];
            var isStep = word is "Downloading" or "Building";
            var isStage = word is "Resolved" or "Installed";
            if (isStage || (isStep && Interlocked.Increment(ref steps) <= ShownSteps))
            {
                say("  " + Passwords.Hide(line.Trim()));
            }

            return isStep || isStage || word is "Downloaded" or "Built" or "";
        }

        void OnError(string line)
        {
            if (!ShowProgress(line))
            {
                errors.Add(line);
            }
        }

        var exitCode = await installer.RunAsync(line => ShowProgress(line), OnError, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (exitCode == 0)
        {
            return null;
        }

        // A failed build names its package first and its cause last.
        List<string> shown =
            errors.Count > ShownReasons
                ? [.. errors[..4], "...", .. errors[^(ShownReasons - 5)..]]
                : errors;
        return string.Concat(shown.Select(line => "\n  " + line));
    }
}
