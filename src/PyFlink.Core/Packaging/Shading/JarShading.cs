using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Java;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>The step that merges the project's compiled sources, local jars and bundled artifacts into one jar.</summary>
internal static class JarShading
{
    public const string ItemKind = "ShadedJar";
    public const string FileName = "pyflink-dependencies.jar";

    /// <returns>One <c>ShadedJar</c> item, or none when a <c>JavaSource</c> does not compile.</returns>
    public static async Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        if (!await JavaCompilation.RunAsync(context, cancellation))
        {
            return [];
        }

        var stripList = project.Items(MultiReleaseStrip.ItemKind) is [var given, ..]
            ? given
            : (await MultiReleaseStrip.RunAsync(context, cancellation))[0];
        var inputs = ShadeInput.ReadAll(project);
        var (jar, report) = (project.OutputPath(FileName), project.IntermediatePath("ShadeJars.report"));
        var step = ShadeRules.Step(context, "ShadeJars", inputs).DependsOnProperties("FlinkMainClass").DependsOnValues(jar)
            .DependsOnFiles([stripList.Include]);
        return await step.RunAsync(async () =>
        {
            var rules = new ShadeRules(project);
            using var jars = new InputJars(inputs, cancellation);
            await VerifyLocalJarsAsync(context, inputs, cancellation);
            var plan = new JarPlan(jars.All, rules, MultiReleaseStrip.ReadList(stripList.Include), cancellation);
            var writer = new FatJarWriter(plan, rules.Relocator, context.Log);
            ShadeReport.Write(report, plan, writer.Write(jar, Manifest(project, rules, plan), cancellation));
            HiddenClasses.Report(plan, context.Log);
            IdleRules.Report(rules, inputs, plan, context.Log);
            var item = ProjectItem.Create(ItemKind, jar, project.Location).With(ShadeReport.PathMetadata, report);
            return new([item], [jar, report]);
        });
    }

    /// <summary>Copying compressed bytes would carry damage along unseen. Resolved jars were checked when they were fetched.</summary>
    private static async Task VerifyLocalJarsAsync(BuildContext context, List<ShadeInput> inputs, CancellationToken cancellation)
    {
        using var files = Downloader.For(context, Problems.MavenDownloads);
        await Task.WhenAll(inputs.FindAll(jar => jar is { IsResolved: false, IsCompiled: false })
            .ConvertAll(jar => Task.Run(() => files.VerifyArchive(jar.Path, files.Cache.Sha256Of(jar.Path), cancellation), cancellation)));
    }

    private static byte[] Manifest(Project project, ShadeRules rules, JarPlan plan)
    {
        List<string> headers = ["Manifest-Version: 1.0", $"Created-By: {Product.Name}"];
        if (project["FlinkMainClass"] is { Text: { } mainClass } setting)
        {
            headers.Add(mainClass.Any(char.IsWhiteSpace) || mainClass.Any(char.IsControl)
                ? throw setting.Invalid("Write a class's full name, such as com.example.Job.")
                : $"Main-Class: {rules.Relocator.ClassName(mainClass)}");
        }

        if (plan.IsMultiRelease)
        {
            headers.Add($"{JarManifest.MultiRelease}: true");
        }

        return JarManifest.Format(headers);
    }
}
