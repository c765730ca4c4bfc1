using System.Reflection;

namespace PyFlink.Core.Foundation;

internal static class Product
{
    public const string Name = "PyFlink.Sdk";

    public static string Version =>
        typeof(Product)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;

    /// <summary>Differs between any two builds of Core, even under one version number.</summary>
    public static string BuildId => typeof(Product).Module.ModuleVersionId.ToString();
}
