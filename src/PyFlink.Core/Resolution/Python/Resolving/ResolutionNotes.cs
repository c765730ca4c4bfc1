using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Says what is surprising about a solution: above all, why a package is older than the project allows.</summary>
internal sealed class ResolutionNotes(Question question, ICatalog catalog, List<Package> decided)
{
    private readonly DiagnosticLog _log = question.Request.Context.Log;
    private readonly string _engine = question.Policy.Engine.Name;
    private readonly Hindrances _hindrances = new(question);
    private readonly ILookup<Package, Dependency> _demands = decided
        .SelectMany(package => package.Tried[package.Chosen])
        .ToLookup(each => each.Package);

    public async Task ReportAsync()
    {
        foreach (
            var package in decided.Where(package => question.Policy.Owned(package.Name) is null)
        )
        {
            if (package.Base is null)
            {
                ReportChoice(package);
                ReportPassedOver(package);
            }
            else if (
                (await catalog.DetailsAsync(package.Chosen, package.Location)).Metadata is
                { } metadata
            )
            {
                CheckExtra(package, metadata);
            }
        }
    }

    /// <summary>Only the project's own extras: another package's request for one that has been dropped cannot be mended.</summary>
    private void CheckExtra(Package extra, PackageMetadata metadata)
    {
        var asking = question.Policy.Requirements.Where(each =>
            each.Name == extra.Name && each.Requirement.Extras.Contains(extra.Extra)
        );
        if (
            asking.FirstOrDefault() is { } line
            && !metadata.HasExtra(extra.Extra, question.Request.Environment)
        )
        {
            _log.Report(
                Problems.UnknownExtra.At(
                    line.Location,
                    $"{extra.Chosen} has no extra '{extra.Extra}'.",
                    metadata.Extras.Any()
                        ? $"It has {Wording.List(metadata.Extras)}."
                        : "It has none: remove the extra."
                )
            );
        }
    }

    private void ReportChoice(Package package)
    {
        var release = package.Chosen;
        if (release.File?.Yanked is { } reason)
        {
            _log.Report(
                Problems.YankedVersion.At(
                    package.Location,
                    $"{release} was yanked by its publisher{(reason.Length > 0 ? $": \"{reason}\"" : "")}.",
                    "Move to another version."
                )
            );
        }

        if (release.File is not { IsWheel: true })
        {
            var instead = release.File is null
                ? $"the copy in {_engine} is used"
                : $"pip built one from {release.File.FileName}";
            _log.Report(
                Problems.LacksWheel.At(
                    package.Location,
                    $"{release} has no wheel for the target, so {instead}.",
                    ""
                )
            );
        }
    }

    /// <summary>Nothing is said when the reason is only that the project, or another package, wants an older version.</summary>
    private void ReportPassedOver(Package package)
    {
        var (chosen, stated) = (package.Chosen, question.Stated(package.Name));
        var newer = _demands[package]
            .Aggregate(
                package.Where(release =>
                    release.Version > chosen.Version
                    && !release.Version.IsPrerelease
                    && stated.Contains(release.Version)
                ),
                (versions, each) => versions & each.Versions
            );
        if (question.Locked(package.Name) == chosen.Version)
        {
            return;
        }

        // While the runtime holds a package back, a newer glibc would not help.
        var hindered = newer
            .From(package.Releases)
            .Select(release => _hindrances.To(package, release))
            .OfType<Hindrance>()
            .ToList();
        if (
            (
                hindered.Find(each => each.Problem == Problems.HeldBackByRuntime)
                ?? hindered.FirstOrDefault()
            ) is
            { } hindrance
        )
        {
            _log.Report(
                hindrance.Problem.At(
                    package.Location,
                    $"{chosen} is used, not {hindrance.Release.Version}: {hindrance.Reason}.",
                    hindrance.Fix
                )
            );
        }
    }
}
