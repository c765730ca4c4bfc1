using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>Compiled code must be for Linux, and for the target's processor, Python and glibc.</summary>
internal static class NativeCodeRule
{
    public static void Check(
        CheckedArchive archive,
        List<PythonPackageFiles> packages,
        CancellationToken cancellation
    )
    {
        var python = archive.Target.PythonVersion.ToString(2);

        // Another Python's folder is reported as a whole. Loose files are judged together, since one may stand in for another.
        foreach (
            var group in packages
                .Where(package => (package.PythonVersion ?? python) == python)
                .GroupBy(package =>
                    package.Files[0].Name == package.Root + package.Name
                        ? package.Root
                        : package.Root + package.Name
                )
        )
        {
            cancellation.ThrowIfCancellationRequested();
            var files = group.SelectMany(package => package.Files);
            var programs = group.First().PythonVersion is null
                ? files.Where(file => !Path.HasExtension(file.Name))
                : [];
            var verdicts = programs
                .Select(file => NativeCode.WhyNot(file, archive.Target))
                .OfType<Misfit>();
            if (
                NativeCode.Misfits(files, archive.Target).Concat(verdicts).ToList()
                is [var first, ..] found
            )
            {
                archive.Report(
                    Problems.UnloadableNativeCode,
                    first.File,
                    $"'{first.File.Name}'{CheckedArchive.AndMore(found.Count)} {first.Reason}.",
                    Fix(first, archive)
                );
            }
        }
    }

    /// <summary>Java libraries often do without their native part, and some come as one jar for each system.</summary>
    public static void CheckJar(CheckedArchive archive, PackedFile jar, ZipReader content)
    {
        if (jar.Name.Split('-', '.').Any(part => part is "linux" or "osx" or "macosx" or "windows"))
        {
            return;
        }

        var libraries = content
            .Entries.Where(entry => NativeCode.IsLibraryName(entry.Name))
            .Select(entry => new ArchivedFile(entry.Name, content, entry));
        if (
            NativeCode
                .Misfits(libraries, archive.Target)
                .Find(misfit => misfit.Kind is MisfitKind.Processor or MisfitKind.Glibc) is
            { } misfit
        )
        {
            archive.Report(
                Problems.UnloadableNativeCodeInJar,
                jar,
                $"In '{jar.Name}', '{misfit.File.Name}' {misfit.Reason}.",
                Fix(misfit, archive)
            );
        }
    }

    private static string Fix(Misfit misfit, CheckedArchive archive) =>
        misfit.Kind switch
        {
            MisfitKind.Glibc =>
                "Use a build for an older glibc. Oracle does not state its own: if you know it to be newer, set GlibcVersion or --glibc.",
            MisfitKind.Processor =>
                $"Use a build for {archive.Target.ArchitectureName}. For a shape with another processor, set TargetArchitecture or --arch.",
            _ =>
                $"Use a build for Python {archive.Target.PythonVersion.ToString(2)} on Linux {archive.Target.ArchitectureName} with glibc.",
        };
}
