using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>The zip is within the service's limit.</summary>
internal sealed class ZipSizeRule(long size) : IRule<Application>
{
    private const long Limit = 512L << 20;
    private const int Listed = 5;

    public void Check(Application application)
    {
        if (size <= Limit)
        {
            return;
        }

        var largest = Sizes(application)
            .OrderByDescending(part => part.Value)
            .Take(Listed)
            .Select(part => $"{part.Key} ({Wording.FileSize(part.Value)})");
        application.Report(
            Problems.ZipTooLarge,
            application.Location,
            $"The zip is {Wording.FileSize(size)}, and the service starts none above "
                + $"{Wording.FileSize(Limit)}. Its largest parts are {Wording.List(largest)}.",
            application.Advice.Either(
                "Leave out what the job does not use, read large data from S3, or try SmallestZip.",
                "Leave out what the job does not use, or read large data from S3."
            )
        );
    }

    /// <summary>By the name of each artifact, package and file of the user's.</summary>
    private static OrderedDictionary<string, long> Sizes(Application application)
    {
        var sizes = new OrderedDictionary<string, long>();
        void Add(string part, long bytes) => sizes[part] = sizes.GetValueOrDefault(part) + bytes;

        var shaded = application.ClassPath.Jars.FindAll(jar => jar.Report is not null);
        foreach (var jar in shaded)
        {
            foreach (var entry in jar.Reader.Entries)
            {
                Add(jar.Report!.OriginOf(entry)?.Name ?? jar.File.Name, entry.CompressedSize);
            }
        }

        foreach (var package in application.Packages)
        {
            package.Files.ForEach(file => Add($"{package.Name} {package.Version}", SizeOf(file)));
        }

        // A build packs an own file twice, and both copies count.
        var own = application.Files.Where(application.IsOwn);
        foreach (var file in own.Where(file => !shaded.Exists(jar => jar.File == file)))
        {
            Add(application.Project?.RelativePath(file.Origin) ?? file.Name, SizeOf(file));
        }

        return sizes;
    }

    private static long SizeOf(PackedFile file) =>
        file is ArchivedFile archived ? archived.Entry.CompressedSize : file.Size;
}
