using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Packaging.Libraries;
using PyFlink.Core.Packaging.Wheels;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>A library's Python side, as an application that references it would have it.</summary>
/// <param name="SourceFolders">The roots of its own modules, in the project.</param>
/// <param name="Packages">Copies of those, the modules of its libraries, and its wheels.</param>
internal sealed record UnpackedLibrary(IEnumerable<string> SourceFolders, string Packages)
{
    public static async Task<UnpackedLibrary> CreateAsync(
        BuildContext context,
        ScratchFolder scratch,
        HostWheels wheels,
        CancellationToken cancellation
    )
    {
        var modules = LibraryModules.Read(FoundFiles.Sift(context).Project, context.Log);
        var (zip, packages) = (scratch["library.zip"], scratch["library"]);
        Pack(context, modules, zip, cancellation);
        ZipExtraction.Extract(zip, packages, cancellation);
        await wheels.ReplaceUnfitAsync(packages, cancellation);
        return new(ImportFolders.Of(context.Project, modules.Roots), packages);
    }

    /// <summary>By way of a zip, wheels are installed by the very code that a build uses.</summary>
    private static void Pack(
        BuildContext context,
        LibraryModules modules,
        string path,
        CancellationToken cancellation
    )
    {
        var (project, _, log) = context;
        using var wheels = WheelInstallation.Open(
            project.Results<ResolvedWheel>(),
            project.Target,
            log,
            cancellation
        );
        using var zip = File.Create(path);
        var writer = new ZipWriter(zip, cancellation);
        List<PackedFile> files = [.. modules.Files, .. wheels.Files];
        foreach (var file in files.DistinctBy(file => file.Name))
        {
            file.WriteTo(writer);
        }

        writer.Finish();
    }
}
