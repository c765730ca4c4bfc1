using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>
/// The zip's wheels are for the service's Linux. Those that cannot run here give way to the same
/// versions for this machine.
/// </summary>
internal sealed class HostWheels(LocalPython python, PackageInstaller installer)
{
    // No manylinux wheel has a glibc as old as 2.0, so without one only pure wheels fit.
    private readonly WheelTags _tags = new(
        new(python.Version, python.Processor),
        python.Glibc ?? new(2, 0)
    );

    /// <summary>A folder with this machine's wheels of the same releases.</summary>
    public Task<string> InstallAsync(
        IEnumerable<DistributionName> wheels,
        CancellationToken cancellation
    ) =>
        installer.FolderWithAsync(
            [.. wheels.Select(one => $"{one.Name}=={one.Version}").Order(StringComparer.Ordinal)],
            ["--no-deps"],
            cancellation
        );

    /// <param name="folder">Where wheels are installed.</param>
    public async Task ReplaceUnfitAsync(string folder, CancellationToken cancellation)
    {
        var unfit = Directory
            .GetDirectories(folder, "*.dist-info")
            .Select(info => (Info: info, Names: NamesOf(info)))
            .Where(wheel => wheel.Names is not [] && !wheel.Names.Exists(Fits))
            .ToList();
        if (unfit is [])
        {
            return;
        }

        var replacements = await InstallAsync(unfit.Select(wheel => wheel.Names[0]), cancellation);
        unfit.ForEach(wheel => Uninstall(folder, wheel.Info));
        foreach (
            var file in Directory.EnumerateFiles(replacements, "*", SearchOption.AllDirectories)
        )
        {
            var destination = Path.Combine(folder, Path.GetRelativePath(replacements, file));
            Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
            File.Copy(file, destination, overwrite: true);
        }
    }

    private bool Fits(DistributionName wheel) =>
        _tags.Rank(wheel, named: python.Glibc is not null) is not null;

    /// <summary>The names that an installed wheel may have had, one for each of its tags.</summary>
    private static List<DistributionName> NamesOf(string info) =>
        [
            .. Lines(info, "WHEEL")
                .Where(line => line.StartsWith("Tag:", StringComparison.Ordinal))
                .Select(line =>
                    DistributionName.Parse(
                        $"{Path.GetFileNameWithoutExtension(info)}-{line["Tag:".Length..].Trim()}.whl"
                    )
                )
                .OfType<DistributionName>(),
        ];

    private static void Uninstall(string folder, string info)
    {
        // A row of RECORD is a path, which may be quoted and hold commas, then a hash and a size.
        foreach (
            var name in Lines(info, "RECORD")
                .Select(row => string.Join(',', row.Split(',').SkipLast(2)).Trim('"'))
        )
        {
            if (
                EntryName.IsSafe(name)
                && Path.Combine(folder, name) is var path
                && File.Exists(path)
            )
            {
                File.Delete(path);
            }
        }

        Directory.Delete(info, recursive: true);
    }

    private static string[] Lines(string info, string name) =>
        Path.Combine(info, name) is var path && File.Exists(path)
            ? TextFile.Lines(TextFile.Read(path))
            : [];
}
