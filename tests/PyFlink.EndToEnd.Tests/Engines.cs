namespace PyFlink.EndToEnd.Tests;

/// <summary>Tests that start an engine take turns, so that they do not starve each other.</summary>
internal static class Engines
{
    /// <summary>The name for their <c>Collection</c> attribute.</summary>
    public const string Collection = "Real engines";
}
