namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Says what is surprising in a solution, above all why a package is held back.</summary>
internal sealed class ResolutionNotes(
    ResolverInput input,
    IPackageProvider provider,
    List<Package> decided
)
{
    private readonly DiagnosticLog _log = input.Request.Context.Log;
    private readonly string _engine = input.Policy.Engine.Name;
    private readonly HeldBackReasons _heldBack = new(input);
    private readonly ILookup<Package, Dependency> _demands = decided
        .SelectMany(package => package.Tried[package.Chosen])
        .ToLookup(each => each.Package);

    public async Task ReportAsync()
    {
        foreach (var package in decided.Where(each => input.Policy.Owned(each.Name) is null))
        {
            if (package.Base is null)
            {
                ReportChoice(package);
                ReportHeldBack(package);
            }
            else
            {
                await CheckExtraAsync(package);
            }
        }
    }

    /// <summary>Only the project's own extras: those of another package cannot be mended.</summary>
    private async Task CheckExtraAsync(Package package)
    {
        var (release, extra) = (package.Chosen, package.Extra);
        var (metadata, _) = await provider.DetailsAsync(release, package.Location);
        var line = input.Policy.Requirements.FirstOrDefault(each =>
            each.Name == package.Name && each.Requirement.Extras.Contains(extra)
        );
        if (line is null || metadata is null || metadata.HasExtra(extra, input.Request.Environment))
        {
            return;
        }

        var fix = metadata.Extras.Any()
            ? $"It has {Wording.List(metadata.Extras)}."
            : "It has none: remove the extra.";
        _log.Report(
            Problems.UnknownExtra.At(line.Location, $"{release} has no extra '{extra}'.", fix)
        );
    }

    private void ReportChoice(Package package)
    {
        var release = package.Chosen;
        if (release.File?.Yanked is { } reason)
        {
            var quoted = reason.Length > 0 ? $": \"{reason}\"" : "";
            var text = $"{release} was yanked by its publisher{quoted}.";
            _log.Report(
                Problems.YankedVersion.At(package.Location, text, "Move to another version.")
            );
        }

        if (release.File is not { IsWheel: true })
        {
            var instead = release.File is null
                ? $"the copy in {_engine} is used"
                : $"pip built one from {release.File.FileName}";
            var text = $"{release} has no wheel for the target, so {instead}.";
            _log.Report(Problems.LacksWheel.At(package.Location, text, ""));
        }
    }

    /// <summary>Says nothing when a requirement asks for the older version.</summary>
    private void ReportHeldBack(Package package)
    {
        var chosen = package.Chosen;
        if (input.LockedVersion(package.Name) == chosen.Version)
        {
            return;
        }

        var newer = package.Where(each =>
            each.Version > chosen.Version && !each.Version.IsPrerelease
        );
        newer &= package.Matching(input.ProjectVersions(package.Name));
        var wanted = _demands[package].Aggregate(newer, (all, each) => all & each.Versions);
        var reasons = wanted
            .From(package.Releases)
            .Select(release => _heldBack.For(package, release))
            .OfType<HeldBackReason>()
            .ToList();

        // While the runtime holds a package back, a newer glibc would not help.
        var byRuntime = reasons.Find(each => each.Problem == Problems.HeldBackByRuntime);
        if ((byRuntime ?? reasons.FirstOrDefault()) is { } reason)
        {
            var text = $"{chosen} is used, not {reason.Release.Version}: {reason.Text}.";
            _log.Report(reason.Problem.At(package.Location, text, reason.Fix));
        }
    }
}
