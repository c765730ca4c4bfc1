using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// How the runtime's own packages bear on a project. Bundled packages come first on the path, so
/// those that the runtime owns stay at its versions and out of the zip, and its others should stay
/// within the ranges that it needs.
/// </summary>
internal sealed class RuntimePolicy
{
    private readonly Dictionary<string, RuntimePackage> _installed;
    private readonly HashSet<string> _overridden;
    private readonly HashSet<string> _leftOut;
    private readonly PythonRequest _request;

    public RuntimePolicy(PythonRequest request)
    {
        IEnumerable<string> WithBundle(bool value) =>
            request.Requirements.Where(each => each.Bundle == value).Select(each => each.Name);

        _request = request;
        Engine = request.Target.Engine;
        _installed = Engine.PythonPackages.ToDictionary(package => package.Name);
        _overridden = [.. WithBundle(true)];
        _leftOut = [.. Engine.ForbiddenPackages, .. WithBundle(false).Except(_overridden)];
        Requirements = [.. request.Requirements.Where(each => IsBundled(each.Name))];
    }

    public Engine Engine { get; }

    /// <summary>The project's requirements and constraints on what may be bundled.</summary>
    public IReadOnlyList<UserRequirement> Requirements { get; }

    public bool IsBundled(string name) => !IsLeftOut(name) && Find(name) is not { Owned: true };

    /// <summary>The package is taken to be there, at whatever version is required.</summary>
    public bool IsLeftOut(string name) => _leftOut.Contains(name);

    /// <summary>The runtime's version, owned or not, unless the project bundles its own.</summary>
    public PackageVersion? Installed(string name) =>
        Find(name) is { } package ? PackageVersion.Parse(package.Version) : null;

    /// <summary>The one version that a package which the runtime owns can have.</summary>
    public PackageVersion? Owned(string name) =>
        Find(name) is { Owned: true } ? Installed(name) : null;

    public SpecifierSet? Range(string name) =>
        Find(name) is { Owned: false, Range: { } range } ? SpecifierSet.Parse(range) : null;

    /// <summary>Stops at a forbidden package, and warns of one that the runtime replaces.</summary>
    public void CheckRequest(DiagnosticLog log)
    {
        var isEngineReported = false;
        foreach (var asked in _request.Requirements.Where(each => !each.IsConstraint))
        {
            var wantsCopy = !asked.IsImplicit && asked.Bundle is not false;
            if (wantsCopy && Engine.ForbiddenPackages.Contains(asked.Name))
            {
                throw Problems.ForbiddenPackage.Exception(
                    asked.Location,
                    $"{asked.Name} is provided by {Engine.Name}, "
                        + "and a second copy makes runs fail.",
                    "Remove it from the requirements."
                );
            }

            if (Owned(asked.Name) is not { } version)
            {
                continue;
            }

            if (EnginePin.Covers(Engine, _installed[asked.Name]))
            {
                // `pip freeze` lists its libraries too, and one warning will do.
                isEngineReported =
                    isEngineReported || !EnginePin.Check(asked, _request.Target, log);
                continue;
            }

            var file = asked.Files is [{ IsDirect: true } named] ? named : null;
            var isOtherFile = file is not null && file.Name?.Version != version;
            if (isOtherFile || !asked.Requirement.Versions.Contains(version))
            {
                var wanted = file?.FileName ?? asked.Requirement.ToString();
                log.Report(
                    Problems.RuntimeVersionDiffers.At(
                        asked.Location,
                        $"The project asks for {wanted}, but {Engine.Name} "
                            + $"has {asked.Name} {version}, which is used instead.",
                        $"Pin {version}, or none. To ship your own all the same, "
                            + "set Bundle=\"true\" on a PythonPackage for it."
                    )
                );
            }
        }
    }

    /// <summary>Reports a bundled package that the runtime's own may not work with.</summary>
    public void CheckBundled(PinnedPackage package, Location location, DiagnosticLog log)
    {
        if (Range(package.Name) is { } range && !range.Contains(package.Version))
        {
            log.Report(
                Problems.RuntimeRangeExceeded.At(
                    location,
                    $"Nothing resolves without {package.Name} {package.Version}, "
                        + $"but the packages of {Engine.Name} require {range}.",
                    "They will import the bundled version: "
                        + "test your UDFs, or loosen what requires it."
                )
            );
        }

        var isNumpy2 = package.Name == "numpy" && package.Version.Part(0) >= 2;
        var numpy = _installed.GetValueOrDefault("numpy")?.Version;
        if (isNumpy2 && numpy?.StartsWith("1.", StringComparison.Ordinal) is true)
        {
            log.Report(
                Problems.IncompatibleNumpy.At(
                    location,
                    $"numpy {package.Version} would hide the numpy {numpy} of {Engine.Name}, "
                        + "whose pyarrow then fails with \"_ARRAY_API not found\".",
                    "Remove Bundle=\"true\", ask for numpy<2, or move to Flink 2."
                )
            );
        }
    }

    private RuntimePackage? Find(string name) =>
        _overridden.Contains(name) ? null : _installed.GetValueOrDefault(name);
}
