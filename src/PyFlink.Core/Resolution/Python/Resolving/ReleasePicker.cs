using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Picks the target's file from those of one version, or says why there is none.</summary>
/// <param name="hasAllowedHash">Whether a file is known to match a <c>--hash</c> option.</param>
internal sealed class ReleasePicker(
    WheelTags tags,
    PipOptions options,
    Func<PackageFile, bool> hasAllowedHash
)
{
    /// <param name="files">Those of wheelhouses come first, and win a tie.</param>
    /// <param name="isPinned">This very version is asked for, so it may be yanked.</param>
    public Release Pick(List<PackageFile> files, bool isPinned)
    {
        var (name, version) = (files[0].Package, files[0].Name!.Version);
        Release Unusable(UnavailableReason reason) =>
            new(name, version, null) { Unavailable = reason };

        var published = files.FindAll(file => file.Yanked is null || isPinned);
        if (published.Count == 0)
        {
            var fix = "A yanked version is used only when the project pins it with ==.";
            return Unusable(new(Problems.PackageNotFound, "was yanked", fix));
        }

        if (version.IsPrerelease && options.OnlyFinal.Covers(name, options.Prereleases))
        {
            return Unusable(
                new(Problems.PackageNotFound, "is a pre-release", "Remove --only-final.")
            );
        }

        var runnable = published.FindAll(AllowsPython);
        if (runnable.Count == 0)
        {
            return Unusable(NeedsPython(published[0].RequiresPython!));
        }

        var noBinary = options.NoBinary.Covers(name, options.OnlyBinary);
        var wheels = runnable.FindAll(file => file.IsWheel && (file.IsDirect || !noBinary));
        if (BestWheel(wheels) is { } best)
        {
            return new(name, version, best);
        }

        // Building a package that has compiled wheels for Linux would give one for this machine.
        var isCompiled = wheels
            .SelectMany(wheel => wheel.Name!.Platforms)
            .Any(platform => platform.Contains("linux", StringComparison.Ordinal));
        var mayBuild = !isCompiled && !options.OnlyBinary.Covers(name, options.NoBinary);
        var source = mayBuild ? runnable.Find(file => !file.IsWheel) : null;
        return new(name, version, source)
        {
            Unavailable = wheels.Count == 0 ? NoWheelAllowed(runnable) : NoWheelFits(wheels),
            IsLastResort = source is not null,
        };
    }

    public UnavailableReason NeedsPython(string requiresPython) =>
        new(
            Problems.NoUsableWheel,
            $"needs Python {requiresPython.Trim()}, and the target has {tags.Python}",
            "Use an older version, or a runtime with a newer Python."
        );

    private bool AllowsPython(PackageFile file) =>
        file.RequiresPython is null
        || SpecifierSet.ParseLeniently(file.RequiresPython).AllowsPython(tags.Python);

    private PackageFile? BestWheel(List<PackageFile> wheels)
    {
        var fitting = wheels.FindAll(wheel => tags.Rank(wheel.Name!, wheel.IsDirect) is not null);
        return fitting.Count < 2
            ? fitting.FirstOrDefault()
            : fitting.Order(Comparer<PackageFile>.Create(ComparePreference)).First();
    }

    /// <summary>pip's order: allowed hash, not yanked, best tag, highest build.</summary>
    private int ComparePreference(PackageFile a, PackageFile b)
    {
        var order = hasAllowedHash(b).CompareTo(hasAllowedHash(a));
        order = order != 0 ? order : (a.Yanked is not null).CompareTo(b.Yanked is not null);
        order = order != 0 ? order : tags.Rank(a.Name!)!.Value - tags.Rank(b.Name!)!.Value;
        order = order != 0 ? order : b.Name!.BuildNumber.CompareTo(a.Name!.BuildNumber);
        return order != 0 ? order : string.CompareOrdinal(b.Name!.Build, a.Name!.Build);
    }

    private static UnavailableReason Lacks(string text, string fix) =>
        new(Problems.NoUsableWheel, text, fix) { LacksWheel = true };

    private static UnavailableReason NoWheelAllowed(List<PackageFile> files) =>
        files.Exists(file => file.IsWheel)
            ? new(Problems.NoUsableWheel, "may only be built from source", "Remove --no-binary.")
            : Lacks(
                "has no wheel, only source code (an sdist)",
                "Pin it to have pip build it, unless --only-binary forbids that."
            );

    private UnavailableReason NoWheelFits(List<PackageFile> wheels)
    {
        var text = $"has no wheel for {tags}";
        var fix = "Use another version.";
        if (wheels is [{ IsDirect: true } named])
        {
            text = $"is named as '{named.FileName}', which does not run on {tags}";
            fix = "Name the wheel that was built for the target.";
        }

        if (wheels.Select(wheel => tags.GlibcNeeded(wheel.Name!)).Min() is { } glibc)
        {
            text = $"needs glibc {glibc}, and {text}";
            fix = $"If the service has that glibc, set <GlibcVersion>{glibc}</GlibcVersion>.";
        }
        else if (wheels.Find(wheel => tags.Rank(wheel.Name!, named: true) is not null) is { } plain)
        {
            fix =
                $"'{plain.FileName}' promises no glibc version: "
                + "if it was built for the service, require it by its path.";
        }

        return Lacks(text, fix);
    }
}
