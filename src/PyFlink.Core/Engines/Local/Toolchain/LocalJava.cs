using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>
/// A Java for the engine. One that is too new exits with no word of why, so the version is
/// checked first.
/// </summary>
/// <param name="Release">The feature release, such as 17.</param>
/// <param name="Home">What JAVA_HOME must be for it, with no link in the path.</param>
internal sealed record LocalJava(string Executable, int Release, string Home)
{
    /// <summary>The first that suits: under JAVA_HOME, on the PATH, cached, or fetched.</summary>
    public static async Task<LocalJava> FindAsync(
        BuildContext context,
        Target target,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        var releases = new EngineNeeds(target).Javas;
        var probe = new JavaProbe(context, releases);
        var onPath = context.Machine.FindProgram("java");
        string?[] programs = [context.Machine.FindJavaProgram("java"), onPath];
        var refused = new List<string>();
        foreach (var program in programs.OfType<string>().Distinct())
        {
            var java = await probe.DescribeAsync(program, cancellation);
            if (java is not null && releases.Contains(java.Release))
            {
                // What is on the PATH may be a shim, which chooses anew in every folder.
                return program == onPath ? java.WithoutShim() : java;
            }

            refused.Add(
                java is null
                    ? $"'{program}' does not tell its version"
                    : $"'{program}' is Java {java.Release}"
            );
        }

        var store = new JavaStore(context, releases, say);
        if (await store.FindAsync(cancellation) is { } cached)
        {
            return cached;
        }

        var range = releases is [var only] ? $"{only}" : $"{releases[0]} to {releases[^1]}";
        var found = refused is []
            ? "there is none under JAVA_HOME or on the PATH"
            : Wording.List(refused);
        var lack = $"{target.Engine.Name} needs Java {range}, and {found}.";
        if (Fetching.WhyOff(context.Project) is { } reason)
        {
            throw Problems.UnsuitableJava.Exception(
                null,
                $"{lack} None is fetched, because {reason}.",
                $"Install Java {releases[0]}, as the service has (Amazon Corretto or Eclipse "
                    + "Temurin), and point JAVA_HOME at it."
            );
        }

        say(lack);
        return await store.FetchAsync(cancellation);
    }

    public static string PathIn(string home) =>
        Path.Combine(home, "bin", HostPlatform.Program("java"));

    private LocalJava WithoutShim() =>
        File.Exists(PathIn(Home)) ? this with { Executable = PathIn(Home) } : this;
}
