using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Core.Packaging.Java;

/// <summary>Compiles the <c>JavaSource</c> items into the fat jar's first input.</summary>
internal static class JavaCompilation
{
    public static string JarPath(Project project) => project.IntermediatePath("java-sources.jar");

    /// <returns>False when javac found errors, which are in the log.</returns>
    public static async Task<bool> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        if (context.Project.Items(ItemKinds.JavaSource) is [])
        {
            return true;
        }

        var step = new IncrementalStep(context, "CompileJava");
        return await step.RunAsync(CompileAsync, cancellation) is [_];
    }

    private static async Task<IReadOnlyList<CompiledJar>> CompileAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var items = project.Items(ItemKinds.JavaSource);
        var sources = items.Select(item => ExistingSource(project, item)).Distinct().ToList();
        var classPath = JarRestore.CompileClassPath(project);
        var request = new JavacRequest(sources, classPath, project.Target.JavaVersion);
        var folder = new CompilerFolder(project.IntermediatePath("javac"));
        var javac = new Javac(context.Machine, folder, items[0].Location);
        if (!await javac.CompileAsync(request, context.Log, cancellation))
        {
            return [];
        }

        var jar = JarPath(project);
        folder.PackClasses(jar, cancellation);
        return [new(jar, project.Location)];
    }

    private static string ExistingSource(Project project, ProjectItem item)
    {
        var path = project.FullPath(item.Include);
        if (!Disk.FileExists(path))
        {
            throw Problems.MissingFile.Exception(
                item.Location,
                $"The JavaSource '{item.Include}' is not a file.",
                "Name Java files, as in java/**/*.java."
            );
        }

        if (!path.EndsWith(".java", StringComparison.OrdinalIgnoreCase))
        {
            throw Problems.InvalidSetting.Exception(
                item.Location,
                $"The JavaSource '{item.Include}' is not a .java file.",
                "Name only Java files, as in java/**/*.java."
            );
        }

        return path;
    }
}
