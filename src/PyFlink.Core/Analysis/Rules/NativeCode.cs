using PyFlink.Core.Formats.Native;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Analysis.Rules;

internal enum MisfitKind
{
    System,
    Processor,
    Python,
    Musl,
    Glibc,
}

/// <summary>Why a compiled file cannot be loaded on the target.</summary>
/// <param name="Reason">
/// Completes a sentence about the file: "is built for macOS, and the runtime is Linux".
/// </param>
internal sealed record Misfit(PackedFile File, MisfitKind Kind, string Reason);

/// <summary>Judges compiled files against a target.</summary>
internal static class NativeCode
{
    /// <summary>
    /// Whether a name is that of a compiled library or module. It spares reading every file.
    /// </summary>
    public static bool IsLibraryName(string name)
    {
        var fileName = name.AsSpan(name.LastIndexOf('/') + 1);
        return fileName.TrimEnd("0123456789.").EndsWith(".so", StringComparison.Ordinal)
            || Path.GetExtension(fileName) is ".pyd" or ".dll" or ".DLL" or ".dylib" or ".jnilib";
    }

    /// <summary>
    /// Null when the file fits, or is not native code. The content is read only when the name
    /// leaves doubt.
    /// </summary>
    public static Misfit? WhyNot(PackedFile file, Target target) =>
        ByName(file, target) ?? ByContent(file, NativeBinary.Read(file), target);

    /// <summary>
    /// The misfits that matter among the files of one package or jar. Many carry a library for each
    /// system and pick one at run time, so those for other systems are excused when one is for the
    /// target's. A Python module is excused only by one of its own name.
    /// </summary>
    public static List<Misfit> Misfits(IEnumerable<PackedFile> package, Target target)
    {
        var misfits = new List<Misfit>();
        var fittingModules = new HashSet<string>();
        var fittingLibraries = new HashSet<string>();
        foreach (var file in package.Where(file => IsLibraryName(file.Name)))
        {
            var misfit = ByName(file, target);
            var binary = misfit is null ? NativeBinary.Read(file) : null;
            misfit ??= ByContent(file, binary, target);
            if (misfit is not null)
            {
                misfits.Add(misfit);
            }
            else if (binary is not null)
            {
                fittingModules.Add(ModuleOf(file));
                fittingLibraries.Add(Path.GetFileName(file.Name));
            }
        }

        var hasOwnPlatform =
            fittingLibraries.Count > 0 || misfits.Exists(misfit => misfit.Kind == MisfitKind.Glibc);
        bool IsExcused(Misfit misfit)
        {
            if (ExtensionModule.Parse(misfit.File.Name) is { } module)
            {
                return fittingModules.Contains(module.Module);
            }

            var name = Path.GetFileName(misfit.File.Name);
            return misfit.Kind == MisfitKind.Glibc
                ? fittingLibraries.Contains(name)
                : hasOwnPlatform;
        }

        return misfits.FindAll(misfit => !IsExcused(misfit));
    }

    private static string ModuleOf(PackedFile file) =>
        ExtensionModule.Parse(file.Name)?.Module ?? Path.ChangeExtension(file.Name, null);

    private static Misfit? ByName(PackedFile file, Target target)
    {
        if (ExtensionModule.Parse(file.Name) is not { } module)
        {
            return null;
        }

        if (file.Name.EndsWith(".pyd", StringComparison.Ordinal))
        {
            return OtherSystem(file, NativeBinary.Windows);
        }

        var processor = target.ArchitectureName;
        var python = target.PythonVersion.ToString(2);
        return module.Platform?.Split('-') switch
        {
            ["darwin"] => OtherSystem(file, NativeBinary.MacOS),
            [var stated, "linux", ..] when stated != processor => OtherProcessor(
                file,
                stated,
                processor
            ),
            [_, .., "musl"] => Musl(file),
            _ => ByPython(file, module, python),
        };
    }

    private static Misfit? ByPython(PackedFile file, ExtensionModule module, string python)
    {
        var reason = module switch
        {
            { Variant: { } variant } =>
                $"is built for {variant}, and the runtime has the usual Python {python}",
            { Python: { } stated } when stated.ToString() != python =>
                $"is built for Python {stated}, and the runtime has Python {python}",
            _ => null,
        };
        return reason is null ? null : new(file, MisfitKind.Python, reason);
    }

    private static Misfit? ByContent(PackedFile file, NativeBinary? binary, Target target) =>
        binary switch
        {
            { System: not NativeBinary.Linux } => OtherSystem(file, binary.System),
            { Processor: { } processor } when processor != target.ArchitectureName =>
                OtherProcessor(file, processor, target.ArchitectureName),
            { NeedsMusl: true } => Musl(file),
            { Glibc: { } glibc } when glibc > target.GlibcVersion => new(
                file,
                MisfitKind.Glibc,
                $"needs glibc {glibc}, and the runtime has {target.GlibcVersion}"
            ),
            _ => null,
        };

    private static Misfit OtherSystem(PackedFile file, string system) =>
        new(file, MisfitKind.System, $"is built for {system}, and the runtime is Linux");

    private static Misfit OtherProcessor(PackedFile file, string stated, string wanted) =>
        new(file, MisfitKind.Processor, $"is built for {stated}, and the runtime is {wanted}");

    private static Misfit Musl(PackedFile file) =>
        new(file, MisfitKind.Musl, "is built for musl (Alpine Linux), and the runtime has glibc");
}
