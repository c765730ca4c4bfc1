namespace PyFlink.Testing;

internal static class FlinkCommand
{
    /// <summary><c>dotnet flink</c>, as it was built with these tests.</summary>
    public static ChildProcess Flink(this Workspace workspace, params string[] arguments)
    {
        // Every project's output folder ends with its configuration and its framework.
        var framework = new DirectoryInfo(AppContext.BaseDirectory);
        var tool =
            $"src/PyFlink.Tool/bin/{framework.Parent!.Name}/{framework.Name}/dotnet-flink.dll";
        return workspace.Dotnet([Checkout.PathOf(tool), .. arguments]);
    }
}
