using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Flink;

/// <summary>The Flink that the interpreter named by <c>LocalPython</c> has.</summary>
internal static class InstalledFlink
{
    /// <summary>Finds the package without importing it, which would take seconds.</summary>
    private const string PrintFolder = "import importlib.util as util; "
        + "print(util.find_spec('pyflink').submodule_search_locations[0])";

    private static readonly string[] InEnvironment =
        ["bin/python", "Scripts/python.exe", "python.exe"];

    /// <summary>The jars that hold its Java API. None, unless it has this major version.</summary>
    public static async Task<string[]> ApiJarsAsync(BuildContext context, FlinkRuntime runtime,
        CancellationToken cancellation)
    {
        if (Interpreter(context) is not { } python
            || await LibraryFolderAsync(context.Machine, python, cancellation) is not { } folder)
        {
            return [];
        }

        var version = FormattableString.Invariant($"{runtime.Number.Major}.*");
        var core = Directory.GetFiles(folder, $"flink-dist-{version}.jar");
        var table = Directory.GetFiles(folder, $"flink-table-api-java-uber-{version}.jar");
        return core is [_] && table is [_] ? [.. core, .. table] : [];
    }

    private static string? Interpreter(BuildContext context)
    {
        if (context.Project["LocalPython"].Text is not { } name)
        {
            return null;
        }

        var path = context.Project.FullPath(context.Machine.ExpandHome(name));
        var candidates = InEnvironment.Select(each => Path.Combine(path, each)).Prepend(path);
        return candidates.FirstOrDefault(File.Exists) ?? context.Machine.FindProgram(name);
    }

    private static async Task<string?> LibraryFolderAsync(Machine machine, string python,
        CancellationToken cancellation)
    {
        // In an empty folder, no module of the user's passes for pyflink.
        using var scratch = new ScratchFolder();
        var probe = new ChildProcess(machine, python, ["-E", "-X", "utf8", "-c", PrintFolder])
        {
            WorkingFolder = scratch.Path,
        };
        try
        {
            var result = await probe.RunAsync(cancellation);
            var folder = Path.Combine(result.Output.Trim().Split('\n')[^1], "lib");
            var isFound = result.ExitCode == 0 && Path.IsPathRooted(folder);
            return isFound && Directory.Exists(folder) ? folder : null;
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.MissingProgram))
        {
            // A build needs no Python. Running the job says what is wrong with this one.
            return null;
        }
    }
}
