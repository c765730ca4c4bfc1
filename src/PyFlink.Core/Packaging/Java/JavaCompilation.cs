using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Packaging.Java;

/// <summary>Compiles the <c>JavaSource</c> items into a jar of their own, which is the fat jar's first input.</summary>
internal static class JavaCompilation
{
    public static string JarPath(Project project) => project.IntermediatePath("java-sources.jar");

    /// <returns>False when javac found errors, which are in the log.</returns>
    public static async Task<bool> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var sources = project.Items("JavaSource");
        return sources.Count == 0 || await CompileIfChangedAsync(context, sources, cancellation);
    }

    private static async Task<bool> CompileIfChangedAsync(BuildContext context, List<ProjectItem> items, CancellationToken cancellation)
    {
        var project = context.Project;
        var sources = items.Select(item => ExistingSource(project, item)).Distinct().ToList();
        var classPath = project.Items("JarReference").Concat(project.Items("ResolvedJar")).Concat(project.Items("ProvidedJar"))
            .Select(jar => project.FullPath(jar.Include)).ToList();
        var javaVersion = Target.Read(project).JavaVersion;
        var step = new IncrementalStep(context, "CompileJava").DependsOnValues(FormattableString.Invariant($"{javaVersion}"));
        var compiled = await step.DependsOnFiles([.. sources, .. classPath]).RunAsync(async () =>
        {
            var folder = new CompilerFolder(project.IntermediatePath("javac"));
            var javac = new Javac(context.Machine, folder, items[0].Location);
            if (!await javac.CompileAsync(new(sources, classPath, javaVersion), context.Log, cancellation))
            {
                return new([], []);
            }

            var jar = JarPath(project);
            folder.PackClasses(jar, cancellation);
            return new([ProjectItem.Create("CompiledJar", jar, project.Location)], [jar]);
        });
        return compiled.Count > 0;
    }

    private static string ExistingSource(Project project, ProjectItem item) => project.FullPath(item.Include) switch
    {
        var path when !File.Exists(path) => throw Problems.MissingFile.Exception(item.Location,
            $"The JavaSource '{item.Include}' is not a file.", "Name Java files, as in java/**/*.java."),
        var path when !path.EndsWith(".java", StringComparison.OrdinalIgnoreCase) => throw Problems.InvalidSetting.Exception(item.Location,
            $"The JavaSource '{item.Include}' is not a .java file.", "Name only Java files, as in java/**/*.java."),
        var path => path,
    };
}
