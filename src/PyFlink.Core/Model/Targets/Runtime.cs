namespace PyFlink.Core.Model.Targets;

/// <summary>A Python package that the runtime has installed.</summary>
/// <param name="Owned">The runtime works only with this very version, so the package is never bundled.</param>
/// <param name="Range">What the owned packages require of it, as a specifier, or null.</param>
internal sealed record RuntimePackage(string Name, string Version, bool Owned, string? Range, IReadOnlyList<string> Imports);

/// <summary>What a service runs an application on.</summary>
/// <param name="Version">As the project writes it: 1.20 or 3.5.0.</param>
/// <param name="JavaFullVersion">As Java's <c>java.version</c> gives it.</param>
internal abstract record Runtime(string Version, Version PythonVersion, string JavaFullVersion)
{
    /// <summary>For messages: "Flink 1.20".</summary>
    public abstract string Name { get; }

    public virtual IReadOnlyList<RuntimePackage> PythonPackages => [];

    /// <summary>Packages that an application must not ask for, and that are left out when another package requires them.</summary>
    public virtual IReadOnlyList<string> ForbiddenPackages => [];

    /// <summary>Where the service unpacks the application, if requirements may name that path.</summary>
    public virtual string? MountPath => null;

    /// <summary>Whether the runtime has an artifact's classes, at any version.</summary>
    public abstract bool Provides(string group, string artifact);
}
