using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Native;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>For packages, the user's own files, and the jars that the project names.</summary>
internal sealed class FlinkNativeCodeRule : NativeCodeRule<Application>
{
    /// <summary>A runtime whose glibc is not stated may well have this one.</summary>
    private static readonly Version PlausibleGlibc = new(2, 28);

    protected override void Report(Application bundle, BundlePart part, List<Misfit> misfits)
    {
        if (part is InstalledPackage)
        {
            misfits.RemoveAll(IsHelperForOtherSystem);
        }

        if (misfits is not [var first, ..])
        {
            return;
        }

        var more =
            misfits.Count > 1 ? $" {misfits.Count - 1} more beside it do not fit either." : "";
        var finding = Describe(bundle, part, first.File);
        var fix = finding.Fix;
        var mayFit = false;
        if (first.Kind == MisfitKind.Glibc)
        {
            var setting = bundle.Advice.Either("GlibcVersion", "--glibc");
            fix += $" If you know the runtime's glibc to be newer, say so with {setting}.";
            var isStated = bundle.Project?.IsSet(TargetProperties.GlibcVersion) == true;
            mayFit = !isStated && NativeBinary.Read(first.File)?.Glibc <= PlausibleGlibc;
        }

        bundle.Report(
            Problems.ForeignNativeCode,
            finding.Location,
            $"{finding.Subject} {first.Reason}.{more}",
            fix,
            isCertain: finding.IsLoaded && !mayFit
        );
    }

    /// <summary>A pure Python package may have one that it loads on Windows or macOS.</summary>
    private static bool IsHelperForOtherSystem(Misfit misfit) =>
        ExtensionModule.Parse(misfit.File.Name) is null
        && Path.GetExtension(misfit.File.Name) is ".dll" or ".dylib";

    private static Finding Describe(Application application, BundlePart part, PackedFile file) =>
        part switch
        {
            InstalledPackage package => new(
                package.Location,
                $"In {package.Name} {package.Version}, '{Path.GetFileName(file.Name)}'",
                WheelFix(application),
                IsLoaded: true
            ),
            JavaLibrary library => new(
                library.Location,
                $"In {library.Name}, '{file.Name}'",
                "Use its release or classifier for the target.",
                IsLoaded: false
            ),
            _ => new(
                new(Application.PathOf(file)),
                $"'{file.Name}'",
                "Build it for the target, or leave it out.",
                IsLoaded: NativeCode.IsLibraryName(file.Name)
            ),
        };

    private static string WheelFix(Application application)
    {
        var target = application.Target;
        return application.Advice.Either(
            "Use a wheel that is built for the target.",
            $"Install it with pip's --platform manylinux2014_{target.ArchitectureName} "
                + $"--python-version {target.PythonVersion.ToString(2)} --only-binary=:all:."
        );
    }

    private sealed record Finding(Location Location, string Subject, string Fix, bool IsLoaded);
}
