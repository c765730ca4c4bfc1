using System.Reflection;
using System.Runtime.InteropServices;

namespace PyFlink.Testing;

/// <summary>
/// Every package, packed once for all the tests, with a package cache and a home that are theirs
/// alone.
/// </summary>
public sealed class PackedSdk : IAsyncLifetime
{
    public static string DotnetFolder { get; } =
        Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());

    public static string Dotnet { get; } =
        Path.Combine(DotnetFolder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");

    internal TempFolder Folder { get; } = new();

    public string Packages => Folder["packages"];

    /// <summary>This machine, less what the `dotnet test` around us has set.</summary>
    internal static Machine OuterMachine()
    {
        var machine = Machine.Current();
        var variables = machine
            .Variables.Where(pair =>
                !pair.Key.TrimStart('_').StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)
            )
            .ToDictionary();
        variables["MSBUILDDISABLENODEREUSE"] =
            variables["DOTNET_NOLOGO"] =
            variables["DOTNET_CLI_TELEMETRY_OPTOUT"] =
                "1";
        variables["DOTNET_CLI_UI_LANGUAGE"] = "en";
        return machine with { Variables = variables };
    }

    public async ValueTask InitializeAsync()
    {
        // The project that uses this references the packages' projects, so they are built already.
        var configuration = typeof(PackedSdk)
            .Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!
            .Configuration;
        string[] arguments =
        [
            "pack",
            Checkout.PathOf("build/Packages.slnf"),
            "--no-build",
            "-c",
            configuration,
            "-o",
            Packages,
        ];
        await new ChildProcess(OuterMachine(), Dotnet, arguments).SucceedAsync();
    }

    public ValueTask DisposeAsync()
    {
        Folder.Dispose();
        return default;
    }
}
