using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Has the user's pip build a wheel, and keeps it only if it runs on the target.</summary>
internal sealed class SourceBuilder(
    Machine machine,
    PackageSources sources,
    Downloader downloader,
    WheelTags tags
)
{
    private const string NoteKind = "built-wheels";
    private const int ShownLines = 15;

    public async Task<Fetched> BuildAsync(
        PackageFile source,
        Fetched archive,
        Location location,
        CancellationToken cancellation
    )
    {
        DiagnosticException Failure(string reason, string fix = "Use a version that has a wheel") =>
            Problems.SourceBuildFailed.Exception(
                location,
                $"{source.Package} has no wheel for the target, "
                    + $"only source code (the sdist {source.FileName}), and {reason}",
                $"{fix}, or run `pip wheel --no-deps {source.Package}` in a "
                    + "manylinux container and put the result in a PythonWheelhouse."
            );

        var key = $"{archive.Sha256} {tags}";
        var note = downloader.Cache.ReadNote(NoteKind, key);
        if (note is [var sha256, var file] && downloader.FindCached(sha256, file) is { } cached)
        {
            return new(cached, sha256, archive.Url);
        }

        var pip = await FindPipAsync(cancellation)
            ?? throw Failure("there is no pip to build it with.", "Put Python and pip on the PATH");
        using var folder = new ScratchFolder();

        // pip reads a path as a requirement, so a ; or a [ in a folder's name would mislead it.
        File.Copy(archive.Path, folder[source.FileName]);
        pip = pip with { WorkingFolder = folder.Path };
        var result = await RunAsync(pip, "./" + source.FileName, cancellation);
        var wheels = result.ExitCode == 0 ? new DirectoryInfo(folder.Path).GetFiles("*.whl") : [];
        if (wheels is not [var wheel])
        {
            var output = result.Errors.Length > 0 ? result.Errors : result.Output;
            var lines = TextFile.Lines(output).Where(line => line.Trim().Length > 0);
            var quoted = string.Concat(lines.TakeLast(ShownLines).Select(line => "\n  | " + line));
            throw Failure($"pip could not build it:{quoted}");
        }

        // A plain linux tag means that it was compiled against this machine's glibc.
        var name = DistributionName.Parse(wheel.Name);
        if (name is null || name.Name != source.Package || tags.Rank(name) is null)
        {
            throw Failure(
                $"pip made '{wheel.Name}' of it, "
                    + $"which is not a wheel of {source.Package} for {tags}."
            );
        }

        var built = downloader.Cache.Add(wheel.FullName);
        downloader.Cache.WriteNote(NoteKind, key, built.Sha256, wheel.Name);
        return built;
    }

    /// <summary>Each is tried, since those of pyenv and Windows may be mere stubs.</summary>
    private async Task<ChildProcess?> FindPipAsync(CancellationToken cancellation)
    {
        var exact = $"python{tags.Python.ToString(2)}";
        foreach (var name in new[] { exact, "pip3", "pip", "python3", "python", "py" })
        {
            if (machine.FindProgram(name) is not { } path)
            {
                continue;
            }

            string[] arguments = name is "pip3" or "pip" ? [] : ["-m", "pip"];
            var probe = new ChildProcess(machine, path, [.. arguments, "--version"]);
            if (await probe.RunAsync(cancellation) is { ExitCode: 0 })
            {
                return new(machine, path, arguments);
            }
        }

        return null;
    }

    /// <summary>Where our sources lack the build tools, those beside pip may do.</summary>
    private async Task<ProcessResult> RunAsync(
        ChildProcess pip,
        string archive,
        CancellationToken cancellation
    )
    {
        var build = pip with
        {
            Arguments =
            [
                .. pip.Arguments,
                "wheel",
                "--no-deps",
                "--no-cache-dir",
                "--ignore-requires-python",
                "--wheel-dir",
                ".",
                archive,
            ],
            Variables = new Dictionary<string, string?>(sources.PipVariables(downloader.IsOffline))
            {
                ["PYTHONIOENCODING"] = "utf-8",
                ["PIP_NO_INPUT"] = "1",
                ["PIP_DISABLE_PIP_VERSION_CHECK"] = "1",
                ["SOURCE_DATE_EPOCH"] = "318211200",
            },
        };
        var isolated = await build.RunAsync(cancellation);
        if (isolated.ExitCode == 0)
        {
            return isolated;
        }

        var retry = build with { Arguments = [.. build.Arguments, "--no-build-isolation"] };
        var unisolated = await retry.RunAsync(cancellation);
        return unisolated.ExitCode == 0 ? unisolated : isolated;
    }
}
