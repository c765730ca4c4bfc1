using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Starts uv with its files in our cache, and deaf to the user's own use of it.</summary>
internal sealed class Uv(BuildContext context, string program)
{
    /// <summary>The oldest minor version of Python 3 that uv fully supports.</summary>
    public const int OldestPython = 8;

    // These say how to reach the network. Other UV_ variables could change what goes where.
    private static readonly string[] KeptVariables =
    [
        "UV_HTTP_",
        "UV_CONCURRENT_",
        "UV_KEYRING_PROVIDER",
        "UV_ASTRAL_MIRROR_URL",
        "UV_PYTHON_INSTALL_MIRROR",
        "UV_PYTHON_DOWNLOADS",
    ];

    /// <param name="more">Addresses go here: arguments would show passwords to every user.</param>
    public ChildProcess Command(string[] arguments, Dictionary<string, string?> more)
    {
        var variables = LocalPython.CleanVariables;
        foreach (var name in context.Machine.Variables.Keys.Where(IsStray))
        {
            variables[name] = null;
        }

        var folder = Path.Combine(context.CacheFolder, "toolchain", "uv");
        variables["UV_CACHE_DIR"] = Path.Combine(folder, "cache");
        variables["UV_PYTHON_INSTALL_DIR"] = Path.Combine(folder, "python");
        variables["UV_OFFLINE"] = context.Project[RestoreProperties.FlinkOffline].Flag()
            ? "1"
            : null;
        variables["UV_SYSTEM_CERTS"] = "1";
        variables["UV_NO_WRAP"] = "1";
        variables["NO_COLOR"] = "1";
        foreach (var (name, value) in more)
        {
            variables[name] = value;
        }

        return new(context.Machine, program, arguments)
        {
            Variables = variables,
            WorkingFolder = Directory.CreateDirectory(folder).FullName,
        };
    }

    private static bool IsStray(string name) =>
        name.StartsWith("UV_", StringComparison.OrdinalIgnoreCase)
        && !KeptVariables.Any(kept => name.StartsWith(kept, StringComparison.OrdinalIgnoreCase));
}
