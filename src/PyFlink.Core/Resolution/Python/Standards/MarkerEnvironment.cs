using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>What markers are evaluated against: always the target, never the machine that builds.</summary>
internal sealed record MarkerEnvironment(Version Python, string Machine)
{
    /// <summary>The extra whose requirements are being read, or "".</summary>
    public string Extra { get; init; } = "";

    /// <summary>The dependency groups chosen from a pylock.toml.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>A variable's value, or null when there is no such variable. The target's kernel is not known.</summary>
    public string? this[string variable] =>
        variable switch
        {
            "python_version" => Python.ToString(2),
            "python_full_version" or "implementation_version" => Python.ToString(3),
            "os_name" => "posix",
            "sys_platform" => "linux",
            "platform_system" => "Linux",
            "platform_machine" => Machine,
            "platform_python_implementation" or "python_implementation" => "CPython",
            "implementation_name" => "cpython",
            "platform_release" or "platform_version" or "extras" => "",
            "dependency_groups" => string.Join(' ', Groups),
            "extra" => Extra,
            _ => null,
        };

    public static MarkerEnvironment Of(Target target) =>
        new(target.PythonVersion, target.ArchitectureName);
}
