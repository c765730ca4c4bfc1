using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Java;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>The step that merges compiled sources, local jars and artifacts into one.</summary>
internal static class JarShading
{
    public const string FileName = "pyflink-dependencies.jar";

    /// <returns>The jar, or none when a <c>JavaSource</c> does not compile.</returns>
    public static async Task<IReadOnlyList<ShadedJar>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        if (!await JavaCompilation.RunAsync(context, cancellation))
        {
            return [];
        }

        if (context.Project.Results<StrippedEntries>() is [])
        {
            var stripped = await MultiReleaseStrip.RunAsync(context, cancellation);
            context = context with { Project = context.Project.With([stripped]) };
        }

        return await new IncrementalStep(context, "ShadeJars").RunAsync(ShadeAsync, cancellation);
    }

    private static async Task<IReadOnlyList<ShadedJar>> ShadeAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var (project, _, log) = context;
        var rules = new ShadeRules(project);
        var inputs = ShadeInput.ReadAll(project);
        using var jars = new InputJars(inputs, cancellation);
        await VerifyLocalJarsAsync(context.OpenCache(), inputs, cancellation);

        var isStripped = MultiReleaseStrip.ReadList(project.Results<StrippedEntries>()[0].Path);
        var plan = new JarPlan(jars.All, rules, isStripped, cancellation);
        var jar = project.OutputPath(FileName);
        var writer = new FatJarWriter(plan, rules.Relocator, log);
        var starts = writer.Write(jar, Manifest(project, rules, plan), cancellation);

        var report = project.IntermediatePath("ShadeJars.report");
        ShadeReport.Write(report, plan, starts);
        HiddenClasses.Report(plan, log);
        UnusedRules.Report(rules, inputs, plan, log);
        return [new(jar, report, project.Location)];
    }

    /// <summary>Copying would carry damage along. Fetching checked the other jars.</summary>
    private static Task VerifyLocalJarsAsync(
        FileCache cache,
        List<ShadeInput> inputs,
        CancellationToken cancellation
    )
    {
        void Verify(string jar) => cache.VerifyArchive(jar, cache.Sha256Of(jar), cancellation);

        var local = inputs.Where(jar => jar.Reference is not null);
        return Task.WhenAll(local.Select(jar => Task.Run(() => Verify(jar.Path), cancellation)));
    }

    private static byte[] Manifest(Project project, ShadeRules rules, JarPlan plan)
    {
        List<string> headers = ["Manifest-Version: 1.0", $"Created-By: {Product.Name}"];
        if (project[BuildProperties.FlinkMainClass] is { Text: { } mainClass } setting)
        {
            if (mainClass.Any(char.IsWhiteSpace) || mainClass.Any(char.IsControl))
            {
                throw setting.Invalid("Write a class's full name, such as com.example.Job.");
            }

            headers.Add($"Main-Class: {rules.Relocator.ClassName(mainClass)}");
        }

        if (plan.IsMultiRelease)
        {
            headers.Add($"{JarManifest.MultiRelease}: true");
        }

        return JarManifest.Format(headers);
    }
}
