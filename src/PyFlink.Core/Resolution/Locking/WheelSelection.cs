using System.Text.Json.Nodes;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Resolution.Python;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Resolving;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>Uses the lock file while it is current, or resolves, keeping pins that fit.</summary>
internal sealed class WheelSelection(PythonRequest request, LockFile file)
{
    private readonly RuntimePolicy _policy = new(request);
    private readonly DiagnosticLog _log = request.Context.Log;

    public async Task<IReadOnlyList<ResolvedWheel>> RestoreAsync(CancellationToken cancellation)
    {
        _policy.CheckRequest(_log);
        if (_policy.Requirements.All(each => each.IsConstraint))
        {
            file.Save(request.Default is { NeedsLockLine: true } ? OnlyDefault() : null);
            return [];
        }

        var wanted = Wanted();
        var old = WheelLock.Read(file);
        var changed = _policy
            .Requirements.Where(each => old?.Requirements.Contains(Summary(each)) is false)
            .ToList();
        var difference = old is null
            ? "it has no Python packages"
            : old.Difference(wanted) ?? Gap(old.Packages);
        if (difference is not null)
        {
            file.RequireChangeAllowed(difference, changed.FirstOrDefault()?.Location);
        }

        // A file that a requirement names is locked anew when it changes.
        var relocked = changed
            .Where(each => each.Files.Count > 0)
            .Select(each => each.Name)
            .ToList();
        var pins = old?.Packages.Where(pin => !relocked.Contains(pin.Name)).ToList() ?? [];
        var input = new ResolverInput(request, _policy, pins);
        var wheels = await FetchAsync(input, isLocked: difference is null, cancellation);
        wheels.ForEach(wheel => _policy.CheckBundled(wheel.Pin, wheel.Wheel.Location, _log));
        if (difference is not null && !_log.HasErrors)
        {
            file.Save((wanted with { Packages = wheels.ConvertAll(wheel => wheel.Pin) }).ToJson());
        }

        return wheels.ConvertAll(wheel => wheel.Wheel);
    }

    private static async Task<List<RestoredWheel>> FetchAsync(
        ResolverInput input,
        bool isLocked,
        CancellationToken cancellation
    )
    {
        using var background = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var provider = await PackageProvider.OpenAsync(input, background.Token);
        var fetcher = new WheelFetcher(input, provider, cancellation);
        if (isLocked)
        {
            return await fetcher.FetchPinsAsync();
        }

        var resolver = new Resolver(input, provider);
        try
        {
            return await fetcher.FetchAsync(await resolver.ResolveAsync(cancellation));
        }
        finally
        {
            await background.CancelAsync();
            await resolver.Prefetcher.DrainAsync();
        }
    }

    private string Summary(UserRequirement requirement) =>
        requirement.Summary(request.Downloader.Cache);

    private JsonObject OnlyDefault() =>
        (Wanted() with { Requirements = [DefaultPyproject.LockLine] }).ToJson();

    private WheelLock Wanted()
    {
        var target = request.Target;
        var description =
            $"{target.Engine.Name}, Python {target.PythonVersion}, "
            + $"glibc {target.GlibcVersion}, {target.ArchitectureName}";
        var declined = request.Requirements.Where(each => each.Bundle is false);
        var lines = _policy
            .Requirements.Concat(declined)
            .Select(Summary)
            .Union(request.Options.Summary())
            .Union(request.Default is { IsRead: true } ? [DefaultPyproject.LockLine] : []);
        return new(description, [.. lines.Order(StringComparer.Ordinal)], []);
    }

    /// <summary>What a merge or an edit left wrong in the pins, as a clause, or null.</summary>
    private string? Gap(IReadOnlyList<PinnedPackage> pins)
    {
        var byName = pins.ToDictionary(pin => pin.Name);
        var needed = WheelFetcher.Origins(_policy, name =>
            byName.GetValueOrDefault(name)?.Dependencies
        );
        bool IsMissing(string name) =>
            !byName.ContainsKey(name)
            && !_policy.IsLeftOut(name)
            && _policy.Installed(name) is null;
        bool IsSpare(string name) => !needed.ContainsKey(name) || !_policy.IsBundled(name);
        bool IsUnmet(UserRequirement each) =>
            byName.TryGetValue(each.Name, out var pin)
            && !each.Requirement.Versions.Contains(pin.Version);

        if (needed.Keys.FirstOrDefault(IsMissing) is { } missing)
        {
            return $"it lacks {missing}";
        }

        if (byName.Keys.FirstOrDefault(IsSpare) is { } spare)
        {
            return $"{spare} is not to be bundled";
        }

        var unmet = _policy.Requirements.FirstOrDefault(IsUnmet);
        return unmet is null ? null : $"it has {byName[unmet.Name]}, not {unmet.Requirement}";
    }
}
