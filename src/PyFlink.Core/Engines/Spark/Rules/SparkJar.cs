using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>One jar of a Spark application, as a bundle of its own.</summary>
internal sealed class SparkJar(SparkApplication application, PackedFile jar)
    : Bundle(application.Target, [jar], application.Log, application.Cancellation)
{
    public SparkEngine Spark => application.Spark;

    /// <summary>Its path in the archive.</summary>
    public string Name => jar.Name;

    /// <summary>Whether a repository gave it to the build.</summary>
    public bool IsResolved => application.ResolvedJars.Contains(jar.Origin);

    public override IReadOnlyList<LoadedJar> Jars =>
        field ??= OpenArchive(jar) is { } reader ? [new(jar, reader)] : [];

    public override IEnumerable<BundlePart> Parts =>
        IsForOneSystem ? [] : Jars.Select(each => new BundlePart([.. each.NativeLibraries()]));

    /// <summary>Some libraries come as a jar for each system, and load the one that fits.</summary>
    private bool IsForOneSystem =>
        Name.Split('-', '.').Any(part => part is "linux" or "osx" or "macosx" or "windows");

    public void Report(Problem problem, string cause, string fix) =>
        application.Report(problem, jar, cause, fix);
}
