using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Native;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>Compiled code fits the target: that of packages, the user's own, and that of the jars which the project names.</summary>
internal sealed class NativeCodeCheck(Application application)
{
    /// <summary>The service does not state its glibc. Up to this one, it may well have it.</summary>
    private static readonly Version PlausibleGlibc = new(2, 28);

    public static void Run(Application application)
    {
        var check = new NativeCodeCheck(application);
        application.Packages.ForEach(check.JudgePackage);
        foreach (var files in application.OwnFiles.GroupBy(check.PackageOf))
        {
            check.JudgeOwn([.. files]);
        }

        application.ClassPath.Jars.ForEach(check.JudgeJar);
    }

    private static bool IsModule(PackedFile file) => ExtensionModule.Parse(file.Name) is not null;

    private static string Describe(string name, List<Misfit> misfits) =>
        $"'{name}' {misfits[0].Reason}."
        + (
            misfits.Count > 1
                ? FormattableString.Invariant(
                    $" {misfits.Count - 1} more beside it do not fit either."
                )
                : ""
        );

    /// <summary>The top-level folder, below <c>pyFiles</c> if the file is in there.</summary>
    private string PackageOf(PackedFile file)
    {
        var root =
            application
                .PathsOf("pyFiles")
                .Find(folder => file.Name.StartsWith(folder + "/", StringComparison.Ordinal))
                ?.Length + 1
            ?? 0;
        return file.Name[..Math.Max(root, file.Name.IndexOf('/', root))];
    }

    private List<Misfit> Misfits(IEnumerable<PackedFile> files) =>
        NativeCode.Misfits(
            files.Where(file => NativeCode.IsLibraryName(file.Name)).Select(application.Detach),
            application.Target
        );

    private void JudgePackage(InstalledPackage package)
    {
        // A package that is otherwise pure Python may carry a helper that it loads only on Windows or macOS.
        var misfits = Misfits(package.Files)
            .FindAll(misfit =>
                IsModule(misfit.File)
                || Path.GetExtension(misfit.File.Name) is not (".dll" or ".dylib")
            );
        var target = application.Target;
        if (misfits is [var first, ..])
        {
            Report(
                package.Location,
                $"In {package.Name} {package.Version}, {Describe(Path.GetFileName(first.File.Name), misfits)}",
                application.Advice.Either(
                    "Use a wheel that is built for the target.",
                    $"Install it with pip's --platform manylinux2014_{target.ArchitectureName} "
                        + $"--python-version {target.PythonVersion.ToString(2)} --only-binary=:all:."
                ),
                first,
                isLoaded: true
            );
        }
    }

    private void JudgeOwn(List<PackedFile> files)
    {
        var programs = files
            .Where(file => !Path.HasExtension(file.Name))
            .Select(file => NativeCode.WhyNot(application.Detach(file), application.Target));
        if (Misfits(files).Concat(programs.OfType<Misfit>()).ToList() is [var first, ..] misfits)
        {
            Report(
                new(application.PathOf(first.File)),
                Describe(first.File.Name, misfits),
                "Build it for the target, or leave it out.",
                first,
                isLoaded: NativeCode.IsLibraryName(first.File.Name)
            );
        }
    }

    /// <summary>What a library brings along is often for one system only, and unused on others: Netty has a jar for each.</summary>
    private void JudgeJar(LoadedJar jar)
    {
        var libraries = jar.Report is null
            ? []
            : jar.Reader.Entries.Where(entry => NativeCode.IsLibraryName(entry.Name));
        foreach (
            var input in libraries
                .GroupBy(entry => jar.Report!.OriginOf(entry))
                .Where(input => input.Key is { IsNamed: true })
        )
        {
            if (
                NativeCode.Misfits(
                    input.Select(entry => new ArchivedFile(entry.Name, jar.Reader, entry)),
                    application.Target
                )
                is [var first, ..] misfits
            )
            {
                Report(
                    input.Key!.Location,
                    $"In {input.Key.Name}, {Describe(first.File.Name, misfits)}",
                    "Use its release or classifier for the target.",
                    first,
                    isLoaded: false
                );
            }
        }
    }

    private void Report(Location location, string cause, string fix, Misfit misfit, bool isLoaded)
    {
        var isGlibc = misfit.Kind == MisfitKind.Glibc;
        var mayFit =
            isGlibc
            && application.Project?.IsSet(TargetProperties.GlibcVersion) != true
            && NativeBinary.Read(misfit.File)?.Glibc <= PlausibleGlibc;
        var setting = application.Advice.Either("GlibcVersion", "--glibc");
        var optIn = isGlibc
            ? $" If you know the runtime's glibc to be newer, say so with {setting}."
            : "";
        application.Report(
            Problems
                .ForeignNativeCode.At(location, cause, fix + optIn)
                .CertainIf(isLoaded && !mayFit)
        );
    }
}
