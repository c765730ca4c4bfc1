using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Picks, from the files of one version, the one for the target, or says why there is none.</summary>
/// <param name="hasAllowedHash">Whether a file is known to match the project's <c>--hash</c> options.</param>
internal sealed class ReleasePicker(
    WheelTags tags,
    PipOptions options,
    Func<PackageFile, bool> hasAllowedHash
)
{
    /// <param name="files">Those of wheelhouses come first, and win a tie.</param>
    /// <param name="isPinned">The project or the lock file names this very version, so that being yanked does not rule it out.</param>
    public Release Pick(List<PackageFile> files, bool isPinned)
    {
        var (name, version) = (files[0].Package, files[0].Name!.Version);
        Release Unusable(Obstacle obstacle) => new(name, version, null) { Obstacle = obstacle };

        var published = files.FindAll(file => file.Yanked is null || isPinned);
        if (published.Count == 0)
        {
            return Unusable(
                new(
                    Problems.PackageNotFound,
                    "was yanked",
                    "A yanked version is used only when the project pins it with ==."
                )
            );
        }

        if (version.IsPrerelease && options.OnlyFinal.Covers(name, options.Prereleases))
        {
            return Unusable(
                new(Problems.PackageNotFound, "is a pre-release", "Remove --only-final.")
            );
        }

        var runnable = published.FindAll(file =>
            file.RequiresPython is null
            || SpecifierSet.ParseLeniently(file.RequiresPython).AllowsPython(tags.Python)
        );
        if (runnable.Count == 0)
        {
            return Unusable(NeedsPython(published[0].RequiresPython!));
        }

        var wheels = runnable.FindAll(file =>
            file.IsWheel && (file.IsDirect || !options.NoBinary.Covers(name, options.OnlyBinary))
        );
        if (BestWheel(wheels) is { } best)
        {
            return new(name, version, best);
        }

        // A project that publishes compiled wheels for Linux would, if built here, give one for this machine.
        var isCompiled = wheels.Exists(wheel =>
            Array.Exists(wheel.Name!.Platforms, platform =>
                platform.Contains("linux", StringComparison.Ordinal)
            )
        );
        var source =
            isCompiled || options.OnlyBinary.Covers(name, options.NoBinary)
                ? null
                : runnable.Find(file => !file.IsWheel);
        return new(name, version, source)
        {
            Obstacle = LacksWheel(wheels, runnable),
            IsLastResort = source is not null,
        };
    }

    public Obstacle NeedsPython(string requiresPython) =>
        new(
            Problems.NoUsableWheel,
            $"needs Python {requiresPython.Trim()}, and the target has {tags.Python}",
            "Use an older version, or a runtime with a newer Python."
        );

    private PackageFile? BestWheel(List<PackageFile> wheels)
    {
        var fitting = wheels.FindAll(wheel => tags.Rank(wheel.Name!, wheel.IsDirect) is not null);
        return fitting.Count < 2
            ? fitting.FirstOrDefault()
            : fitting.Order(Comparer<PackageFile>.Create(ComparePreference)).First();
    }

    /// <summary>pip's order: an allowed hash, not yanked, the best tag, the highest build.</summary>
    private int ComparePreference(PackageFile a, PackageFile b)
    {
        var order = hasAllowedHash(b).CompareTo(hasAllowedHash(a));
        order = order != 0 ? order : (a.Yanked is not null).CompareTo(b.Yanked is not null);
        order = order != 0 ? order : tags.Rank(a.Name!)!.Value - tags.Rank(b.Name!)!.Value;
        order = order != 0 ? order : b.Name!.BuildNumber.CompareTo(a.Name!.BuildNumber);
        return order != 0 ? order : string.CompareOrdinal(b.Name!.Build, a.Name!.Build);
    }

    /// <param name="wheels">Those of <paramref name="files"/> that the project allows.</param>
    private Obstacle LacksWheel(List<PackageFile> wheels, List<PackageFile> files)
    {
        static Obstacle Lacks(string text, string fix) =>
            new(Problems.NoUsableWheel, text, fix) { IsForWantOfWheel = true };

        if (wheels.Count == 0)
        {
            return files.Exists(file => file.IsWheel)
                ? new(
                    Problems.NoUsableWheel,
                    "may only be built from source",
                    "Remove --no-binary."
                )
                : Lacks(
                    "has no wheel, only source code (an sdist)",
                    "Pin it to have pip build it, unless --only-binary forbids that."
                );
        }

        var (text, fix) = wheels is [{ IsDirect: true } named]
            ? (
                $"is named as '{named.FileName}', which does not run on {tags}",
                "Name the wheel that was built for the target."
            )
            : ($"has no wheel for {tags}", "Use another version.");
        if (wheels.Select(wheel => tags.GlibcNeeded(wheel.Name!)).Min() is { } glibc)
        {
            return Lacks(
                $"needs glibc {glibc}, and {text}",
                $"If the service has that glibc, set <GlibcVersion>{glibc}</GlibcVersion>."
            );
        }

        return wheels.Find(wheel => tags.Rank(wheel.Name!, named: true) is not null) is { } plain
            ? Lacks(
                text,
                $"'{plain.FileName}' promises no glibc version: if it was built for the service, require it by its path."
            )
            : Lacks(text, fix);
    }
}
