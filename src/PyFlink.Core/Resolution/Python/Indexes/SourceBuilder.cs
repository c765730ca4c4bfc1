using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Makes a wheel of a source archive with the user's pip, and accepts it only if it runs on the target.</summary>
internal sealed class SourceBuilder(
    Machine machine,
    PackageSources sources,
    Downloader downloader,
    WheelTags tags
)
{
    private const string NoteKind = "built-wheels";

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
                $"{source.Package} has no wheel for the target, only source code (the sdist {source.FileName}), and {reason}",
                $"{fix}, or run `pip wheel --no-deps {source.Package}` in a manylinux container and put the result in a PythonWheelhouse."
            );

        var key = $"{archive.Sha256} {tags}";
        if (
            downloader.Cache.ReadNote(NoteKind, key) is [var sha256, var fileName]
            && downloader.FindCached(sha256, fileName) is { } cached
        )
        {
            return new(cached, sha256, archive.Url);
        }

        var pip = await FindPipAsync(cancellation)
            ?? throw Failure("there is no pip to build it with.", "Put Python and pip on the PATH");
        using var folder = new ScratchFolder();

        // pip reads a path as a requirement, so a semicolon or a bracket in a folder's name would mislead it.
        File.Copy(archive.Path, folder[source.FileName]);
        var result = await RunAsync(
            pip with
            {
                WorkingFolder = folder.Path,
            },
            "./" + source.FileName,
            cancellation
        );
        if (
            result.ExitCode != 0
            || new DirectoryInfo(folder.Path).GetFiles("*.whl") is not [var wheel]
        )
        {
            var lines = TextFile
                .Lines(result.Errors.Length > 0 ? result.Errors : result.Output)
                .Where(line => line.Trim().Length > 0)
                .TakeLast(15);
            throw Failure(
                $"pip could not build it:{string.Concat(lines.Select(line => "\n  | " + line))}"
            );
        }

        // A plain linux tag means that it was compiled against this machine's glibc.
        if (
            DistributionName.Parse(wheel.Name) is not { } name
            || name.Name != source.Package
            || tags.Rank(name) is null
        )
        {
            throw Failure(
                $"pip made '{wheel.Name}' of it, which is not a wheel of {source.Package} for {tags}."
            );
        }

        var built = downloader.Cache.Add(wheel.FullName);
        downloader.Cache.WriteNote(NoteKind, key, built.Sha256, wheel.Name);
        return built;
    }

    /// <summary>Each is tried, because pyenv and Windows put programs on the PATH that only say that Python is missing.</summary>
    private async Task<ChildProcess?> FindPipAsync(CancellationToken cancellation)
    {
        foreach (
            var name in new[]
            {
                $"python{tags.Python.ToString(2)}",
                "pip3",
                "pip",
                "python3",
                "python",
                "py",
            }
        )
        {
            string[] arguments = name.StartsWith("pip", StringComparison.Ordinal)
                ? []
                : ["-m", "pip"];
            if (
                machine.FindProgram(name) is { } path
                && (
                    await new ChildProcess(machine, path, [.. arguments, "--version"]).RunAsync(
                        cancellation
                    )
                ).ExitCode == 0
            )
            {
                return new(machine, path, arguments);
            }
        }

        return null;
    }

    /// <summary>pip first fetches the build tools from our sources. Where they lack them, those installed beside pip may do.</summary>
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
        var unisolated = build with { Arguments = [.. build.Arguments, "--no-build-isolation"] };
        return
            isolated.ExitCode != 0
            && await unisolated.RunAsync(cancellation) is { ExitCode: 0 } second
            ? second
            : isolated;
    }
}
