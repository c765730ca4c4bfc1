using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>The zip is within the service's limit.</summary>
internal static class ZipSizeCheck
{
    public const long Limit = 512L << 20;

    private const int Listed = 5;

    public static void Run(Application application, long size)
    {
        if (size > Limit)
        {
            var largest = Parts(application)
                .GroupBy(part => part.Name)
                .Select(parts => new Part(parts.Key, parts.Sum(part => part.Size)))
                .OrderByDescending(part => part.Size)
                .Take(Listed)
                .Select(part => $"{part.Name} ({Wording.FileSize(part.Size)})");
            application.Report(
                Problems.ZipTooLarge.At(
                    application.Location,
                    $"The zip is {Wording.FileSize(size)}, and the service starts none above {Wording.FileSize(Limit)}. "
                        + $"Its largest parts are {Wording.List(largest)}.",
                    application.Advice.Either(
                        "Leave out what the job does not use, read large data from S3, or try SmallestZip.",
                        "Leave out what the job does not use, or read large data from S3."
                    )
                )
            );
        }
    }

    private static IEnumerable<Part> Parts(Application application)
    {
        var shaded = application.ClassPath.Jars.FindAll(jar => jar.Report is not null);
        var artifacts = shaded.SelectMany(jar =>
            jar.Reader.Entries.AggregateBy(
                    entry => jar.Report!.OriginOf(entry)?.Name ?? jar.File.Name,
                    0L,
                    (size, entry) => size + entry.CompressedSize
                )
                .Select(total => new Part(total.Key, total.Value))
        );
        var packages = application.Packages.SelectMany(package =>
            package.Files.Select(file => new Part(
                $"{package.Name} {package.Version}",
                SizeOf(file)
            ))
        );

        // A build packs an own file twice, and both copies count.
        var own = application
            .Files.Where(file => application.IsOwn(file) && !shaded.Exists(jar => jar.File == file))
            .Select(file => new Part(
                application.Project?.RelativePath(file.Origin) ?? file.Name,
                SizeOf(file)
            ));
        return artifacts.Concat(packages).Concat(own);
    }

    private static long SizeOf(PackedFile file) =>
        file is ArchivedFile archived ? archived.Entry.CompressedSize : file.Size;

    private sealed record Part(string Name, long Size);
}
